#include "text/unicode.h"

#include "text/unicode_tables.inc"

const uint32_t hr_unicode_kinds = HR_COUNT_OF(hr_unicode_traits);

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

static uint32_t decompose_syllable(uint32_t syllable, uint32_t *parts)
{
    parts[0] = FIRST_LEAD + syllable / (VOWELS * TRAILS);
    parts[1] = FIRST_VOWEL + syllable / TRAILS % VOWELS;
    parts[2] = BEFORE_FIRST_TRAIL + syllable % TRAILS;
    return syllable % TRAILS ? 3 : 2;
}

HR_INLINE uint32_t entry_of(uint32_t code, hr_mapping mapping)
{
    const hr_mapping_block *block = &hr_unicode_mapping_blocks[hr_block_of(code)->mapping_block];
    uint64_t mapped = block->mapped[mapping];
    if (!(mapped >> code % 64 & 1))
        return code;
    return hr_unicode_mappings[block->first[mapping] + hr_bits_before(mapped, code)];
}

uint32_t hr_map(uint32_t code, hr_mapping mapping, uint32_t parts[HR_MAX_PARTS])
{
    if (mapping == HR_TO_DECOMPOSITION && code - FIRST_SYLLABLE < SYLLABLES)
        return decompose_syllable(code - FIRST_SYLLABLE, parts);
    uint32_t entry = entry_of(code, mapping);
    uint32_t count = entry >> HR_MAPPING_LENGTH_SHIFT;
    if (count == 0) {
        parts[0] = entry;
        return 1;
    }
    const uint32_t *sequence = hr_unicode_sequences + entry % (1U << HR_MAPPING_LENGTH_SHIFT);
    for (uint32_t i = 0; i < count; i++)
        parts[i] = sequence[i];
    return count;
}

uint32_t hr_lookalike(uint32_t code, bool caseless)
{
    return entry_of(code, HR_TO_LOOKALIKES) >> (caseless ? 8 : 0) & 0xFF;
}

static uint32_t combining_class(uint32_t code)
{
    return hr_traits(code) >> HR_COMBINING_CLASS_SHIFT;
}

/* An insertion sort, which is stable and never moves a mark past a character of class 0. */
void hr_sort_marks(uint32_t *codes, size_t count)
{
    for (size_t sorted = 1; sorted < count; sorted++) {
        uint32_t code = codes[sorted];
        uint32_t class = combining_class(code);
        size_t at = sorted;
        for (; class > 0 && at > 0 && combining_class(codes[at - 1]) > class; at--)
            codes[at] = codes[at - 1];
        codes[at] = code;
    }
}
