#include "utf8.h"

size_t hl_character_length(const char *bytes, size_t length)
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
        if (!hl_continues_character(bytes[i]))
            return 0;
    return needed;
}

hl_chunk hl_first_character(hl_chunk text)
{
    size_t length = hl_character_length(text.bytes, text.length);
    return hl_first(text, length ? length : 1);
}

size_t hl_ascii_length(hl_chunk text)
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

size_t hl_utf8_length(hl_chunk text)
{
    size_t at = 0;
    while (at < text.length) {
        hl_chunk rest = hl_after(text, at);
        size_t step = 1;
        if ((uint8_t)*rest.bytes >= 0x80)
            step = hl_character_length(rest.bytes, rest.length);
        else if (rest.length > 1 && (uint8_t)rest.bytes[1] < 0x80)
            step = hl_ascii_length(rest);
        if (step == 0)
            break;
        at += step;
    }
    return at;
}

hl_utf8_census hl_utf8_census_of(hl_chunk text)
{
    hl_utf8_census census = {0};
    while (text.length > 0) {
        size_t length = hl_character_length(text.bytes, text.length);
        census.characters += length > 1;
        census.invalid += length == 0;
        text = hl_after(text, length ? length : 1);
    }
    return census;
}

uint32_t hl_code_point(hl_chunk character)
{
    uint32_t code = (uint8_t)*character.bytes;
    if (character.length > 1)
        code &= 0x7fu >> character.length;
    for (size_t at = 1; at < character.length; at++)
        code = code << 6 | ((uint8_t)character.bytes[at] & 0x3fu);
    return code;
}

char *hl_put_character(char *to, uint32_t code)
{
    static const uint8_t leads[] = {0, 0xc0, 0xe0, 0xf0};
    int following = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    *to++ = (char)(leads[following] | code >> 6 * following);
    while (following-- > 0)
        *to++ = (char)(0x80 | (code >> 6 * following & 0x3f));
    return to;
}

/* Whether the `length` bytes are one character that is white space or has no width. */
static inline bool is_blank(const char *character, size_t length)
{
    const uint8_t *bytes = (const uint8_t *)character;
    if (length == 1)
        return bytes[0] == ' ' || (bytes[0] >= '\t' && bytes[0] <= '\r');
    if (length == 2)
        return bytes[0] == 0xc2 && (bytes[1] == 0x85 || bytes[1] == 0xa0);
    if ((bytes[0] & 0xf0) != 0xe0 || (bytes[0] > 0xe3 && bytes[0] < 0xef))
        return false;
    unsigned code = (bytes[0] & 0x0fu) << 12 | (bytes[1] & 0x3fu) << 6 | (bytes[2] & 0x3fu);
    return code == 0x1680 || (code >= 0x2000 && code <= 0x200b) || code == 0x2028 ||
           code == 0x2029 || code == 0x202f || code == 0x205f || code == 0x2060 || code == 0x3000 ||
           code == 0xfeff;
}

/* The length of the blank at one end of `text`, or 0. */
static inline size_t blank_length(hl_chunk text, bool at_end)
{
    if (text.length == 0)
        return 0;
    const char *edge = at_end ? text.bytes + text.length - 1 : text.bytes;
    if ((uint8_t)*edge < 0x80)
        return is_blank(edge, 1);
    for (size_t length = 2; length <= 3 && length <= text.length; length++)
        if (is_blank(at_end ? edge + 1 - length : edge, length))
            return length;
    return 0;
}

hl_chunk hl_trim(hl_chunk text)
{
    for (size_t length; (length = blank_length(text, false)) > 0;)
        text = hl_after(text, length);
    for (size_t length; (length = blank_length(text, true)) > 0;)
        text.length -= length;
    return text;
}

bool hl_is_number(hl_chunk text)
{
    bool digits = false;
    for (size_t at = 0; at < text.length; at++) {
        digits |= hl_is_digit(text.bytes[at]);
        if (!hl_is_digit(text.bytes[at]) && !hl_holds(hl_chunk_of(".,+-"), text.bytes[at]))
            return false;
    }
    return digits;
}

hl_chunk hl_take_blank_parted(hl_chunk *rest)
{
    size_t start = 0;
    while (start < rest->length && (rest->bytes[start] == ' ' || rest->bytes[start] == '\t'))
        start++;
    size_t end = start;
    while (end < rest->length && rest->bytes[end] != ' ' && rest->bytes[end] != '\t')
        end++;
    hl_chunk field = {rest->bytes + start, end - start};
    *rest = hl_after(*rest, end);
    return field;
}
