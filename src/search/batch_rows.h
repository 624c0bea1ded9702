/* A batch is many short texts in one buffer. batch_rows.c searches some of its rows on one thread,
 * and batch.c deals the rows out. */
#ifndef HR_BATCH_ROWS_H
#define HR_BATCH_ROWS_H

#include "search/position.h"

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

HR_INLINE uint64_t hr_row_start(const hayrake_batch *batch, size_t row)
{
    return (uint64_t)(batch->offsets32 ? batch->offsets32[row] : batch->offsets64[row]);
}

/* The row that holds the byte at `offset`, which is `from` or a later one. The time is logarithmic
 * in how much later. */
HR_INLINE size_t hr_row_at(const hayrake_batch *batch, size_t from, uint64_t offset)
{
    size_t step = 1;
    for (; step < batch->rows - from && hr_row_start(batch, from + step) <= offset; step *= 2)
        from += step;
    for (size_t left = HR_MIN(step, batch->rows - from); left > 1; left -= left / 2)
        from += hr_row_start(batch, from + left / 2) <= offset ? left / 2 : 0;
    return from;
}

/* Searches the rows [first, end). It leaves the workspace with a job that must not be fed. */
hayrake_status hr_search_rows(hr_position *at, const hr_batch_job *job, size_t first, size_t end);

#endif
