/* The methods among which block.c chooses. Each sets finder->hits for all of a block's starts. */
#ifndef HR_METHODS_H
#define HR_METHODS_H

#include "scan/finder.h"

/* The first two need the margin, and return their work in rough cycles;
 * once that passes the budget they give up, and their hits mean nothing. */
uint64_t hr_filter_block(hr_finder *finder, const hr_block *block, uint64_t budget);
uint64_t hr_walk_block(hr_finder *finder, const hr_block *block, uint64_t budget);
void hr_run_block(hr_finder *finder, const hr_block *block);

/* hr_walk_block for only the `count` ascending starts that lie in finder->hits.starts. */
uint64_t hr_walk_starts(hr_finder *finder, const hr_block *block, size_t count, uint64_t budget);

/* Answers for the block, which needs the margin and which it may shorten, unless marks are common.
 */
bool hr_skip_block(hr_finder *finder, hr_block *block);

#endif
