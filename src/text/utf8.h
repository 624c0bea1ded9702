/* Reading and writing UTF-8, in which a byte that is part of no character stands for itself. */
#ifndef HR_UTF8_H
#define HR_UTF8_H

#include "base.h"

enum {
    HR_UTF8_MAX = 4,
    /* The code of a byte that is part of no character is this plus the byte. */
    HR_STRAY_BYTE = 0x110000,
};

typedef struct {
    uint32_t code;
    uint32_t length; /* in bytes */
} hr_character;

HR_INLINE bool hr_is_continuation(uint8_t byte)
{
    return (byte & 0xC0) == 0x80;
}

HR_INLINE bool hr_is_surrogate(uint32_t code)
{
    return code >= 0xD800 && code <= 0xDFFF;
}

/* The length of the character that `lead` announces; 1 if it announces none. */
HR_INLINE uint32_t hr_utf8_announced(uint8_t lead)
{
    if (lead < 0xC2 || lead > 0xF4)
        return 1;
    return 2U + (lead >= 0xE0) + (lead >= 0xF0);
}

/* The second byte is what rules out overlong forms, surrogates and codes past U+10FFFF. */
HR_INLINE bool hr_utf8_second_fits(uint8_t lead, uint8_t second, bool surrogates)
{
    uint8_t low = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
    uint8_t high = lead == 0xED && !surrogates ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
    return second >= low && second <= high;
}

/* The character that `bytes` begins with. `available` is not 0. */
HR_INLINE hr_character hr_utf8_decode(const uint8_t *bytes, size_t available, bool surrogates)
{
    uint8_t lead = bytes[0];
    if (lead < 0x80)
        return (hr_character){lead, 1};
    hr_character stray = {HR_STRAY_BYTE + (uint32_t)lead, 1};
    uint32_t length = hr_utf8_announced(lead);
    if (length == 1 || length > available || !hr_utf8_second_fits(lead, bytes[1], surrogates))
        return stray;
    uint32_t code = lead & (0x7FU >> length);
    for (uint32_t at = 1; at < length; at++) {
        if (!hr_is_continuation(bytes[at]))
            return stray;
        code = code << 6 | (bytes[at] & 0x3FU);
    }
    return (hr_character){code, length};
}

/* Writes a code point, and returns its length. */
HR_INLINE uint32_t hr_utf8_encode(uint32_t code, uint8_t *bytes)
{
    if (code < 0x80) {
        bytes[0] = (uint8_t)code;
        return 1;
    }
    uint32_t length = 2U + (code >= 0x800) + (code >= 0x10000);
    for (uint32_t at = length - 1; at > 0; at--, code >>= 6)
        bytes[at] = (uint8_t)(0x80 | (code & 0x3F));
    bytes[0] = (uint8_t)(0xFF00U >> length | code);
    return length;
}

/* How many of the last bytes begin a character that further bytes could complete. */
size_t hr_utf8_incomplete(const uint8_t *bytes, size_t length, bool surrogates);

/* The number of characters, stray bytes included. */
size_t hr_utf8_count(const uint8_t *bytes, size_t length, bool surrogates);

bool hr_utf8_valid(const uint8_t *bytes, size_t length);

#endif
