/* The stages of hr_build_automaton, in order. */
#ifndef HR_STAGES_H
#define HR_STAGES_H

#include "automaton/automaton.h"

/* Lists the ids by bytes, then id, and counts the states of their trie. */
bool hr_sort_keys(const hr_strings *keys, const hayrake_allocator *allocator, hr_numbers *order,
                  uint32_t *states);

/* Makes the units, levels and terminals. It leaves each state's parent in `failure`. */
hayrake_status hr_build_trie(hr_automaton *automaton, const hr_strings *keys, const uint32_t *order,
                             const hayrake_allocator *allocator);

/* Turns the parents into failure links, and sets the output links. */
void hr_link_states(hr_automaton *automaton);

/* Adds `choices` and `nesting` where following the chains would not be linear. */
bool hr_shorten_chains(hr_automaton *automaton, const hayrake_allocator *allocator);

/* Adds `lower_id_below`, if any state is. */
bool hr_mark_lower_ids(hr_automaton *automaton, const hr_strings *keys,
                       const hayrake_allocator *allocator);

/* Adds the transition table, if it is small. */
bool hr_expand_table(hr_automaton *automaton, const hayrake_allocator *allocator);

/* Moves the failure links into the units, if they fit. */
void hr_pack_links(hr_automaton *automaton, const hayrake_allocator *allocator);

#endif
