#include "text/unicode.h"

#include "text/unicode_tables.inc"

/* Hangul syllables decompose by arithmetic: The Unicode Standard, section 3.12. */
enum {
    FIRST_SYLLABLE = 0xAC00,
    FIRST_LEAD = 0x1100,
    FIRST_VOWEL = 0x1161,
    BEFORE_FIRST_TRAIL = 0x11A7,
    VOWELS = 21,
    TRAILS = 28, /* the first is none */
    SYLLABLES = 19 * VOWELS * TRAILS,
};

static uint32_t read_mapping(uint32_t code, hr_property property, uint32_t *parts)
{
    const hr_unicode_block *block = hr_block_of(code);
    uint64_t bits = block->has[property];
    uint32_t mapping = code;
    if (bits >> (code & 63) & 1)
        mapping = hr_unicode_mappings[block->first_mapping[property] + hr_bits_before(bits, code)];
    uint32_t count = mapping >> HR_MAPPING_LENGTH_SHIFT;
    if (count == 0) {
        parts[0] = mapping;
        return 1;
    }
    const uint32_t *sequence = hr_unicode_sequences + mapping % (1U << HR_MAPPING_LENGTH_SHIFT);
    for (uint32_t i = 0; i < count; i++)
        parts[i] = sequence[i];
    return count;
}

uint32_t hr_decompose(uint32_t code, uint32_t parts[HR_MAX_DECOMPOSITION])
{
    uint32_t syllable = code - FIRST_SYLLABLE;
    if (syllable >= SYLLABLES)
        return read_mapping(code, HR_DECOMPOSES, parts);
    parts[0] = FIRST_LEAD + syllable / (VOWELS * TRAILS);
    parts[1] = FIRST_VOWEL + syllable / TRAILS % VOWELS;
    parts[2] = BEFORE_FIRST_TRAIL + syllable % TRAILS;
    return syllable % TRAILS ? 3 : 2;
}

uint32_t hr_fold_case(uint32_t code, uint32_t parts[HR_MAX_CASE_FOLDING])
{
    return read_mapping(code, HR_CASE_FOLDS, parts);
}
