/* Finds the sites of a motif with insertions and deletions, near one place.
 *
 * Wherever a span of the text is within k edits of a motif, so are most of its neighbours. A span
 * is therefore reported only if it is a *local best*: no span with the same start or the same end
 * has fewer edits, or has as few and is longer. The rule reads the same from either end, so both
 * strands get the same sites. It keeps every exact site, and two sites never share a cell of the
 * table. */
#ifndef HR_WILDCARD_MOTIF_EDITS_H
#define HR_WILDCARD_MOTIF_EDITS_H

#include "wildcard/motifs.h"

enum { HR_MOST_SPANS = 2 * HAYRAKE_MAX_MISMATCHES + 1 };

typedef struct {
    const uint8_t *start, *end;
    uint32_t edits;
} hr_span;

/* Gives the spans of the core, of up to `most` edits, whose alignment anywhere has it in the place
 * where it would be if it started at `start`; perhaps a few others too. It reads up to
 * 3 * most + HR_LOAD_MARGIN bytes beside that place and its flanks. */
size_t hr_find_spans(const hr_flanked_motif *motif, const uint8_t *start, uint32_t most,
                     hr_span spans[HR_MOST_SPANS]);

#endif
