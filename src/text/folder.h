/* A folder holds a matcher's options for human text, in the form in which folding reads them. It
 * never changes, and it is built in a time that does not depend on the patterns, so a saved matcher
 * does not hold it. The built-in options need no table of their own, only masks of traits. */
#ifndef HR_FOLDER_H
#define HR_FOLDER_H

#include "simd/simd.h"
#include "text/text.h"
#include "text/unicode.h"

/* What hr_folder.ascii holds for a character that does not fold to one ASCII character. */
enum { HR_ASCII_OTHER = 0x80 };

/* The bits of hr_folder.ascii_notes. What is hard takes hr_fold_next. */
enum { HR_ASCII_SKIPPED = 1, HR_ASCII_MAY_REPEAT = 2, HR_ASCII_HARD = 4 };

enum {
    HR_CASE_FLAGS = HAYRAKE_IGNORE_CASE | HAYRAKE_IGNORE_ASCII_CASE,
    /* With these, a letter or a blank that repeats the one before it is dropped. */
    HR_COLLAPSING_FLAGS = HAYRAKE_LOOSE_SPACES | HAYRAKE_IGNORE_REPEATS,
};

typedef enum {
    HR_FOLD_NOTHING,
    HR_FOLD_BYTES, /* ASCII case alone: no offset moves, and characters play no part */
    HR_FOLD_CHARACTERS
} hr_folding;

typedef enum {
    HR_NO_ROW,
    HR_OWN_ROW,
    HR_ROW_OF_OTHER_CASE /* it counts only while case is ignored */
} hr_row_kind;

/* What the user's lists say about one character. A row's bytes lie in hr_folder.replacements. */
typedef struct {
    uint32_t offset;
    uint16_t length;
    uint8_t row; /* an hr_row_kind */
    bool ignored : 1, word : 1;
} hr_listing;

/* Which of 64 code points have a listing, and where the first of those is. */
typedef struct {
    uint64_t listed;
    uint32_t first;
} hr_listing_block;

/* What folding does to ASCII besides its case. Each includes those before. */
typedef enum {
    HR_ASCII_KEPT,
    HR_ASCII_SOME_IGNORED,
    HR_ASCII_SIGNS_CHANGE,
    HR_ASCII_LETTERS_CHANGE /* or are ignored, or repeats are dropped */
} hr_ascii_folding;

/* What the fold stream must do with a character. Each but the first is a bit. */
typedef enum {
    HR_COPY = 0,
    HR_FOLD = 1,
    HR_SKIP = 2,            /* it is ignored whatever stands around it */
    HR_COPY_MARK = 4,       /* unless it follows what is not copied; a jamo counts as a mark here */
    HR_COPY_NON_STARTER = 8 /* the same, and unless another may follow */
} hr_treatment;

typedef struct {
    uint32_t flags; /* as given, with HAYRAKE_NORMALIZE wherever accents imply it */
    uint32_t max_ignored;
    hr_folding folding;
    bool ignores;        /* some character is ignored */
    bool minds_marks;    /* a mark after a match may join it, or undo it */
    bool checks_allowed; /* allowed phrases are compared with their ignored characters */
    hr_ascii_folding ascii_folding;
    /* A character with no listing and none of these traits folds to itself ... */
    uint32_t changing;
    /* ... and with none of these either, its neighbours do not matter. */
    uint32_t contextual;
    hr_fold_sieve sieve;
    uint8_t treatments[256]; /* for each kind of character, unless it has a listing */
    uint8_t ascii[128], ascii_notes[128];
    bool ascii_word[256];                      /* false beyond ASCII */
    HR_ARRAY(hr_listing_block) listing_blocks; /* up to the last code point that has a listing */
    HR_ARRAY(hr_listing) listings;
    hr_bytes replacements;
    uint32_t longest_row; /* in bytes */
} hr_folder;

HR_INLINE bool hr_folds_ascii_case(const hr_folder *folder)
{
    return folder->flags & HR_CASE_FLAGS;
}

HR_INLINE uint32_t hr_lower_ascii(uint32_t code)
{
    return code - 'A' < 26 ? code | 0x20 : code;
}

/* NULL if the lists do not name the character. */
HR_INLINE hr_listing *hr_listing_of(const hr_folder *folder, uint32_t code)
{
    if (code / 64 >= folder->listing_blocks.count)
        return NULL;
    const hr_listing_block *block = &folder->listing_blocks.at[code / 64];
    if (!(block->listed >> code % 64 & 1))
        return NULL;
    return &folder->listings.at[block->first + hr_bits_before(block->listed, code)];
}

/* Whether marks that follow are folded together with a character: those that may have to be sorted
 * with its own, and under repeats those of any letter, since they repeat with it. */
HR_INLINE bool hr_may_start_group(uint32_t flags, uint32_t traits)
{
    bool may_repeat =
        (flags & HAYRAKE_IGNORE_REPEATS) && (traits & (HR_LETTER | HR_INVISIBLE)) == HR_LETTER;
    return (flags & HAYRAKE_NORMALIZE) && ((traits & HR_NON_STARTER_LAST) || may_repeat);
}

HR_INLINE hr_treatment hr_treatment_of(const hr_folder *folder, uint32_t code)
{
    uint8_t kind = hr_block_of(code)->kinds[code % 64];
    hr_treatment treatment = (hr_treatment)folder->treatments[kind];
    const hr_listing *listing = hr_listing_of(folder, code);
    if (!listing)
        return treatment;
    uint32_t traits = hr_unicode_traits[kind];
    bool is_skipped = listing->ignored && listing->row == HR_NO_ROW &&
                      (treatment == HR_COPY || treatment == HR_SKIP) && !(traits & HR_MARK) &&
                      !hr_may_start_group(folder->flags, traits);
    return is_skipped ? HR_SKIP : HR_FOLD;
}

#endif
