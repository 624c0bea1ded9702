/* One state of the trie, as a slot of the double array holds it (trie.c explains the array).
 *
 *   from the low end    8       1         27                                 28
 *   a key ends here     label   accepts   its terminal                       offset of its base
 *   else                label   0         has_tail, has_output, failure 25   the same, or its tail
 *
 * A slot that accepts has its failure link in its terminal. A slot that has a tail (tail.h) is a
 * *head*: it has no base, and its one child is the first state of that tail. */
#ifndef HR_UNIT_H
#define HR_UNIT_H

#include "base.h"

typedef uint32_t hr_state; /* a slot, or past the slots a state of a tail */
typedef uint64_t hr_unit;

enum {
    HR_ROOT = 0,
    HR_ACCEPTS = 1 << 8,
    HR_TERMINAL_SHIFT = 9,
    HR_TERMINAL_MASK = (1 << 27) - 1,
    HR_HAS_TAIL = 1 << 9,
    HR_HAS_OUTPUT = 1 << 10, /* a key is a suffix of the state */
    HR_FAILURE_SHIFT = 11,
    HR_FAILURE_MASK = (1 << 25) - 1,
    HR_OFFSET_SHIFT = 36,
    HR_OFFSET_MASK = (1 << 28) - 1,
    HR_OFFSET_BIAS = 256 /* a base may lie a little before its state */
};

HR_INLINE uint8_t hr_label(hr_unit unit)
{
    return (uint8_t)unit;
}

/* Of a unit that accepts. */
HR_INLINE uint32_t hr_unit_terminal(hr_unit unit)
{
    return (uint32_t)(unit >> HR_TERMINAL_SHIFT) & HR_TERMINAL_MASK;
}

HR_INLINE bool hr_is_head(hr_unit unit)
{
    return (unit & (HR_ACCEPTS | HR_HAS_TAIL)) == HR_HAS_TAIL;
}

/* The first segment of a head's tail. */
HR_INLINE uint32_t hr_first_segment(hr_unit head)
{
    return (uint32_t)(head >> HR_OFFSET_SHIFT);
}

/* Of a slot that is no head. */
HR_INLINE uint32_t hr_base(const hr_unit *units, hr_state slot)
{
    return slot + (uint32_t)(units[slot] >> HR_OFFSET_SHIFT) - HR_OFFSET_BIAS;
}

/* Two bases in every 256 belong to no state, so that a step needs no test but the label's: leaves
 * point at the first, and vacant slots are labelled as children of the second. */
enum { HR_BASE_PERIOD = 256, HR_LEAF_BASE = 0, HR_VACANT_BASE = 1 };

/* The root has no edge into it, and so is labelled like a vacant slot. */
HR_INLINE uint8_t hr_vacant_label(hr_state slot)
{
    return (uint8_t)(slot - HR_VACANT_BASE);
}

HR_INLINE bool hr_is_vacant(const hr_unit *units, hr_state slot)
{
    return (hr_label(units[slot]) == hr_vacant_label(slot)) & (slot != HR_ROOT);
}

#endif
