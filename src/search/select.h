/* Turns hits into the matches of a mode, and hands them on. */
#ifndef HR_SELECT_H
#define HR_SELECT_H

#include "search/refine.h"

typedef struct {
    const hr_automaton *automaton;
    const hr_kernels *kernels;
    hayrake_mode mode;
    hayrake_on_matches on_matches;
    void *context;
    uint64_t *tally;     /* if set, hits are only counted here, by terminal */
    hr_refiner *refiner; /* if set, only some occurrences are candidates */
    bool covers;         /* `longest` reports every start, overlapping or not */

    uint64_t resume;       /* no later match starts before this */
    hayrake_match pending; /* `earliest`: the best so far, if it has a length */
    hayrake_match partial; /* `all`: a start whose matches are delivered up to this length */

    hayrake_match *batch;
    hr_occurrences occurrences; /* `all`: what is to fill the batch */
    hr_bytes memory;
} hr_selector;

bool hr_selector_init(hr_selector *selector, const hayrake_matcher *matcher);
void hr_selector_free(hr_selector *selector, const hayrake_allocator *allocator);

HR_INLINE void hr_selector_reset(hr_selector *selector)
{
    selector->resume = 0;
    selector->pending.length = selector->partial.length = 0;
}

/* Takes the hits of a block that begins at `offset`, and may change them. Blocks come in order,
 * but mode `all` may see a start again after hr_select_so_far. */
hayrake_status hr_select(hr_selector *selector, hr_hits hits, uint64_t offset);

/* Mode `all`: delivers what has matched so far at a start where more may yet match. */
hayrake_status hr_select_so_far(hr_selector *selector, uint32_t terminal, uint64_t start);

/* Delivers the pending match: call it when no hit still to come can end before that one. */
hayrake_status hr_select_pending(hr_selector *selector);

#endif
