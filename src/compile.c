/* Builds a matcher's tables from its source. */
#include "compile.h"

#include "keys.h"
#include "sized.h"

static hayrake_status out_of_memory(hayrake_error *error, size_t patterns)
{
    return hr_fail(error, HAYRAKE_ERROR_MEMORY, HAYRAKE_NO_PATTERN,
                   "out of memory while building a matcher of %zu patterns", patterns);
}

hayrake_status hr_build_tables(hayrake_matcher *matcher, uint32_t first_new_id,
                               hayrake_error *error)
{
    hayrake_status status = hr_make_keys(matcher, first_new_id, error);
    if (status != HAYRAKE_OK)
        return status;
    const hr_strings *keys = hr_keys(matcher);
    hr_effort effort = matcher->base ? HR_QUICK : HR_THOROUGH;
    status = hr_build_automaton(&matcher->automaton, keys, effort, &matcher->allocator);
    if (status == HAYRAKE_ERROR_LIMIT)
        return hr_fail(error, status, HAYRAKE_NO_PATTERN,
                       "two levels of the trie together pass the limit of 268 million slots");
    if (status != HAYRAKE_OK || !hr_mark_allowed_paths(matcher))
        return out_of_memory(error, hr_string_count(keys));

    if (!hr_make_filter(&matcher->filter, &matcher->automaton, effort, &matcher->allocator) ||
        !hr_note_long_keys(&matcher->long_keys, &matcher->automaton, &matcher->allocator))
        return out_of_memory(error, hr_string_count(keys));
    return HAYRAKE_OK;
}

static hayrake_status build(hayrake_matcher *matcher, hayrake_strings patterns,
                            const hayrake_options *options, hayrake_error *error)
{
    hr_source *source = &matcher->source;
    hr_given_patterns given = {patterns, options->labels, options->rules, options->groups, 0};
    hayrake_status status = hr_copy_patterns(source, &given, &matcher->allocator, error);
    if (status == HAYRAKE_OK)
        status = hr_copy_options(source, options, &matcher->allocator, error);
    if (status == HAYRAKE_OK)
        status = hr_make_folder(matcher, error);
    return status == HAYRAKE_OK ? hr_build_tables(matcher, 0, error) : status;
}

hayrake_status hayrake_compile(const char *const *patterns, const size_t *lengths, size_t count,
                               const hayrake_options *options, hayrake_matcher **matcher,
                               hayrake_error *error)
{
    if (!matcher)
        return hr_fail(error, HAYRAKE_ERROR_ARGUMENT, HAYRAKE_NO_PATTERN,
                       "the place for the matcher is NULL");
    *matcher = NULL;
    hayrake_options known;
    hayrake_matcher *built = NULL;
    hayrake_status status = HR_READ_SIZED(&known, options, error);
    if (status == HAYRAKE_OK)
        status = hr_new_matcher(&known.allocator, &built, error);
    if (status == HAYRAKE_OK)
        status = build(built, (hayrake_strings){patterns, lengths, count}, &known, error);
    if (status == HAYRAKE_OK)
        *matcher = built;
    else
        hayrake_free(built);
    return status;
}
