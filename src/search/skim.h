/* The short way for a short chunk, when the keys alone decide what matches.
 *
 * Finding a chunk's open starts takes longer than scanning it. But they matter only if a key has
 * already ended at one, and that is rare. So a flow simply keeps the last few bytes, its *carry*,
 * whether they begin a key or not, and scans them again with the next chunk:
 *
 *     key `hers`, a carry of 3     chunk "so ush"   no hit; keep "ush"
 *                                 chunk "ers be"   scan "ushers be": deliver `hers`; keep " be"
 *
 * Invariant: no start before the carry is open. That is plain while keys are at most one byte
 * longer than the carry; for longer keys scan/long_keys.h tells. If a hit starts within the carry,
 * the trie is asked about the starts up to it. Only where one of those is open, or an earlier one,
 * does the stream take over, and so nothing is ever delivered later.
 *
 * With character offsets this serves only ASCII with no hit, which leaves nothing to count. */
#ifndef HR_SKIM_H
#define HR_SKIM_H

#include "search/message.h"

enum {
    /* A carry is shorter, and lies at the end of so many bytes: rescanning against long keys. */
    HR_CARRY_ROOM = HR_LONG_KEY - 1,
    /* Beside a longer chunk, finding the open starts costs less than copying it. */
    HR_LONGEST_SKIMMED = HR_LONGEST_SHORT_TEXT - 64,
    /* With character offsets a chunk that has a hit is scanned twice, and a longer one often has.
     */
    HR_LONGEST_COUNTED = 128
};

/* Starts as all zeros. */
typedef struct {
    uint8_t room[HR_CARRY_ROOM]; /* folded text, of which the last `size` bytes are the carry */
    uint64_t continuations;      /* with character offsets: the earlier bytes that start none */
    uint8_t size;
    bool is_quiet; /* no anchor within it can lead to a hit, so only new ones need a look */
} hr_carry;

HR_INLINE const uint8_t *hr_carry_bytes(const hr_carry *carry)
{
    return carry->room + HR_CARRY_ROOM - carry->size;
}

typedef struct {
    hr_glance glance;
    uint8_t *text; /* the carry and the chunk, folded */
    size_t length;
    size_t kept; /* how many of its last bytes may hold an open start */
    hr_short_hits hits[HR_MOST_LAYERS];
    _Alignas(64) uint8_t buffer[64 + HR_LONGEST_SKIMMED + HR_BLOCK_MARGIN];
} hr_skim;

/* Whether the workspace's job can go this way. */
bool hr_can_skim(const hr_workspace *work);

/* Scans the carry and the chunk. If that was all there was to do, it makes `carry` the new one and
 * returns true. */
bool hr_skim_chunk(hr_skim *skim, const hr_workspace *work, hr_carry *carry, const uint8_t *chunk,
                   size_t length, bool last);

/* Makes a carry of the text from a position's first open start on. False if it does not suit. */
bool hr_make_carry(hr_carry *carry, const hr_workspace *work, const uint8_t *text, size_t length);

/* Without character offsets: does the rest, for a carry that starts at `offset`. Afterwards the
 * text goes on from the new carry or, if skim->kept is SIZE_MAX, in the position. */
hayrake_status hr_select_skimmed(hr_skim *skim, hr_position *at, hr_carry *carry, uint64_t offset);

/* How many of a carry's last bytes follow its first open start. */
size_t hr_open_in_carry(const hayrake_matcher *matcher, const hr_carry *carry);

#endif
