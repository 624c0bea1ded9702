#include "text/utf8.h"

#define HIGH_BITS UINT64_C(0x8080808080808080)

size_t hr_utf8_incomplete(const uint8_t *bytes, size_t length, bool surrogates)
{
    for (size_t tail = 1; tail < HR_UTF8_MAX && tail <= length; tail++) {
        const uint8_t *lead = bytes + length - tail;
        if (hr_is_continuation(*lead))
            continue;
        bool fits = tail == 1 || hr_utf8_second_fits(lead[0], lead[1], surrogates);
        return fits && hr_utf8_announced(*lead) > tail ? tail : 0;
    }
    return 0;
}

/* Whether a word begins with two three-byte characters whose leads, E1 to EC, allow any second
 * byte. That is most of Chinese, Japanese and Korean. */
HR_INLINE bool starts_with_two_triples(uint64_t word)
{
    return (word & 0xC0C0F0C0C0F0) == 0x8080E08080E0 && (word & 0xF) - 1 < 12 &&
           (word >> 24 & 0xF) - 1 < 12;
}

size_t hr_utf8_count(const uint8_t *bytes, size_t length, bool surrogates)
{
    size_t count = 0;
    for (size_t at = 0; at < length;) {
        if (length - at >= 8) {
            uint64_t word = hr_load64(bytes + at);
            uint64_t high = word & HIGH_BITS;
            if (high == 0) {
                at += 8;
                count += 8;
                continue;
            }
            if (starts_with_two_triples(word)) {
                at += 6;
                count += 2;
                continue;
            }
            size_t ascii = (size_t)__builtin_ctzll(high) / 8;
            at += ascii;
            count += ascii;
        }
        at += hr_utf8_decode(bytes + at, length - at, surrogates).length;
        count++;
    }
    return count;
}

bool hr_utf8_valid(const uint8_t *bytes, size_t length)
{
    for (size_t at = 0; at < length;) {
        hr_character character = hr_utf8_decode(bytes + at, length - at, false);
        if (character.code >= HR_STRAY_BYTE)
            return false;
        at += character.length;
    }
    return true;
}
