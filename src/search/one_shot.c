/* The searches that need no scanner. Each keeps one on its stack, sized for its text. */
#include "search/scanner.h"

/* A search that wants one match scans little beyond it. */
enum { EARLY_BLOCK_SIZE = 2048 };

static hayrake_status find_once(const hayrake_matcher *matcher, const void *text, size_t length,
                                size_t block_size, hayrake_mode mode, hayrake_on_matches on_matches,
                                void *context)
{
    if (!matcher)
        return HAYRAKE_ERROR_ARGUMENT;
    hayrake_scanner scanner;
    hayrake_status status = hr_scanner_borrow(&scanner, matcher, block_size, length);
    if (status == HAYRAKE_OK)
        status = hayrake_begin_find(&scanner, mode, on_matches, context);
    if (status == HAYRAKE_OK)
        status = hayrake_finish(&scanner, text, length);
    hr_scanner_release(&scanner);
    return status;
}

hayrake_status hayrake_find(const hayrake_matcher *matcher, const void *text, size_t length,
                            hayrake_mode mode, hayrake_on_matches on_matches, void *context)
{
    return find_once(matcher, text, length, HR_BLOCK_SIZE, mode, on_matches, context);
}

static int keep_first(const hayrake_match *matches, size_t count, void *context)
{
    (void)count;
    *(hayrake_match *)context = matches[0];
    return 1;
}

hayrake_status hayrake_find_one(const hayrake_matcher *matcher, const void *text, size_t length,
                                hayrake_mode mode, hayrake_match *match)
{
    if (!match)
        return HAYRAKE_ERROR_ARGUMENT;
    *match = (hayrake_match){.pattern = HAYRAKE_NO_PATTERN};
    hayrake_status status =
        find_once(matcher, text, length, EARLY_BLOCK_SIZE, mode, keep_first, match);
    return status == HAYRAKE_STOPPED ? HAYRAKE_OK : status;
}

hayrake_status hayrake_contains(const hayrake_matcher *matcher, const void *text, size_t length,
                                bool *found)
{
    if (!found)
        return HAYRAKE_ERROR_ARGUMENT;
    hayrake_match match;
    hayrake_status status = hayrake_find_one(matcher, text, length, HAYRAKE_LONGEST, &match);
    *found = match.pattern != HAYRAKE_NO_PATTERN;
    return status;
}

hayrake_status hayrake_count(const hayrake_matcher *matcher, const void *text, size_t length,
                             hayrake_mode mode, uint64_t *counts, hayrake_totals *totals)
{
    if (!matcher)
        return HAYRAKE_ERROR_ARGUMENT;
    hayrake_scanner scanner;
    hayrake_status status = hr_scanner_borrow(&scanner, matcher, HR_BLOCK_SIZE, length);
    if (status == HAYRAKE_OK)
        status = hayrake_begin_count(&scanner, mode);
    if (status == HAYRAKE_OK)
        status = hayrake_finish(&scanner, text, length);
    if (status == HAYRAKE_OK)
        status = hayrake_take_counts(&scanner, counts, totals);
    hr_scanner_release(&scanner);
    return status;
}
