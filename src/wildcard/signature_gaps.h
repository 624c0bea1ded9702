/* The partial sites that wait at one long gap of a signature.
 *
 * When the part after the gap occurs, the site needs the leftmost origin from which the gap leads
 * there. That is a minimum over a sliding range, and is kept as such minima usually are: in a queue
 * whose values never fall, so the answer is at its front. With the gap {10-20} and partial sites
 * that end at 5 and 8, a start at 16 can use only the first, one at 20 both, and one at 27 only the
 * second; from then on the first is dropped. */
#ifndef HR_WILDCARD_SIGNATURE_GAPS_H
#define HR_WILDCARD_SIGNATURE_GAPS_H

#include "wildcard/signatures.h"

#define HR_NO_ORIGIN UINT64_MAX

/* The parts before the gap occur from `origin` to `end`. */
typedef struct {
    uint64_t end, origin;
} hr_partial;

/* Partial sites by end. Those before `first` are out of the gap's reach for good. Those before
 * `ready` are far enough back for any start to come, and their origins never fall. All zero is
 * empty. */
typedef struct {
    HR_ARRAY(hr_partial) partials;
    size_t first, ready;
} hr_waiting;

HR_INLINE bool hr_waiting_is_empty(const hr_waiting *waiting)
{
    return waiting->first == waiting->partials.count;
}

HR_INLINE void hr_waiting_clear(hr_waiting *waiting)
{
    waiting->partials.count = waiting->first = waiting->ready = 0;
}

/* Says that from now on the part after the gap starts at `earliest` or later. */
void hr_waiting_advance(hr_waiting *waiting, hr_gap gap, uint64_t earliest);

/* `partial` ends after the last `earliest`. False if memory runs out. */
bool hr_waiting_add(hr_waiting *waiting, hr_gap gap, hr_partial partial,
                    const hayrake_allocator *allocator);

/* The leftmost origin from which the gap leads to `start`, or HR_NO_ORIGIN. */
uint64_t hr_waiting_origin(const hr_waiting *waiting, hr_gap gap, uint64_t start);

#endif
