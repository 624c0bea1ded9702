/* The occurrences of a pattern's parts so far that wait at one of its long gaps. */
#ifndef HR_WILDCARD_CHAIN_H
#define HR_WILDCARD_CHAIN_H

#include "wildcard/wildcard.h"

#define HR_NO_ORIGIN UINT64_MAX

/* The parts before the gap occur from `origin` to `end`. */
typedef struct {
    uint64_t end, origin;
} hr_link;

/* Links by end. Those before `live` are out of the gap's reach for good. Those before `ripe` are
 * far enough back for any start to come, and their origins never fall. All zero is empty. */
typedef struct {
    HR_ARRAY(hr_link) links;
    size_t live, ripe;
} hr_chain;

HR_INLINE bool hr_chain_is_empty(const hr_chain *chain)
{
    return chain->live == chain->links.count;
}

HR_INLINE void hr_chain_clear(hr_chain *chain)
{
    chain->links.count = chain->live = chain->ripe = 0;
}

/* Says that from now on the part after the gap starts at `earliest` or later. */
void hr_chain_advance(hr_chain *chain, hr_gap gap, uint64_t earliest);

/* `link` ends after the last `earliest`. False if memory runs out. */
bool hr_chain_add(hr_chain *chain, hr_gap gap, hr_link link, const hayrake_allocator *allocator);

/* The leftmost origin from which the gap leads to `start`, or HR_NO_ORIGIN. */
uint64_t hr_chain_origin(const hr_chain *chain, hr_gap gap, uint64_t start);

#endif
