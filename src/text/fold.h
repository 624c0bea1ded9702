/* What a character folds to. This is the definition; the fold stream only gets there faster.
 *
 * The idea: each option rewrites a character, and what comes out is folded again, until no option
 * applies. With normalize, case and a map from `q` to `k`:
 *
 *     Ｑ -normalize-> Q -map, by the row of its case fold-> k
 *
 * So an added option only rewrites further what the others give, and texts that were equal stay
 * equal. Only the map is never applied to its own result.
 *
 * The invariant: folding may start afresh at any character that it has kept. What it must know of
 * the text before that, it reads there. Marks whose order matters are thus folded as one *group*
 * with their neighbours, which waits in a stream until it is complete (canonical ordering: UAX
 * #15).
 *
 * Folded text is UTF-8 in which a stray byte is escaped as the two bytes of an overlong form. Stray
 * bytes then cannot join into a character when what lay between them is dropped, and a key can
 * only occur on whole folded characters. */
#ifndef HR_FOLD_H
#define HR_FOLD_H

#include "text/folder.h"
#include "text/original.h"

enum {
    HR_MAX_MAP_BYTES = 256, /* of one row, and of all the rows that one character or group takes */
    /* No character grows more than elevenfold, as U+FDFA does, and no mark more than twofold. */
    HR_MAX_FOLDED = 11 * (HR_MAX_MAP_BYTES + HR_UTF8_MAX) + 2 * HR_MOST_MARKS * HR_UTF8_MAX,
    /* A byte that is in no folded key, so that no match can bridge it. It stands where too many
     * characters in a row are ignored. */
    HR_BARRIER = 0xFF,
    /* Among the flags, this keeps the characters that the user's lists would skip. */
    HR_KEEP_IGNORED = 1 << 30,
};

typedef enum {
    HR_KEPT,
    HR_IGNORED,
    HR_IGNORED_MARK,  /* directly after a kept character, it belongs to that as an accent does */
    HR_FURTHER_BLANK, /* with loose spaces, ignored blanks in a row count as one */
    HR_ACCENT_DROPPED,
    HR_INCOMPLETE /* the text so far does not tell */
} hr_fate;

typedef struct {
    uint32_t original; /* the bytes that were read */
    uint32_t length;   /* and written; 0 unless it is kept */
    hr_fate fate;
    bool starts_with_mark; /* or did: case folding turns one into a letter */
    bool is_plain;         /* one character became one, which does not lean on the one before */
} hr_folded;

/* Folds the character or group at `offset` into `out`, which has room for HR_MAX_FOLDED. `flags`
 * are the folder's or fewer, and perhaps HR_KEEP_IGNORED. */
hr_folded hr_fold_next(const hr_folder *folder, uint32_t flags, const hr_original *text,
                       uint64_t offset, uint8_t *out);

/* The same for a character with nothing around it. */
hr_folded hr_fold_alone(const hr_folder *folder, uint32_t code, uint8_t *out);
bool hr_is_dropped_alone(const hr_folder *folder, uint32_t code);

/* Whether a text of at least one byte, and any before it, fold together as each does alone, but for
 * barriers between them. The folder does not collapse. It may say no wrongly. */
bool hr_folds_afresh(const hr_folder *folder, const uint8_t *text, size_t length);

/* Whether what was not kept counts against `max_ignored`, after so many that did. */
HR_INLINE bool hr_counts_as_ignored(hr_fate fate, uint64_t ignored)
{
    return fate == HR_IGNORED || fate == (ignored > 0 ? HR_IGNORED_MARK : HR_FURTHER_BLANK);
}

/* The case fold under the flags if that is one character, or else the character itself. */
uint32_t hr_single_case_fold(uint32_t flags, uint32_t code);

/* Moves from a mark to the character that it is attached to; false if none is within reach. */
bool hr_find_base(const hr_original *text, uint64_t *offset);

/* The first byte that folding from `offset` on, and the tests of what is found there, may read. */
uint64_t hr_context_start(const hr_folder *folder, const hr_original *text, uint64_t offset);
enum { HR_MAX_CONTEXT = (2 * HR_MOST_MARKS + 3) * HR_UTF8_MAX };

/* Turns escapes back into stray bytes, in place, and returns the new length. */
size_t hr_unescape(uint8_t *folded, size_t length);

#endif
