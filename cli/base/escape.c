#include "base/escape.h"

#include "lists/utf8.h"
#include "platform/bytes.h"

size_t cli_plain_length(hl_chunk text, cli_escape_style style)
{
    size_t at = 0;
    while (at < text.length) {
        uint8_t byte = (uint8_t)text.bytes[at];
        size_t size = 1;
        if (byte >= 0x80) {
            size = hl_character_length(text.bytes + at, text.length - at);
            bool c1_control = size == 2 && byte == 0xc2 && (uint8_t)text.bytes[at + 1] < 0xa0;
            if (size == 0 || c1_control)
                break;
        } else if (byte < ' ' || byte == 0x7f) {
            if (byte != '\t' || style != CLI_AS_VISIBLE_LINE)
                break;
        } else if ((byte == '\\' && (style == CLI_AS_TSV || style == CLI_AS_JSON)) ||
                   (byte == '"' && style == CLI_AS_JSON)) {
            break;
        }
        at += size;
    }
    return at;
}

char *cli_write_escape(char *to, hl_chunk *text, cli_escape_style style)
{
    static const char named[] = "\t\n\r\\\"", names[] = "tnr\\\"";
    const char *bytes = text->bytes, *name = memchr(named, *bytes, sizeof named - 1);
    size_t size = style == CLI_AS_JSON ? hl_character_length(bytes, text->length) : 1;
    *text = hl_after(*text, size > 0 ? size : 1);
    if (name)
        return cli_mempcpy(to, (char[]){'\\', names[name - named]}, 2);
    if (style != CLI_AS_JSON)
        return cli_write_hex(cli_mempcpy(to, "\\x", 2), *bytes);
    if (size == 0)
        return cli_mempcpy(to, "\\ufffd", CLI_ESCAPE_SIZE);
    /* The last byte of a control character is its code point. */
    return cli_write_hex(cli_mempcpy(to, "\\u00", 4), bytes[size - 1]);
}
