/* This folder owns patterns with classes, gaps and differences: signatures and DNA motifs.
 *
 * Both are found in two stages. Every occurrence of a pattern holds one of its *pieces*: literal
 * strings, which an ordinary matcher finds in one pass. Each piece that is found names a pattern
 * and a place, and the pattern is checked there. The motif GANTC has the pieces GAATC, GACTC, GAGTC
 * and GATTC; the signature 4d5a{-8}504500 has the piece 504500, and 4d5a is checked behind it.
 *
 * A file calls only those that are listed after it.
 *
 *   compile.c, scanner.c   the public functions
 *   signature*.c           see signatures.h
 *   motif*.c               see motifs.h
 *   pieces.c               positions of a pattern -> its pieces -> the matcher
 *   order.c                sites, put in order
 *   arrays.c               arrays that grow */
#ifndef HR_WILDCARD_H
#define HR_WILDCARD_H

#include "wildcard/motifs.h"
#include "wildcard/signatures.h"

enum { HR_LONGEST_PIECE = 24 };

/* Where a piece lies in its pattern: `offset` bytes after the start of a step of a part. For a
 * motif, `part` is its id and `step` is unused. If `part` is HR_NONE, the piece is the padding
 * whose number is `step`. */
typedef struct {
    uint32_t part, step, offset;
} hr_piece;

/* A part whose piece is *padding*: one byte repeated. All the parts with that piece share it. */
typedef struct {
    hr_piece piece;
    uint32_t padding;
} hr_padding_member;

struct hayrake_wildcards {
    hayrake_wildcard_options options;
    size_t pattern_count;
    hayrake_matcher *matcher;
    HR_ARRAY(hr_piece) pieces; /* by the matcher's ids */
    uint32_t widest;           /* no check reaches further from the start of its piece */

    hr_motifs motifs;

    /* Signatures. */
    HR_ARRAY(hr_wild_part) parts;
    HR_ARRAY(hr_wild_step) steps;
    HR_ARRAY(hr_alternative) alternatives;
    HR_ARRAY(hr_gap) gaps;
    HR_ARRAY(hr_placing) placings;
    HR_ARRAY(hr_padding_member) padding_members;
    uint32_t padding_count;
    hr_bytes values, masks;     /* of equal length */
    uint32_t slack;             /* the most by which a part's width varies */
    bool any_case;              /* some letter matches in either case, so all pieces do */
    uint32_t farthest_from_end; /* the largest offset from the end */
};

/* The text around the pieces being checked. It reaches further than any check can, except at the
 * true ends of the text. HR_TEXT_MARGIN bytes can be read on either side of it. */
typedef struct {
    const uint8_t *bytes;
    int64_t length;
    uint64_t offset; /* of `bytes` in the whole text */
    bool last;       /* it ends where the text does */
} hr_view;

enum { HR_TEXT_MARGIN = 4 * HAYRAKE_MAX_MISMATCHES + 64 };

#endif
