/* Checks a part around one of its anchors. */
#ifndef HR_WILDCARD_CHECK_H
#define HR_WILDCARD_CHECK_H

#include "wildcard/wildcard.h"

/* The text around the anchors being checked. It reaches further than any check can, except at the
 * true ends of the text, and HR_WORD_PADDING bytes after it can be read. */
typedef struct {
    const uint8_t *bytes;
    int64_t length;
} hr_view;

/* The positions nearest + direction * i for which reached[i] is set, with i below `span`. Both
 * arrays have room for the wildcards' slack, plus one. */
typedef struct {
    int direction; /* 1 or -1 */
    int64_t nearest;
    uint32_t span;
    uint8_t *reached, *spare;
} hr_reach;

/* Takes `count` steps from position `from` in the reach's direction; backwards, `steps` points just
 * past the first one taken. False if they lead nowhere in the view. */
bool hr_take_steps(const hayrake_wildcards *wildcards, hr_view view, const hr_wild_step *steps,
                   uint32_t count, int64_t from, hr_reach *reach);

/* How many of a motif's bases the text lacks, or any number above `limit`. */
HR_INLINE uint32_t hr_count_mismatches(const uint8_t *bases, const uint8_t *masks, uint32_t length,
                                       uint32_t limit)
{
    const uint64_t ones = 0x0101010101010101;
    uint32_t mismatches = 0;
    for (uint32_t at = 0; at < length && mismatches <= limit; at += 8) {
        /* Adding 15 carries into bit 4 of each byte where a base is among those allowed. */
        uint64_t met = ((hr_load64(bases + at) & hr_load64(masks + at)) + 15 * ones) >> 4;
        mismatches += (uint32_t)((~met & ones & hr_byte_mask(length - at)) * ones >> 56);
    }
    return mismatches;
}

#endif
