#include "keys.h"

hayrake_status hr_make_keys(hayrake_matcher *matcher, hayrake_error *error)
{
    bool has_options = matcher->source.flags != 0;
    for (size_t list = 0; list < HR_OPTION_LISTS; list++)
        has_options |= hr_string_count(&matcher->source.lists[list]) > 0;
    if (has_options)
        return hr_fail(error, HAYRAKE_ERROR_ARGUMENT, HAYRAKE_NO_PATTERN,
                       "this build matches on bytes alone");
    return HAYRAKE_OK;
}

hayrake_status hayrake_lookup(const hayrake_matcher *matcher, const void *key, size_t length,
                              hayrake_relation relation, hayrake_on_pattern on_pattern,
                              void *context)
{
    if (!matcher || (!key && length) || (unsigned)relation > HAYRAKE_EXTENSIONS || !on_pattern)
        return HAYRAKE_ERROR_ARGUMENT;
    return hr_lookup(&matcher->automaton, &matcher->allocator, key, length, relation, on_pattern,
                     context);
}
