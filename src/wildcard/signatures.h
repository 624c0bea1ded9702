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
 *   signature.c           text -> steps and parts, by way of:
 *   signature_offset.c    the offset before the body
 *   signature_parts.c     steps and gaps -> parts
 *   signature_tokens.c    numbers, ranges and messages
 *   signature_pieces.c    a part -> its pieces
 *   signature_search.c    a piece in the text -> sites, by way of:
 *   signature_steps.c     where its part starts and ends
 *   signature_placing.c   where an offset lets a site start
 *   signature_gaps.c      the partial sites that wait at a gap
 *   signature_padding.c   the parts that share a piece of padding */
#ifndef HR_WILDCARD_SIGNATURES_H
#define HR_WILDCARD_SIGNATURES_H

#include "wildcard/arrays.h"

#define HR_UNBOUNDED UINT64_MAX

enum {
    HR_FARTHEST_NEIGHBOUR = 32, /* ClamAV's bound on y in [x-y] */
    HR_SET_BYTES = 32,          /* a bit for each byte value */
    HR_ANY_CASE_MASK = 0xdf     /* under it a letter equals its capital */
};

typedef enum {
    HR_STEP_BYTES,   /* bytes that equal values[first...] under masks[first...] */
    HR_STEP_SET,     /* one byte of the set at values[first] */
    HR_STEP_ANY_OF,  /* one of alternatives[first...] */
    HR_STEP_NONE_OF, /* as many bytes as each of those has, but none of them */
    HR_STEP_GAP,     /* any bytes */
    HR_STEP_BEHIND,  /* no bytes, but values[first] lies `near` to `far` bytes before them */
    HR_STEP_AHEAD,   /* the same, after them */
    HR_STEP_START,   /* no bytes, but the hr_boundary `first` lies just before them */
    HR_STEP_END,     /* the same, just after them */
    HR_STEP_NO_END   /* no bytes, and that boundary does not follow them */
} hr_step_kind;

/* Either end of the text is each of these. */
typedef enum {
    HR_BEFORE_WORD,  /* (B) at the start of a section: one of ClamAV's few bytes */
    HR_AFTER_WORD,   /* (B) at its end: one of a few others */
    HR_LINE_END,     /* (L): LF or CRLF */
    HR_NO_ALNUM,     /* (W): a byte that is no letter or digit */
    HR_NO_WIDE_ALNUM /* (W) with the modifier w: anything but a letter or digit and a zero */
} hr_boundary;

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

/* What an offset is counted from. */
typedef enum {
    HR_FROM_START,
    HR_BEFORE_END,
    HR_AFTER_ENTRY,
    HR_BEFORE_ENTRY,
    HR_IN_SECTION, /* of a program; not of a signature */
    HR_IN_LAST_SECTION,
    HR_ALL_OF_SECTION
} hr_offset_base;

/* A site starts `offset` from its base, or up to `shift` bytes later. */
typedef struct {
    hr_offset_base base;
    uint64_t section, offset, shift;
} hr_placing;

/* Whether one byte is such a boundary. */
HR_INLINE bool hr_is_boundary(hr_boundary boundary, unsigned byte)
{
    switch (boundary) {
    case HR_BEFORE_WORD:
        return byte != 0 && strchr(" -./<@_", (int)byte);
    case HR_AFTER_WORD:
        return byte != 0 && strchr("\n\r \"'-/=>_", (int)byte);
    case HR_LINE_END:
        return byte == '\n';
    default:
        return byte - '0' >= 10 && (byte | 0x20) - 'a' >= 26;
    }
}

#endif
