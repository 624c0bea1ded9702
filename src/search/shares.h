/* One text on several threads. They answer the block primitive for a share each, and the calling
 * thread selects among the hits in order, so no mode, option or job has a second path. */
#ifndef HR_SHARES_H
#define HR_SHARES_H

#include "search/position.h"

/* Takes the hits of the starts [first, end), which count from `first`. Returns whether to go on. */
typedef bool (*hr_on_hits)(void *context, hr_hits hits, uint64_t first, uint64_t end);

/* What each result of the pool must hold. */
size_t hr_share_result_bytes(const hr_automaton *automaton);

/* How much text to offer at a time, for the pool to pay. */
size_t hr_shared_text_bytes(const hr_pool *pool);

/* Whether a pool would gain on so many starts. */
bool hr_worth_sharing(const hr_automaton *automaton, size_t starts);

/* hr_scan_block of the base for all the starts of `text`, however many. The pool's threads each
 * have an hr_position. */
void hr_scan_shared(const hr_workspace *work, hr_block text, hr_on_hits on_hits, void *context);

#endif
