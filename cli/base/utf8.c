#include "base/utf8.h"

size_t cli_character_length(const char *bytes, size_t length)
{
    const uint8_t *at = (const uint8_t *)bytes;
    if (at[0] < 0x80)
        return 1;
    size_t needed = at[0] < 0xe0 ? 2 : at[0] < 0xf0 ? 3 : 4;
    if (at[0] < 0xc2 || at[0] > 0xf4 || length < needed)
        return 0;
    /* These bounds rule out overlong forms, surrogates and what lies past U+10FFFF. */
    uint8_t lowest = at[0] == 0xe0 ? 0xa0 : at[0] == 0xf0 ? 0x90 : 0x80;
    uint8_t highest = at[0] == 0xed ? 0x9f : at[0] == 0xf4 ? 0x8f : 0xbf;
    if (at[1] < lowest || at[1] > highest)
        return 0;
    for (size_t i = 2; i < needed; i++)
        if (!cli_continues_character(bytes[i]))
            return 0;
    return needed;
}

cli_chunk cli_first_character(cli_chunk text)
{
    size_t length = cli_character_length(text.bytes, text.length);
    return cli_first(text, length ? length : 1);
}

size_t cli_ascii_length(cli_chunk text)
{
    size_t at = 0;
    for (uint64_t bits[2]; at + sizeof bits <= text.length; at += sizeof bits) {
        memcpy(bits, text.bytes + at, sizeof bits);
        if ((bits[0] | bits[1]) & 0x8080808080808080u)
            break;
    }
    while (at < text.length && (uint8_t)text.bytes[at] < 0x80)
        at++;
    return at;
}

size_t cli_utf8_length(cli_chunk text)
{
    size_t at = 0;
    while (at < text.length) {
        cli_chunk rest = cli_after(text, at);
        size_t step = 1;
        if ((uint8_t)*rest.bytes >= 0x80)
            step = cli_character_length(rest.bytes, rest.length);
        else if (rest.length > 1 && (uint8_t)rest.bytes[1] < 0x80)
            step = cli_ascii_length(rest);
        if (step == 0)
            break;
        at += step;
    }
    return at;
}

cli_utf8_census cli_utf8_census_of(cli_chunk text)
{
    cli_utf8_census census = {0};
    while (text.length > 0) {
        size_t length = cli_character_length(text.bytes, text.length);
        census.characters += length > 1;
        census.invalid += length == 0;
        text = cli_after(text, length ? length : 1);
    }
    return census;
}
