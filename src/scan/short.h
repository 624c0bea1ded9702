/* The hits of a short text, by the filter's tables and with no finder.
 *
 * A block's passes over lists hide cache misses and spare branches, but each costs a few dozen
 * cycles to start, and a line has nothing to spread them over. So this sifts, looks up
 * the few places that pass, and compares the suspects of all tiers together. It has no fallback: on
 * a text with many hits or near misses it gives up, and the caller takes a finder. */
#ifndef HR_SHORT_H
#define HR_SHORT_H

#include "scan/filter.h"

enum {
    HR_LONGEST_SHORT_TEXT = 2048 + 64,
    /* A text with more hits is better served by passes over lists. */
    HR_MOST_SHORT_HITS = 128
};

typedef struct {
    uint32_t count;
    bool may_grow; /* it has met the anchor of a key that the text's end may have cut short */
    uint32_t starts[HR_MOST_SHORT_HITS + 1], terminals[HR_MOST_SHORT_HITS + 1];
} hr_short_hits;

/* A text that is followed by HR_SHORT_MARGIN bytes, and by room for HR_OVERREAD. */
typedef struct {
    const uint8_t *bytes;
    uint32_t length;
    /* The anchors within so many of the first bytes are known to lead to no hit: an earlier scan
     * that ended there found none, and nothing that may grow. */
    uint32_t seen;
} hr_short_text;

/* Answers as hr_scan_block does for every start of the text, or gives up and returns false. The
 * filter has a tier. */
bool hr_scan_short(const hr_filter *filter, const hr_automaton *automaton,
                   const hr_kernels *kernels, hr_short_text text, hr_short_hits *hits);

#endif
