/* One text on several threads. They answer the block primitive for a stretch each, and the calling
 * thread selects among the hits in order, so no mode, option or job has a second path. */
#ifndef HR_THREADS_TEXT_H
#define HR_THREADS_TEXT_H

#include "scan/block.h"
#include "search/threads.h"

/* Takes the hits of the starts [first, end), which count from `first`. */
typedef hayrake_status (*hr_on_hits)(void *context, hr_hits hits, uint64_t first, uint64_t end);

/* What each result of the pool must hold. */
size_t hr_stretch_result_bytes(const hr_automaton *automaton);

/* How much text to offer at a time, for the pool to pay. */
size_t hr_shared_text_bytes(const hr_pool *pool);

/* Whether a pool would gain on so many starts. */
bool hr_worth_sharing(const hr_automaton *automaton, size_t starts);

/* hr_scan_block for all the starts of `text`, however many. */
hayrake_status hr_scan_shared(hr_pool *pool, const hr_automaton *automaton, hr_block text,
                              hr_on_hits on_hits, void *context);

#endif
