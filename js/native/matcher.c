/* Making, saving and freeing matchers. A function that gives NULL has described its failure. */
#include "arguments.h"

hayrake_matcher *EXPORT(matcher_compile)(uint32_t flags, uint32_t max_ignored)
{
    hayrake_strings patterns;
    hayrake_options options;
    if (!argument_strings(PATTERNS, &patterns) || !argument_options(flags, max_ignored, &options) ||
        !argument_strings(LABELS, &options.labels)) {
        described(HAYRAKE_ERROR_MEMORY);
        return NULL;
    }
    options.rules = argument_numbers(RULES, NULL);
    options.groups = argument_numbers(GROUPS, NULL);
    hayrake_matcher *matcher;
    hayrake_compile(patterns.items, patterns.lengths, patterns.count, &options, &matcher,
                    &last_error);
    return matcher;
}

hayrake_matcher *EXPORT(matcher_edit)(const hayrake_matcher *matcher)
{
    hayrake_changes changes = {.size = sizeof changes,
                               .rules = argument_numbers(RULES, NULL),
                               .groups = argument_numbers(GROUPS, NULL)};
    changes.removed = argument_numbers(REMOVED, &changes.removed_count);
    hayrake_matcher *edited = NULL;
    if (argument_strings(PATTERNS, &changes.added) && argument_strings(LABELS, &changes.labels))
        hayrake_edit(matcher, &changes, &edited, &last_error);
    else
        described(HAYRAKE_ERROR_MEMORY);
    return edited;
}

hayrake_matcher *EXPORT(matcher_load)(bool trusted)
{
    hayrake_load_options options = {.size = sizeof options,
                                    .flags = HAYRAKE_COPY | (trusted ? HAYRAKE_TRUSTED : 0)};
    const buffer *image = argument_bytes(DATA);
    hayrake_matcher *matcher = NULL;
    hayrake_load(image->bytes, image->length, &options, &matcher, &last_error);
    return matcher;
}

hayrake_status EXPORT(matcher_save)(const hayrake_matcher *matcher)
{
    return described(hayrake_save(matcher, buffer_write, &result));
}

void EXPORT(matcher_free)(hayrake_matcher *matcher)
{
    hayrake_free(matcher);
}
