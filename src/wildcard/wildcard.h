/* Patterns with classes, gaps and mismatches.
 *
 * A pattern is a chain of *parts* with long gaps between them, and a part is a row of *steps* of
 * bounded width. Every occurrence of a part holds one of its *anchors*: literal strings, which an
 * ordinary matcher finds. From there the steps are checked outwards, on all the positions that they
 * can reach at once, so nothing backtracks. An occurrence of one part leaves a *link* for the next.
 *
 *   signature.c, motif.c   text -> steps and parts
 *   anchor.c               a part -> its anchors
 *   check.c                an anchor in the text -> where its part starts and ends
 *   chain.c                the links that wait at a gap
 *   runs.c                 the parts that share an anchor of padding
 *   order.c                sites, put in order
 *   search.c               the stream that joins them */
#ifndef HR_WILDCARD_H
#define HR_WILDCARD_H

#include "base.h"
#include "hayrake.h"

#define HR_UNBOUNDED UINT64_MAX

enum {
    HR_LONGEST_ANCHOR = 24,
    HR_FARTHEST_NEIGHBOUR = 32, /* ClamAV's bound on y in [x-y] */
    HR_SET_BYTES = 32,          /* a bit for each byte value */
    HR_WORD_PADDING = 8         /* after anything that is read a word at a time */
};

/* Motifs and their texts hold one bit for each base, so that a class is a mask. */
enum { HR_A = 1, HR_C = 2, HR_G = 4, HR_T = 8, HR_NO_BASE = 16 };

typedef enum {
    HR_STEP_BYTES,   /* bytes that equal values[first...] under masks[first...] */
    HR_STEP_BASES,   /* bases that are among masks[first...] */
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
    uint32_t lead;    /* it starts at most this far before its anchor */
    uint32_t gap;     /* before it, or HR_NONE in a pattern's first part */
    uint32_t placing; /* of its start, or HR_NONE for anywhere */
    uint32_t member;  /* its place in `run_members`, or HR_NONE */
} hr_wild_part;

#define HR_NONE UINT32_MAX

typedef struct {
    uint64_t min, max;
} hr_gap;

/* A start in [offset, offset + shift], where the offset may count back from the text's end. */
typedef struct {
    uint64_t offset, shift;
    bool from_end;
} hr_placing;

/* The matcher's pattern of the same id lies `offset` bytes after the start of `step`. If `part`
 * is HR_NONE, the pattern is the run whose number is `step`. */
typedef struct {
    uint32_t part, step, offset;
} hr_wild_anchor;

/* A part whose anchor is a *run*: one byte repeated. All the parts with that anchor share it. */
typedef struct {
    hr_wild_anchor anchor;
    uint32_t run;
} hr_run_member;

struct hayrake_wildcards {
    hayrake_wildcard_options options;
    size_t pattern_count;
    hayrake_matcher *matcher;
    HR_ARRAY(hr_wild_anchor) anchors;
    HR_ARRAY(hr_run_member) run_members;
    uint32_t run_count;
    HR_ARRAY(hr_wild_part) parts;
    HR_ARRAY(hr_wild_step) steps;
    HR_ARRAY(hr_alternative) alternatives;
    HR_ARRAY(hr_gap) gaps;
    HR_ARRAY(hr_placing) placings;
    hr_bytes values, masks; /* of equal length */
    uint32_t widest;        /* the most bytes that a part spans */
    uint32_t slack;         /* the most by which a part's width varies */
    uint32_t tail;          /* the largest offset from the end */
};

/* Adds `extra` unset items to any HR_ARRAY, whose room grows geometrically, and gives the first of
 * them. NULL if memory runs out, or if their indices would not fit 32 bits. */
#define HR_EXTEND(allocator, array, extra)                                                         \
    ((__typeof__((array)->at))hr_extend_array(allocator, array, extra, sizeof *(array)->at))
void *hr_extend_array(const hayrake_allocator *allocator, void *array, size_t extra,
                      size_t item_size);

/* Adds `count` zeroed values and masks. */
bool hr_extend_pool(hayrake_wildcards *wildcards, size_t count);

HR_INLINE bool hr_set_has(const uint8_t *set, unsigned byte)
{
    return set[byte / 8] >> byte % 8 & 1;
}

/* Each adds a pattern's parts. HAYRAKE_ERROR_MEMORY is left for the caller to describe. */
hayrake_status hr_parse_signature(hayrake_wildcards *wildcards, uint32_t pattern, const char *text,
                                  size_t length, hayrake_error *error);
hayrake_status hr_parse_motif(hayrake_wildcards *wildcards, uint32_t pattern, const char *text,
                              size_t length, hayrake_error *error);

/* Turns letters into HR_A ... HR_NO_BASE. */
void hr_encode_bases(uint8_t *restrict bases, const uint8_t *restrict letters, size_t length);

/* Chooses the anchors of every part, and builds the matcher. */
hayrake_status hr_build_anchors(hayrake_wildcards *wildcards, hayrake_error *error);

#endif
