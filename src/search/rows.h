/* What the ways to search a batch's rows share: the job, the rows' offsets, and the gathering of
 * matches for the callback. */
#ifndef HR_ROWS_H
#define HR_ROWS_H

#include "automaton/automaton.h"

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

/* Matches for one call of the callback: its cost against the stack and the first cache. */
enum { HR_GATHERED_MATCHES = 512 };

typedef struct {
    hr_batch_job job;
    size_t row; /* the first to search, and then that of the last match */
    size_t gathered;
    hayrake_match matches[HR_GATHERED_MATCHES];
    uint64_t rows[HR_GATHERED_MATCHES];
} hr_row_search;

/* Returns whether the callback says to stop. */
HR_INLINE bool hr_flush_rows(hr_row_search *search)
{
    size_t count = search->gathered;
    search->gathered = 0;
    return count > 0 &&
           search->job.on_matches(search->matches, search->rows, count, search->job.context);
}

/* For a hit that starts `room` bytes before its row ends: the longest key that fits, or 0. */
HR_INLINE uint32_t hr_clip(const hr_terminal *terminals, uint32_t terminal, uint64_t room)
{
    while (HR_UNLIKELY(terminals[terminal].length > room))
        terminal = terminals[terminal].prefix;
    return terminal;
}

/* Whether that takes constant time. */
HR_INLINE bool hr_can_clip(const hr_automaton *automaton)
{
    return automaton->shape.longest_chain < HR_LONG_CHAIN;
}

#endif
