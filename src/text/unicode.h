/* The properties and mappings of characters, from scripts/make_unicode_tables.py.
 *
 * A block describes 64 code points with one bit for each in each property. Equal blocks are stored
 * once, and so are equal pages of 64 blocks. Mappings lie in code point order, so counting the
 * bits below a character finds its own. */
#ifndef HR_UNICODE_H
#define HR_UNICODE_H

#include "text/bits.h"
#include "text/utf8.h"

typedef enum {
    HR_CASE_FOLDS, /* these two have a mapping */
    HR_DECOMPOSES,
    HR_NOISE,
    HR_MARK,
    HR_WORD,     /* a letter, a mark, a decimal digit or `_` */
    HR_UNSPACED, /* of a script that is written without spaces */
    HR_PROPERTIES
} hr_property;

enum {
    HR_MAX_DECOMPOSITION = 18, /* U+FDFA */
    HR_MAX_CASE_FOLDING = 3,
    /* A mapping is one code point, or a length from this bit up and a place in the sequences. */
    HR_MAPPING_LENGTH_SHIFT = 24,
};

typedef struct {
    uint64_t has[HR_PROPERTIES];
    uint16_t first_mapping[HR_DECOMPOSES + 1];
} hr_unicode_block;

extern const char hr_unicode_version[];
extern const uint8_t hr_unicode_page_ids[];
extern const uint16_t hr_unicode_block_ids[];
extern const hr_unicode_block hr_unicode_blocks[];
extern const uint32_t hr_unicode_mappings[], hr_unicode_sequences[];

/* `code` is a code point, not a stray byte. */
HR_INLINE const hr_unicode_block *hr_block_of(uint32_t code)
{
    return &hr_unicode_blocks[hr_unicode_block_ids[hr_unicode_page_ids[code >> 12] * 64U +
                                                   (code >> 6 & 63)]];
}

/* A stray byte has no property. */
HR_INLINE bool hr_has(uint32_t code, hr_property property)
{
    return code < HR_STRAY_BYTE && (hr_block_of(code)->has[property] >> (code & 63) & 1);
}

/* How many bits of a block's word come before that of `code`. */
HR_INLINE uint32_t hr_bits_before(uint64_t bits, uint32_t code)
{
    return hr_count_bits(bits & ((UINT64_C(1) << (code & 63)) - 1));
}

/* Each writes what a code point becomes, which may be itself, and returns how many that is. */
uint32_t hr_decompose(uint32_t code, uint32_t parts[HR_MAX_DECOMPOSITION]);
uint32_t hr_fold_case(uint32_t code, uint32_t parts[HR_MAX_CASE_FOLDING]);

#endif
