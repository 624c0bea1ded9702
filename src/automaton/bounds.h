/* Spares most states of the tails the work of being linked.
 *
 * A segment need only hold a bound for each suffix (tail.h). Take a state whose suffix is shorter
 * than a *window* of n bytes. Those of the next states are too, until a window that begins a key
 * ends at one; and if every key is longer than n, none of them has an output. A Bloom filter of the
 * keys' first windows shows that with one load for each state, where finding the link takes several
 * that depend on each other. */
#ifndef HR_BOUNDS_H
#define HR_BOUNDS_H

#include "automaton/stages.h"

typedef struct {
    uint32_t window; /* 0 if none would pay */
    uint32_t shift;
    uint64_t masks[2];
    hr_numbers cells;
} hr_first_windows;

/* The trie is complete, and `tails` as it left them. The caller frees the cells. */
bool hr_note_first_windows(hr_first_windows *bloom, const hr_automaton *automaton,
                           const hr_tails *tails, const hayrake_allocator *allocator);

/* For a tail whose link is less deep than the window. Gives bounds to its next states, up to its
 * end or to the first whose link is as deep as that, and moves on past them. */
void hr_bound_suffixes(hr_automaton *automaton, const hr_first_windows *bloom, hr_tail *tail);

#endif
