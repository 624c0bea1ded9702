/* Adds what the parser has read to the wildcards: bytes to the *pool* of values and masks, steps to
 * the current part, and a new part after each long gap. */
#ifndef HR_WILDCARD_SIGNATURE_PARTS_H
#define HR_WILDCARD_SIGNATURE_PARTS_H

#include "wildcard/signature_tokens.h"

/* Adds an unset item to one of the wildcards' arrays. NULL if memory runs out. */
#define HR_ADD_ITEM(p, array)                                                                      \
    HR_EXTEND(&(p)->wildcards->options.allocator, &(p)->wildcards->array, 1)

HR_INLINE bool hr_allocated(hr_parser *p, bool success)
{
    if (!success)
        p->status = HAYRAKE_ERROR_MEMORY;
    return success;
}

/* Adds `count` zeroed values and masks. False if memory runs out. */
bool hr_extend_pool(hayrake_wildcards *wildcards, size_t count);

HR_INLINE uint32_t hr_pool_size(const hr_parser *p)
{
    return (uint32_t)p->wildcards->values.count;
}

/* `gap` and `placing` are as in hr_wild_part. */
bool hr_begin_part(hr_parser *p, uint32_t gap, uint32_t placing);

/* Gaps that follow each other are summed, and wait until a step or the end follows. */
void hr_widen_gap(hr_parser *p, hr_gap gap);
/* Makes the waiting gap a step, or the end of a part. */
bool hr_add_gap(hr_parser *p, bool last);

/* Each adds the waiting gap first. `set` has HR_SET_BYTES. */
bool hr_add_step(hr_parser *p, hr_wild_step step);
bool hr_add_set(hr_parser *p, const uint8_t *set, bool negated, bool or_edge);

/* After the last pattern: pads the pool, and sets `widest` and `slack`. */
hayrake_status hr_end_signatures(hayrake_wildcards *wildcards, hayrake_error *error);

#endif
