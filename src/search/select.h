/* Turns hits into the matches of a mode, and hands them to the output.
 *
 * A hit is a start and the longest key there; the shorter ones are its chain of prefixes. Hits come
 * in order of start, so each mode needs to remember very little (hr_selection). With `he`, `hers`
 * and `er` on "hers" the hits are 0: `hers` and 1: `er`:
 *
 *     all        lists each chain, shortest first: `he`, `hers`, `er`
 *     longest    takes `hers`, and resumes at 4, past the other hit
 *     first      takes the lowest id on the chain, `he`, and resumes at 2
 *     earliest   keeps `he` pending, sees that `er` ends later, and delivers `he` when the starts
 *                reach 2
 *
 * Invariant: when a start is selected, every earlier one has been. The one exception is in a stream
 * in mode `earliest`, which may look at an open start again.
 *
 * There are two ways, which give the same matches. One start at a time serves every case. Whole
 * lists (listing.h) are several times faster, and take the hits of the base wherever folding has
 * raised no doubt and the added layer has none. */
#ifndef HR_SELECT_H
#define HR_SELECT_H

#include "search/candidates.h"

/* The first hit from hits[low] on that does not start before `start`. */
HR_INLINE size_t hr_first_hit_from(hr_hits hits, size_t low, uint32_t start)
{
    for (size_t left = hits.count - low; left > 0;) {
        size_t half = (left + 1) / 2;
        low += hits.starts[low + half - 1] < start ? half : 0;
        left -= half;
    }
    return low;
}

/* Takes each layer's hits of the starts from `offset` on, and may change them. If more text must
 * decide on one it stops there: it sets stream.next to that start, and stream.stalled. */
hayrake_status hr_select(hr_position *at, hr_hits base, hr_hits added, uint64_t offset);

/* Mode `all`: delivers what has matched so far at a start where more may yet match. */
hayrake_status hr_select_so_far(hr_position *at, uint64_t start, hr_terminals longest);

/* Mode `first`: if the key with the lowest id on a layer's chain is a candidate, it delivers that
 * and sets `*taken`. The caller knows that no other key can come first at that start. */
hayrake_status hr_select_lowest(hr_position *at, uint64_t start, size_t layer, uint32_t terminal,
                                bool *taken);

/* Delivers the pending match: call it when no hit still to come can end before that one. */
hayrake_status hr_select_pending(hr_position *at);

#endif
