#include "commands/count/print.h"

#include "input/patterns/print.h"
#include "output/color.h"
#include "output/escape.h"
#include "output/number.h"

enum { BAR_COLUMNS = 24 };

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
        hl_chunk label = count_label_of(tally->patterns, row);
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
            hl_chunk label = count_label_of(tally->patterns, row);
            cli_put_visible(out, label.bytes, label.length);
        } else {
            cli_put_pattern_name(out, tally->patterns, row->pattern);
        }
        cli_put_char(out, '\n');
    }
}
