/* The tallies of a counting job. */
#ifndef HR_COUNTS_H
#define HR_COUNTS_H

#include "search/workspace.h"

typedef struct {
    HR_ARRAY(uint64_t) by_index, by_terminal;
} hr_counts;

/* Makes and clears the tallies for a mode. If memory runs out they are as they were. */
bool hr_begin_counts(hr_counts *counts, const hr_workspace *work, hayrake_mode mode);

/* Points the workspace at those that its job and groups can use. */
void hr_lend_counts(const hr_counts *counts, hr_workspace *work);

/* hayrake_take_counts. */
void hr_take_counts(hr_counts *counts, const hr_workspace *work, uint64_t *by_id,
                    hayrake_totals *totals);

void hr_free_counts(hr_counts *counts, const hayrake_allocator *allocator);

#endif
