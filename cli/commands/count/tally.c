#include "commands/count/tally.h"

#include "platform/bytes.h"

#include <stdlib.h>

hl_chunk count_label_of(const cli_patterns *patterns, const count_row *row)
{
    hl_chunk label;
    label.bytes = hayrake_label(patterns->matcher, row->pattern, &label.length);
    if (!label.bytes)
        label.bytes = cli_pattern_spelling(patterns, row->pattern, &label.length);
    return label;
}

static int compare_labels(const void *a, const void *b, void *patterns)
{
    return cli_compare(count_label_of(patterns, a), count_label_of(patterns, b));
}

static int compare_patterns(const void *a, const void *b)
{
    const count_row *first = a, *second = b;
    return (first->pattern > second->pattern) - (first->pattern < second->pattern);
}

static int compare_counts(const void *a, const void *b)
{
    const count_row *first = a, *second = b;
    if (first->count != second->count)
        return first->count > second->count ? -1 : 1;
    return compare_patterns(a, b);
}

/* Makes each row, sorted by label, name the first pattern of its label, found or not. */
static void name_first_patterns(count_tally *tally)
{
    void *patterns = (void *)tally->patterns;
    for (size_t id = hayrake_pattern_count(tally->patterns->matcher); id-- > 0;) {
        count_row key = {.pattern = (uint32_t)id};
        if (!cli_pattern_lives(tally->patterns, key.pattern))
            continue;
        for (size_t low = 0, high = tally->length; low < high;) {
            size_t middle = low + (high - low) / 2;
            int order = compare_labels(&key, &tally->rows[middle], patterns);
            if (order == 0) {
                tally->rows[middle].pattern = key.pattern;
                break;
            }
            if (order < 0)
                high = middle;
            else
                low = middle + 1;
        }
    }
}

void count_merge_labels(count_tally *tally)
{
    void *patterns = (void *)tally->patterns;
    count_row *rows = tally->rows;
    tally->by_label = true;
    if (tally->length == 0)
        return;
    cli_sort(rows, tally->length, sizeof *rows, compare_labels, patterns);
    size_t last = 0;
    for (size_t i = 1; i < tally->length; i++) {
        if (compare_labels(&rows[last], &rows[i], patterns) == 0)
            rows[last].count += rows[i].count;
        else
            rows[++last] = rows[i];
    }
    tally->length = last + 1;
    name_first_patterns(tally);
    qsort(rows, tally->length, sizeof *rows, compare_patterns);
}

void count_keep_top(count_tally *tally, uint64_t most)
{
    if (tally->length > 0)
        qsort(tally->rows, tally->length, sizeof *tally->rows, compare_counts);
    if (tally->length > most)
        tally->length = (size_t)most;
}
