#include "output/escape.h"

#include "base/utf8.h"

typedef enum { TSV, VISIBLE, VISIBLE_LINE, JSON } dialect;

/* How many bytes at the start need no escape. */
static size_t plain_length(const char *bytes, size_t length, dialect style)
{
    size_t at = 0;
    while (at < length) {
        uint8_t byte = (uint8_t)bytes[at];
        size_t size = 1;
        if (byte >= 0x80) {
            size = cli_character_length(bytes + at, length - at);
            bool c1_control = size == 2 && byte == 0xc2 && (uint8_t)bytes[at + 1] < 0xa0;
            if (size == 0 || c1_control)
                break;
        } else if (byte < ' ' || byte == 0x7f) {
            if (byte != '\t' || style != VISIBLE_LINE)
                break;
        } else if ((byte == '\\' && (style == TSV || style == JSON)) ||
                   (byte == '"' && style == JSON)) {
            break;
        }
        at += size;
    }
    return at;
}

void cli_put_hex(cli_output *out, const char *bytes, size_t length)
{
    static const char digits[] = "0123456789abcdef";
    for (size_t i = 0; i < length; i++)
        cli_put(out, (char[]){digits[(uint8_t)bytes[i] >> 4], digits[bytes[i] & 15]}, 2);
}

/* Returns whether the bytes were all UTF-8. */
static bool put_escaped(cli_output *out, const char *bytes, size_t length, dialect style)
{
    static const char named[] = "\t\n\r\\\"", names[] = "tnr\\\"";
    bool valid = true;
    for (size_t at = 0; at < length;) {
        size_t plain = plain_length(bytes + at, length - at, style);
        cli_put(out, bytes + at, plain);
        at += plain;
        if (at == length)
            break;

        size_t size = cli_character_length(bytes + at, length - at);
        const char *name = memchr(named, bytes[at], sizeof named - 1);
        valid &= size > 0;
        if (name) {
            cli_put(out, (char[]){'\\', names[name - named]}, 2);
        } else if (style != JSON) {
            cli_put_text(out, "\\x");
            cli_put_hex(out, bytes + at, 1);
        } else if (size == 0) {
            cli_put_text(out, "\\ufffd");
        } else {
            at += size - 1; /* the last byte of a control character is its code point */
            cli_put_text(out, "\\u00");
            cli_put_hex(out, bytes + at, 1);
        }
        at++;
    }
    return valid;
}

void cli_put_tsv(cli_output *out, const char *bytes, size_t length)
{
    put_escaped(out, bytes, length, TSV);
}

void cli_put_visible(cli_output *out, const char *bytes, size_t length)
{
    put_escaped(out, bytes, length, VISIBLE);
}

void cli_put_visible_line(cli_output *out, const char *bytes, size_t length)
{
    put_escaped(out, bytes, length, VISIBLE_LINE);
}

void cli_put_json_field(cli_output *out, const char *key, const char *bytes, size_t length)
{
    cli_put_char(out, '"');
    cli_put_text(out, key);
    cli_put_text(out, "\":\"");
    bool valid = put_escaped(out, bytes, length, JSON);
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
