/* The traits and mappings of characters: constant tables from scripts/make_unicode_tables.py, which
 * all matchers share.
 *
 * Characters with equal traits are of one *kind*, and a block gives the kinds of 64 code points.
 * Equal blocks are stored once, and past the BMP so are equal pages of 64 blocks. Mappings lie in
 * code point order, so counting a block's mapped characters below one finds its own. */
#ifndef HR_UNICODE_H
#define HR_UNICODE_H

#include "text/bits.h"
#include "text/utf8.h"

/* Traits. */
enum {
    HR_CASE_FOLDS = 1 << 0,
    HR_DECOMPOSES = 1 << 1,
    HR_LOOKS_ALIKE = 1 << 2, /* it has a reading in ASCII, at least once case is ignored */
    HR_STROKED = 1 << 3,
    HR_ACCENT = 1 << 4,
    HR_EMOJI_SELECTOR = 1 << 5, /* U+FE0E and U+FE0F */
    HR_NOISE = 1 << 6,
    HR_INVISIBLE = 1 << 7,         /* default-ignorable */
    HR_ONE_LETTER_SYMBOL = 1 << 8, /* its compatibility form holds exactly one letter or digit */
    HR_WHITE_SPACE = 1 << 9,
    HR_LETTER = 1 << 10,
    HR_CAPITAL = 1 << 11,
    HR_SMALL = 1 << 12,
    HR_MARK = 1 << 13,
    /* A *non-starter* is a mark with a combining class; normalization sorts neighbours by that.
     * These say whether the first and the last part of the decomposition is one. */
    HR_NON_STARTER_FIRST = 1 << 14,
    HR_NON_STARTER_LAST = 1 << 15,
    /* Conjoining jamo, and what each continues the syllable of. */
    HR_JAMO_VOWEL = 1 << 16,
    HR_JAMO_FINAL = 1 << 17,
    HR_TAKES_VOWEL = 1 << 18,
    HR_TAKES_FINAL = 1 << 19,
    HR_WORD = 1 << 20,     /* a letter, a mark, a decimal digit or `_` */
    HR_UNSPACED = 1 << 21, /* of a script that is written without spaces */
    HR_COMBINING_CLASS_SHIFT = 24
};

typedef enum {
    HR_TO_CASE_FOLD,
    HR_TO_DECOMPOSITION,
    HR_TO_LOOKALIKES,
    HR_TO_UNSTROKED,
    HR_TO_UPPER,
    HR_TO_TITLE,
    HR_MAPPINGS
} hr_mapping;

enum {
    HR_BMP = 0x10000,
    HR_FIRST_MARK_LEAD = 0xCC, /* no mark or jamo lies before U+0300 */
    HR_MAX_PARTS = 18,         /* of a mapping: the decomposition of U+FDFA */
    /* A mapping is one code point, or a length from this bit up and a place in the sequences. */
    HR_MAPPING_LENGTH_SHIFT = 24,
};

typedef struct {
    uint8_t kinds[64];
    uint32_t any_traits;
    uint32_t mapping_block;
} hr_unicode_block;

typedef struct {
    uint64_t mapped[HR_MAPPINGS];
    uint16_t first[HR_MAPPINGS];
} hr_mapping_block;

extern const char hr_unicode_version[];
extern const uint32_t hr_unicode_kinds;
extern const uint8_t hr_unicode_page_ids[];
extern const uint16_t hr_unicode_block_ids[];
extern const hr_unicode_block hr_unicode_blocks[];
extern const hr_mapping_block hr_unicode_mapping_blocks[];
extern const uint32_t hr_unicode_traits[], hr_unicode_mappings[], hr_unicode_sequences[];

/* `code` is a code point, not a stray byte. */
HR_INLINE const hr_unicode_block *hr_block_of(uint32_t code)
{
    uint32_t index = code / 64;
    if (code >= HR_BMP)
        index = hr_unicode_page_ids[(code - HR_BMP) / (64 * 64)] * 64U + index % 64;
    return &hr_unicode_blocks[hr_unicode_block_ids[index]];
}

/* A stray byte has none. */
HR_INLINE uint32_t hr_traits(uint32_t code)
{
    return code < HR_STRAY_BYTE ? hr_unicode_traits[hr_block_of(code)->kinds[code % 64]] : 0;
}

/* Whether the second character is a jamo that continues the Hangul syllable of the first. */
HR_INLINE bool hr_continues_syllable(uint32_t traits, uint32_t next_traits)
{
    return ((traits & HR_TAKES_VOWEL) && (next_traits & HR_JAMO_VOWEL)) ||
           ((traits & HR_TAKES_FINAL) && (next_traits & HR_JAMO_FINAL));
}

/* How many of a block's 64 bits come before that of `code`. */
HR_INLINE uint32_t hr_bits_before(uint64_t bits, uint32_t code)
{
    return hr_count_bits(bits & ((UINT64_C(1) << (code & 63)) - 1));
}

/* Writes what a code point becomes, which may be itself, and returns how many that is. */
uint32_t hr_map(uint32_t code, hr_mapping mapping, uint32_t parts[HR_MAX_PARTS]);

/* The ASCII that a character with HR_LOOKS_ALIKE is read as, or 0. With `caseless`, all the cases
 * of a letter have one reading. */
uint32_t hr_lookalike(uint32_t code, bool caseless);

/* Puts decomposed characters in canonical order. */
void hr_sort_marks(uint32_t *codes, size_t count);

#endif
