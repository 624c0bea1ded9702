/* Characters in bytes that may or may not be UTF-8. */
#ifndef HL_UTF8_H
#define HL_UTF8_H

#include "chunk.h"

static inline bool hl_is_digit(char byte)
{
    return byte >= '0' && byte <= '9';
}

/* Of ASCII. */
static inline bool hl_is_letter(char byte)
{
    return (uint8_t)((byte | 0x20) - 'a') < 26;
}

static inline bool hl_continues_character(char byte)
{
    return (byte & 0xc0) == 0x80;
}

/* Whether the first character is kana or an ideograph of the basic plane, as its first byte tells.
 */
static inline bool hl_starts_with_cjk(hl_chunk text)
{
    return text.length >= 3 && (uint8_t)*text.bytes >= 0xe3 && (uint8_t)*text.bytes <= 0xe9;
}

/* Whether `text` is digits, perhaps with signs, points and commas. */
bool hl_is_number(hl_chunk text);

/* Takes the first field off a line whose fields runs of spaces and TABs part; empty at its end. */
hl_chunk hl_take_blank_parted(hl_chunk *rest);

/* The length of the UTF-8 character at `bytes`, or 0 if none starts there. `length` is not 0. */
size_t hl_character_length(const char *bytes, size_t length);

/* The first character of `text`, which is not empty, or else its first byte. */
hl_chunk hl_first_character(hl_chunk text);

/* How many bytes at the start of `text` are ASCII, or UTF-8. */
size_t hl_ascii_length(hl_chunk text);
size_t hl_utf8_length(hl_chunk text);

typedef struct {
    size_t characters; /* valid ones beyond ASCII */
    size_t invalid;    /* bytes that are part of none */
} hl_utf8_census;

hl_utf8_census hl_utf8_census_of(hl_chunk text);

/* Of one valid character. */
uint32_t hl_code_point(hl_chunk character);

/* Writes a code point as one to four bytes, and returns their end. */
char *hl_put_character(char *to, uint32_t code);

/* The character that two code units of UTF-16 stand for, or -1 if they are no pair. */
static inline int32_t hl_join_surrogates(int32_t high, int32_t low)
{
    bool pair = high >= 0xd800 && high < 0xdc00 && low >= 0xdc00 && low < 0xe000;
    return pair ? 0x10000 + ((high - 0xd800) << 10) + (low - 0xdc00) : -1;
}

/* The value of `count` hexadecimal digits, at most seven, at the start of `text`; or else -1. */
static inline int32_t hl_hex_value(hl_chunk text, size_t count)
{
    static const uint8_t values_from_1[256] = {
        ['0'] = 1,  2,  3,  4,  5,  6,  7, 8, 9, 10, //
        ['A'] = 11, 12, 13, 14, 15, 16,              //
        ['a'] = 11, 12, 13, 14, 15, 16,
    };
    int32_t value = 0;
    for (size_t at = 0; at < count; at++) {
        if (at == text.length || !values_from_1[(uint8_t)text.bytes[at]])
            return -1;
        value = value << 4 | (values_from_1[(uint8_t)text.bytes[at]] - 1);
    }
    return value;
}

/* Removes the blanks around UTF-8 text: no-break, ideographic and zero-width ones too. */
hl_chunk hl_trim(hl_chunk text);

#endif
