/* Searches some rows of a batch on one thread. As many as can be are joined into one text (rows.h),
 * so that a short row costs no call of its own. */
#ifndef HR_ROW_SEARCH_H
#define HR_ROW_SEARCH_H

#include "search/rows.h"

/* A batch, and where its results go: exactly one of the last three is set. */
typedef struct {
    hayrake_batch batch;
    hayrake_mode mode;
    bool char_offsets;
    void *context;
    hayrake_on_row_matches on_matches;
    uint64_t *counts; /* these two start as zeros */
    bool *found;
} hr_batch_job;

/* Takes the rows [first, end), and leaves the workspace with a job that must not be fed. */
hayrake_status hr_search_rows(hr_position *at, const hr_batch_job *job, size_t first, size_t end);

#endif
