/* One state of the trie, as a slot of the double array holds it.
 *
 * The child of a state by byte b lies in slot base + b, and is real if that slot's label is b: no
 * two states with children share a base. Bases are relative to their slot, so 28 bits serve any
 * size. A smaller trie needs fewer, and can be *packed*: its units then hold the failure links too.
 *
 *   from the low end   label   accepts   output   failure   offset
 *   as built               8         1       27         -       28
 *   packed                 8         1       17        19       19 */
#ifndef HR_UNIT_H
#define HR_UNIT_H

#include "base.h"

typedef uint32_t hr_state; /* a slot */
typedef uint64_t hr_unit;

enum {
    HR_ROOT = 0,
    HR_ACCEPTS = 1 << 8,
    HR_OUTPUT_SHIFT = 9,
    HR_OUTPUT_MASK = (1 << 27) - 1,
    HR_OFFSET_SHIFT = 36,
    HR_OFFSET_MASK = (1 << 28) - 1,
    HR_OFFSET_BIAS = 256 /* a base may lie a little before its state */
};

enum {
    HR_PACKED_OUTPUT_MASK = (1 << 17) - 1,
    HR_PACKED_FAILURE_SHIFT = 26,
    HR_PACKED_STATE_MASK = (1 << 19) - 1,
    HR_PACKED_OFFSET_SHIFT = 45
};

/* The units, and where their fields lie. */
typedef struct {
    const hr_unit *units;
    uint32_t output_mask, offset_shift;
} hr_trie;

HR_INLINE uint8_t hr_label(hr_unit unit)
{
    return (uint8_t)unit;
}

/* The output link: the longest terminal that is a suffix of the state, or 0. In a state that
 * accepts, that is its own. */
HR_INLINE uint32_t hr_output(hr_trie trie, hr_state state)
{
    return (uint32_t)(trie.units[state] >> HR_OUTPUT_SHIFT) & trie.output_mask;
}

HR_INLINE uint32_t hr_base(hr_trie trie, hr_state state)
{
    return state + (uint32_t)(trie.units[state] >> trie.offset_shift) - HR_OFFSET_BIAS;
}

/* Two bases in every 256 belong to no state, so that a step needs no test but the label's: leaves
 * point at the first, and vacant slots are labelled as children of the second. */
enum { HR_BASE_PERIOD = 256, HR_LEAF_BASE = 0, HR_VACANT_BASE = 1 };

HR_INLINE bool hr_is_leaf(hr_trie trie, hr_state state)
{
    return hr_base(trie, state) % HR_BASE_PERIOD == HR_LEAF_BASE;
}

/* The root has no edge into it, and so is labelled like a vacant slot. */
HR_INLINE uint8_t hr_vacant_label(hr_state slot)
{
    return (uint8_t)(slot - HR_VACANT_BASE);
}

/* The child of `state` by `byte`, or HR_ROOT if there is none. */
HR_INLINE hr_state hr_child(hr_trie trie, hr_state state, uint8_t byte)
{
    HR_COUNT_WORK(1);
    hr_state slot = hr_base(trie, state) + byte;
    return hr_label(trie.units[slot]) == byte ? slot : HR_ROOT;
}

#endif
