/* The rows of a batch, when several are searched as one text. Each hit is cut back to the end of
 * its row, and what looks around an occurrence sees only that row. No candidate then depends on
 * another row, so every mode selects as it would in each alone. With `ab` and `abc` as whole words:
 *
 *     rows "x ab" and "c"     the hit `abc` becomes `ab`, which ends a word since its row ends */
#ifndef HR_ROWS_H
#define HR_ROWS_H

#include "search/position.h"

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

/* A row, and its offsets in the text. */
struct hr_row_cursor {
    const hayrake_batch *batch;
    uint64_t origin; /* of the text in the batch's data */
    size_t row;
    uint64_t start, end; /* both 0 before the first move */
};

/* Moves forwards to the row that holds an offset of the text. Returns whether that is another. */
HR_INLINE bool hr_move_to_row(hr_row_cursor *rows, uint64_t offset)
{
    if (offset < rows->end)
        return false;
    rows->row = hr_row_at(rows->batch, rows->row, rows->origin + offset);
    rows->start = hr_row_start(rows->batch, rows->row) - rows->origin;
    rows->end = hr_row_start(rows->batch, rows->row + 1) - rows->origin;
    return true;
}

HR_INLINE const uint8_t *hr_rows_text(const hr_row_cursor *rows)
{
    return (const uint8_t *)rows->batch->data + rows->origin;
}

/* Makes `text` the cursor's row alone. */
HR_INLINE void hr_show_row(const hr_row_cursor *rows, hr_original *text)
{
    hr_original_take_whole(text, hr_rows_text(rows) + rows->start, rows->start, rows->end);
}

/* Gives each hit of a layer the longest key that ends within its row. Drops those that have none,
 * and for whole words most of those that have no candidate. The hits count from `offset`. */
void hr_clip_hits(const hr_position *at, const hr_layer *layer, hr_hits *hits, uint64_t offset);

/* Whether that takes constant time for each. */
HR_INLINE bool hr_can_clip(const hr_automaton *automaton)
{
    return automaton->shape.longest_chain < HR_LONG_CHAIN;
}

#endif
