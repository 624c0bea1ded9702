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

/* A distinct key on its way down through its slots, one level a pass. */
typedef struct {
    uint64_t bytes;     /* the next few */
    uint32_t offset;    /* of those after them, among the keys' bytes */
    uint32_t remaining; /* slots */
    hr_state state;
    uint32_t ending; /* HR_ENDS_IN_TAIL and the tail's first segment, or else the terminal */
} hr_descent;

typedef HR_ARRAY(hr_descent) hr_descents;

#define HR_ENDS_IN_TAIL 0x80000000u

/* The part of a tail that has no links yet. */
typedef struct {
    uint32_t offset; /* of its first label, among the keys' bytes */
    uint32_t place, remaining;
    hr_state link; /* that of the state before it; until the links are made, the head */
    uint32_t link_depth;
} hr_tail;

typedef HR_ARRAY(hr_tail) hr_tails;

/* Makes the terminals and the segments, lists the distinct keys in order, and counts their slots.
 */
bool hr_make_terminals(hr_automaton *automaton, const hr_sorted_key *sorted,
                       const hayrake_allocator *allocator, hr_descents *descents, size_t *slots);

/* Makes the units and the levels. For the next stage it leaves each slot's parent in `failure`, and
 * in a head's own field for that the first label of its tail. It uses up `descents`, and lists the
 * tails by the depth of their heads. */
hayrake_status hr_build_trie(hr_automaton *automaton, hr_descents *descents, size_t slots,
                             const hayrake_allocator *allocator, hr_tails *tails);

/* Makes the failure links, and uses up `tails`. Sets `*has_long_lists` if listing the outputs of
 * some state would take too many steps. */
bool hr_link_states(hr_automaton *automaton, hr_tails *tails, const hayrake_allocator *allocator,
                    bool *has_long_lists);

/* Moves the failure links into the units if they fit, and gives back the room left for growth. */
bool hr_pack_links(hr_automaton *automaton, const hayrake_allocator *allocator);

/* These add the optional arrays of the same names. The last two do so only if they are of use. */
bool hr_add_choices(hr_automaton *automaton, const hayrake_allocator *allocator);
bool hr_add_nesting(hr_automaton *automaton, const hayrake_allocator *allocator);
bool hr_add_lower_ids(hr_automaton *automaton, const hayrake_allocator *allocator);
bool hr_add_table(hr_automaton *automaton, const hayrake_allocator *allocator);

#endif
