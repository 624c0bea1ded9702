/* A signature is a list of *parts* with long gaps between them, and a part is a row of *steps* of
 * bounded width. From a piece in the text, the steps of its part are taken outwards, on all the
 * positions that they can reach at once, so nothing backtracks. An occurrence of the parts so far
 * then waits at the next gap, as a *partial site*.
 *
 * 6162{1-3}6364*6566 has two parts. The first has three steps: the bytes "ab", a gap, and "cd". In
 * "ab.cd....ef" its piece "ab" is found at 0 and the steps lead on to 5, so the partial site [0, 5)
 * waits at the `*`. The second part's piece "ef" is found at 9, and completes the site [0, 11).
 *
 * Each part has one row of pieces, so each costs one check for each time that it may occur. The
 * price is memory for the partial sites at bounded gaps. The syntax is that of ClamAV's manual.
 *
 *   signature.c           text -> steps and parts
 *   signature_pieces.c    a part -> its pieces
 *   signature_search.c    a piece in the text -> sites, by way of:
 *   signature_steps.c     where its part starts and ends
 *   signature_gaps.c      the partial sites that wait at a gap
 *   signature_padding.c   the parts that share a piece of padding */
#ifndef HR_WILDCARD_SIGNATURES_H
#define HR_WILDCARD_SIGNATURES_H

#include "wildcard/arrays.h"

#define HR_UNBOUNDED UINT64_MAX

enum {
    HR_FARTHEST_NEIGHBOUR = 32, /* ClamAV's bound on y in [x-y] */
    HR_SET_BYTES = 32           /* a bit for each byte value */
};

typedef enum {
    HR_STEP_BYTES,   /* bytes that equal values[first...] under masks[first...] */
    HR_STEP_SET,     /* one byte of the set at values[first] */
    HR_STEP_ANY_OF,  /* one of alternatives[first...] */
    HR_STEP_NONE_OF, /* as many bytes as each of those has, but none of them */
    HR_STEP_GAP,     /* any bytes */
    HR_STEP_BEHIND,  /* no bytes, but values[first] lies `near` to `far` bytes before them */
    HR_STEP_AHEAD    /* the same, after them */
} hr_step_kind;

typedef struct {
    uint8_t kind;
    bool or_edge; /* also matches no bytes, at either end of the text */
    uint8_t near, far;
    uint32_t min, max; /* its width */
    uint32_t first, count;
} hr_wild_step;

typedef struct {
    uint32_t first, length; /* in values and masks */
} hr_alternative;

typedef struct {
    uint32_t pattern;
    uint32_t first_step, end_step;
    uint32_t lead;    /* it starts at most this far before its piece */
    uint32_t gap;     /* before it, or HR_NONE in a pattern's first part */
    uint32_t placing; /* of its start, or HR_NONE for anywhere */
    uint32_t member;  /* its place in `padding_members`, or HR_NONE */
} hr_wild_part;

typedef struct {
    uint64_t min, max;
} hr_gap;

/* A start in [offset, offset + shift], where the offset may count back from the text's end. */
typedef struct {
    uint64_t offset, shift;
    bool from_end;
} hr_placing;

HR_INLINE bool hr_set_has(const uint8_t *set, unsigned byte)
{
    return set[byte / 8] >> byte % 8 & 1;
}

#endif
