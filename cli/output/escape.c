#include "output/escape.h"

#include "base/escape.h"
#include "lists/utf8.h"

void cli_put_hex(cli_output *out, const char *bytes, size_t length)
{
    for (size_t i = 0; i < length; i++)
        out->cursor = cli_write_hex(cli_reserve(out, 2), bytes[i]);
}

/* Returns whether the bytes were all UTF-8. */
static bool put_escaped(cli_output *out, const char *bytes, size_t length, cli_escape_style style)
{
    bool valid = true;
    for (hl_chunk rest = {bytes, length}; rest.length > 0;) {
        size_t plain = cli_plain_length(rest, style);
        cli_put(out, rest.bytes, plain);
        rest = hl_after(rest, plain);
        if (rest.length > 0) {
            valid &= hl_character_length(rest.bytes, rest.length) > 0;
            out->cursor = cli_write_escape(cli_reserve(out, CLI_ESCAPE_SIZE), &rest, style);
        }
    }
    return valid;
}

void cli_put_tsv(cli_output *out, const char *bytes, size_t length)
{
    put_escaped(out, bytes, length, CLI_AS_TSV);
}

void cli_put_visible(cli_output *out, const char *bytes, size_t length)
{
    put_escaped(out, bytes, length, CLI_AS_VISIBLE);
}

void cli_put_visible_line(cli_output *out, const char *bytes, size_t length)
{
    put_escaped(out, bytes, length, CLI_AS_VISIBLE_LINE);
}

void cli_put_json_field(cli_output *out, const char *key, const char *bytes, size_t length)
{
    cli_put_char(out, '"');
    cli_put_text(out, key);
    cli_put_text(out, "\":\"");
    bool valid = put_escaped(out, bytes, length, CLI_AS_JSON);
    cli_put_char(out, '"');
    if (valid)
        return;
    cli_printf(out, ",\"%s_hex\":\"", key);
    cli_put_hex(out, bytes, length);
    cli_put_char(out, '"');
}

void cli_put_field(cli_output *out, const char *key, const char *bytes, size_t length, bool json)
{
    cli_put_char(out, json ? ',' : '\t');
    if (json)
        cli_put_json_field(out, key, bytes, length);
    else
        cli_put_tsv(out, bytes, length);
}
