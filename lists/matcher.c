/* From the rows of a list to a matcher. */
#include "rows.h"

hayrake_status hl_compile_rows(const hl_list *list, hayrake_options options,
                               hayrake_matcher **matcher, hayrake_error *error)
{
    if (list->labels.items)
        options.labels = (hayrake_strings){list->labels.items, list->labels.lengths, list->count};
    options.rules = list->rules;
    return hayrake_compile(list->patterns.items, list->patterns.lengths, list->count, &options,
                           matcher, error);
}

bool hl_compile(hl_list *list, const hayrake_options *options, hayrake_matcher **matcher)
{
    *matcher = NULL;
    hl_warn_of_surprises(list, options);
    if (!hl_is_good(&list->file))
        return false;
    hayrake_error error;
    hayrake_status status = hl_compile_rows(list, *options, matcher, &error);
    /* Few lists have a pattern that folds to nothing, so only those pay for finding them all. */
    if (status == HAYRAKE_ERROR_PATTERN && hl_drop_folded(list, options))
        status = hl_compile_rows(list, *options, matcher, &error);
    return status == HAYRAKE_OK || hl_fail_with(list, &error);
}
