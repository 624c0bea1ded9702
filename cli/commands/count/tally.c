#include "commands/count/tally.h"

#include "input/patterns/print.h"
#include "output/color.h"
#include "output/escape.h"
#include "output/number.h"

#include <stdlib.h>

enum { BAR_COLUMNS = 24 };

static cli_chunk label_of(const cli_patterns *patterns, const count_row *row)
{
    cli_chunk label;
    label.bytes = hayrake_label(patterns->matcher, row->pattern, &label.length);
    if (!label.bytes)
        label.bytes = cli_pattern_spelling(patterns, row->pattern, &label.length);
    return label;
}

static int compare_labels(const void *a, const void *b, void *patterns)
{
    return cli_compare(label_of(patterns, a), label_of(patterns, b));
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

/* Makes each row name the first pattern of its label, found or not. The rows are sorted by label.
 */
static void name_first_patterns(count_tally *tally)
{
    void *patterns = (void *)tally->patterns;
    for (size_t id = hayrake_pattern_count(tally->patterns->matcher); id-- > 0;) {
        count_row key = {.pattern = (uint32_t)id};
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
    qsort_r(rows, tally->length, sizeof *rows, compare_labels, patterns);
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

void count_print_records(cli_output *out, const count_tally *tally, bool json)
{
    for (size_t i = 0; i < tally->length; i++) {
        const count_row *row = &tally->rows[i];
        cli_put_text(out, json ? "{\"count\":" : "");
        cli_put_number(out, row->count);
        if (!tally->by_label) {
            cli_put_pattern_fields(out, tally->patterns, row->pattern, json);
            continue;
        }
        cli_chunk label = label_of(tally->patterns, row);
        cli_put_field(out, "label", label.bytes, label.length, json);
        cli_put_text(out, json ? "}\n" : "\n");
    }
}

static size_t digits_of(uint64_t number)
{
    char digits[CLI_NUMBER_SIZE];
    return (size_t)(cli_write_number(digits, number) - digits);
}

/* Any count above zero gets at least an eighth of a column. */
static void put_bar(cli_output *out, uint64_t count, uint64_t highest)
{
    static const char *const partial[] = {"", "▏", "▎", "▍", "▌", "▋", "▊", "▉"};
    size_t eighths = (size_t)(8 * BAR_COLUMNS * ((double)count / (double)highest));
    eighths += eighths == 0 && count > 0;
    cli_put_repeated(out, "█", eighths / 8);
    cli_put_text(out, partial[eighths % 8]);
    cli_put_repeated(out, " ", BAR_COLUMNS - (eighths + 7) / 8);
}

void count_print_bars(cli_output *out, const count_tally *tally, bool colored)
{
    uint64_t highest = 1;
    for (size_t i = 0; i < tally->length; i++)
        highest = tally->rows[i].count > highest ? tally->rows[i].count : highest;
    for (size_t i = 0; i < tally->length; i++) {
        const count_row *row = &tally->rows[i];
        cli_put_repeated(out, " ", digits_of(highest) - digits_of(row->count));
        cli_put_number(out, row->count);
        cli_put_char(out, ' ');
        cli_put_color(out, colored, CLI_COLOR_NUMBER);
        put_bar(out, row->count, highest);
        cli_put_color(out, colored, CLI_COLOR_END);
        cli_put_char(out, ' ');
        if (tally->by_label) {
            cli_chunk label = label_of(tally->patterns, row);
            cli_put_visible(out, label.bytes, label.length);
        } else {
            cli_put_pattern_name(out, tally->patterns, row->pattern);
        }
        cli_put_char(out, '\n');
    }
}
