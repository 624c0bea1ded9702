#include "text/keep_case.h"

#include "text/unicode.h"

hr_casing hr_casing_of(const hr_original *text, uint64_t start, uint64_t end)
{
    uint64_t capitals = 0;
    bool any_small = false;
    while (start < end) {
        hr_character character = hr_character_at(text, start);
        uint32_t traits = hr_traits(character.code);
        any_small |= (traits & HR_SMALL) != 0;
        capitals += (traits & HR_CAPITAL) != 0;
        if (any_small && capitals != 1)
            return HR_AS_GIVEN;
        start += character.length;
    }
    return capitals == 0 ? HR_AS_GIVEN : capitals == 1 ? HR_CAPITALISED : HR_UPPER_CASE;
}

size_t hr_recase_next(hr_casing *casing, const char **replacement, size_t *length,
                      uint8_t out[HR_MAX_RECASED])
{
    const uint8_t *bytes = (const uint8_t *)*replacement;
    hr_character character = hr_utf8_decode(bytes, *length, false);
    *replacement += character.length;
    *length -= character.length;
    if (character.code >= HR_STRAY_BYTE) {
        *out = *bytes;
        return 1;
    }
    uint32_t parts[HR_MAX_PARTS];
    uint32_t count =
        hr_map(character.code, *casing == HR_UPPER_CASE ? HR_TO_UPPER : HR_TO_TITLE, parts);
    /* Quotes and brackets are passed over, but `3rd` has had its turn at the digit. */
    if (*casing == HR_CAPITALISED && (hr_traits(character.code) & HR_WORD) && character.code != '_')
        *casing = HR_AS_GIVEN;
    size_t written = 0;
    for (uint32_t i = 0; i < count; i++)
        written += hr_utf8_encode(parts[i], out + written);
    return written;
}
