/* The hits of a short text, with no finder. */
#ifndef HR_SHORT_H
#define HR_SHORT_H

#include "scan/filter.h"

enum {
    /* It may load this many bytes past the text, which must have been written. */
    HR_SHORT_MARGIN = 96,
    /* A text with more hits is better served by passes over lists. */
    HR_MOST_SHORT_HITS = 64
};

typedef struct {
    uint32_t count;
    uint32_t starts[HR_MOST_SHORT_HITS + 1], terminals[HR_MOST_SHORT_HITS + 1];
} hr_short_hits;

/* Answers as hr_scan_block does for every start of the text, or gives up and returns false. The
 * filter goes first. */
bool hr_scan_short(const hr_filter *filter, const uint8_t *keys, const hr_kernels *kernels,
                   const uint8_t *text, size_t length, hr_short_hits *hits);

#endif
