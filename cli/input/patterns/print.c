#include "input/patterns/print.h"

#include "output/escape.h"

void cli_put_pattern_fields(cli_output *out, const cli_patterns *patterns, uint32_t pattern,
                            bool json)
{
    size_t length;
    const char *spelling = cli_pattern_spelling(patterns, pattern, &length);
    cli_put_field(out, "pattern", spelling, length, json);
    const char *label = hayrake_label(patterns->matcher, pattern, &length);
    if (label)
        cli_put_field(out, "label", label, length, json);
    cli_put_text(out, json ? "}\n" : "\n");
}

void cli_put_pattern_name(cli_output *out, const cli_patterns *patterns, uint32_t pattern)
{
    size_t length;
    const char *spelling = cli_pattern_spelling(patterns, pattern, &length);
    cli_put_visible(out, spelling, length);
    const char *label = hayrake_label(patterns->matcher, pattern, &length);
    if (label) {
        cli_put_text(out, ": ");
        cli_put_visible(out, label, length);
    }
}
