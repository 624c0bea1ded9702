/* The stages of hr_build_automaton, in order. */
#ifndef HR_STAGES_H
#define HR_STAGES_H

#include "automaton/automaton.h"

typedef struct {
    uint32_t id;
    uint32_t shared; /* how many bytes it begins with that the key before it does too */
} hr_sorted_key;

typedef HR_ARRAY(hr_sorted_key) hr_sorted_keys;

/* Lists the keys by bytes, then id. One more entry follows them, which shares nothing. */
bool hr_sort_keys(const hr_strings *keys, const hayrake_allocator *allocator,
                  hr_sorted_keys *sorted);

/* A distinct key on its way down, one level a pass: first through its slots, then its tail. */
typedef struct {
    uint64_t bytes;     /* the next few */
    uint32_t offset;    /* of those after them, among the keys' bytes */
    uint32_t remaining; /* slots, or states of the tail */
    hr_state state;     /* in the tail, the failure link of its last state instead */
    union {
        uint32_t ending; /* HR_ENDS_IN_TAIL and the tail's first segment, or else the terminal */
        uint32_t place;  /* the next one of the tail */
    };
} hr_descent;

typedef HR_ARRAY(hr_descent) hr_descents;

#define HR_ENDS_IN_TAIL 0x80000000u

/* Refills their bytes, which lie in no useful order. */
HR_INLINE void hr_read_next_bytes(hr_descent *descents, size_t count, const hr_strings *keys)
{
    const size_t prefetch_distance = 16;
    for (size_t i = 0; i < count; i++) {
        if (i + prefetch_distance < count)
            __builtin_prefetch(keys->bytes.at + descents[i + prefetch_distance].offset);
        descents[i].bytes = hr_load64(keys->bytes.at + descents[i].offset);
        descents[i].offset += sizeof descents[i].bytes;
    }
}

/* Makes the terminals and the segments, lists the distinct keys in order, and counts their slots.
 */
bool hr_make_terminals(hr_automaton *automaton, const hr_sorted_key *sorted,
                       const hayrake_allocator *allocator, hr_descents *descents, size_t *slots);

/* Makes the units and the levels, and leaves each slot's parent in `failure`. It uses up
 * `descents`, and lists in `tails` the keys that have one, each at its head, by the depth of that.
 */
hayrake_status hr_build_trie(hr_automaton *automaton, hr_descents *descents, size_t slots,
                             const hayrake_allocator *allocator, hr_descents *tails);

/* Makes the failure links, and uses up `tails`. Sets `*has_long_lists` if listing the outputs of
 * some state would take too many steps. */
bool hr_link_states(hr_automaton *automaton, hr_descents *tails, const hayrake_allocator *allocator,
                    bool *has_long_lists);

/* Moves the failure links into the units if they fit, and gives back the room left for growth. */
bool hr_pack_links(hr_automaton *automaton, const hayrake_allocator *allocator);

/* These add the optional arrays of the same names. The last two do so only if they are of use. */
bool hr_add_choices(hr_automaton *automaton, const hayrake_allocator *allocator);
bool hr_add_nesting(hr_automaton *automaton, const hayrake_allocator *allocator);
bool hr_add_lower_ids(hr_automaton *automaton, const hayrake_allocator *allocator);
bool hr_add_table(hr_automaton *automaton, const hayrake_allocator *allocator);

#endif
