/* Takes the steps of a part outwards from one of its pieces.
 *
 * A step of varying width leads from one position to several, so the steps work on a set of them, a
 * *reach*. From position 2, the gap {1-3} reaches 3, 4 and 5; the bytes "cd" then keep those where
 * the text has them, and move them on by two. Each step thus looks at each position once. */
#ifndef HR_WILDCARD_SIGNATURE_STEPS_H
#define HR_WILDCARD_SIGNATURE_STEPS_H

#include "wildcard/wildcard.h"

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

#endif
