/* src/text/ owns what the options for human text mean. The folder is their one per-character
 * mapping: map, ignore, normalize, accents, case. It is immutable, and is built from the options in
 * a time that does not depend on the patterns, so a saved matcher does not hold it.
 *
 * Folded text is UTF-8 in which a stray byte is escaped as the two bytes of an overlong form. Stray
 * bytes then cannot join into a character when what lay between them is dropped, and a key can
 * only occur on whole folded characters. */
#ifndef HR_FOLDER_H
#define HR_FOLDER_H

#include "automaton/automaton.h"
#include "simd/simd.h"
#include "text/unicode.h"

enum {
    HR_DEFAULT_MAX_IGNORED = 32,
    HR_MAX_MAP_BYTES = 256, /* of one row's replacement */
    /* No character grows more than elevenfold, as U+FDFA does. */
    HR_MAX_FOLDED_CHARACTER = 11 * HR_MAX_MAP_BYTES,
    HR_BMP = 0x10000,
};

/* What hr_folder.ascii holds for a character that does not fold to one ASCII character. */
enum { HR_ASCII_OTHER = 0x80 };

typedef enum {
    HR_FOLD_NOTHING,
    HR_FOLD_BYTES, /* ASCII case alone: no offset moves, and characters play no part */
    HR_FOLD_CHARACTERS
} hr_folding;

/* A row of the user's map, or an ignored character. The bytes lie in hr_folder.replacements. */
typedef struct {
    uint32_t offset;
    uint16_t length;
    bool mapped, ignored;
} hr_rule;

/* Which of 64 code points have a rule, and where the first of those is. */
typedef struct {
    uint64_t ruled;
    uint32_t first;
} hr_rule_block;

/* For 64 code points: those that do not fold to themselves, and of them those that are ignored. */
typedef struct {
    uint64_t changed, ignored;
    uint64_t marks; /* with normalize, the combining marks that stay as they are */
} hr_fold_block;

typedef struct {
    uint32_t flags; /* as given, with HAYRAKE_NORMALIZE wherever accents imply it */
    uint32_t max_ignored;
    hr_folding folding;
    bool ignores; /* some character is ignored */
    hr_fold_sieve sieve;
    uint8_t ascii[128];
    HR_ARRAY(hr_fold_block) bmp;
    HR_ARRAY(hr_rule_block) rule_blocks; /* up to the last code point that has a rule */
    HR_ARRAY(hr_rule) rules;
    hr_bytes replacements;
} hr_folder;

/* What one character folds to. With no bytes it is either ignored or an accent. */
typedef struct {
    uint32_t length;
    bool ignored;
    bool starts_with_mark; /* before case folding, which turns one mark into a letter */
} hr_folded;

typedef struct {
    uint32_t flags, max_ignored;
    const hr_strings *ignored, *map_from, *map_to;
} hr_fold_options;

/* Checks and reads the flags, the ignored characters and the map. On failure nothing is held. */
hayrake_status hr_folder_init(hr_folder *folder, const hr_fold_options *options,
                              const hayrake_allocator *allocator, hayrake_error *error);
void hr_folder_free(hr_folder *folder, const hayrake_allocator *allocator);
size_t hr_folder_memory(const hr_folder *folder);

/* Folds a code point or a stray byte into `out`, which has room for HR_MAX_FOLDED_CHARACTER. */
hr_folded hr_fold_character(const hr_folder *folder, uint32_t code, uint8_t *out);

/* Folds as many whole characters of a pattern as surely fit in `room` bytes, which is at least
 * HR_MAX_FOLDED_CHARACTER. Moves past them, and returns the number of bytes written. */
size_t hr_fold_pattern(const hr_folder *folder, const uint8_t **text, size_t *length, uint8_t *out,
                       size_t room);

/* Turns escapes back into stray bytes, in place, and returns the new length. */
size_t hr_unescape(uint8_t *folded, size_t length);

HR_INLINE bool hr_folds_ascii_case(const hr_folder *folder)
{
    return folder->flags & (HAYRAKE_IGNORE_CASE | HAYRAKE_IGNORE_ASCII_CASE);
}

HR_INLINE uint32_t hr_lower_ascii(uint32_t code)
{
    return code - 'A' < 26 ? code | 0x20 : code;
}

/* The user's rule for a code point, or NULL. */
HR_INLINE hr_rule *hr_rule_for(const hr_folder *folder, uint32_t code)
{
    if (code / 64 >= folder->rule_blocks.count)
        return NULL;
    const hr_rule_block *block = &folder->rule_blocks.at[code / 64];
    if (!(block->ruled >> code % 64 & 1))
        return NULL;
    return &folder->rules.at[block->first + hr_bits_before(block->ruled, code)];
}

enum { HR_FIRST_ACCENT = 0x300, HR_LAST_ACCENT = 0x36F };

#endif
