#include "text/utf8.h"

#include "text/bits.h"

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

size_t hr_utf8_count(const uint8_t *bytes, size_t length, bool surrogates)
{
    size_t count = 0;
    for (size_t at = 0; at < length;) {
        if (length - at >= 8) {
            uint64_t high = hr_load64(bytes + at) & HR_EVERY_BYTE(0x80);
            if (high == 0) {
                at += 8;
                count += 8;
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
