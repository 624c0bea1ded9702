/* This folder owns the Aho-Corasick automaton of a set of keys: building it, and asking it about
 * prefixes. It knows bytes only. */
#ifndef HR_AUTOMATON_H
#define HR_AUTOMATON_H

#include "automaton/tail.h"
#include "automaton/terminal.h"
#include "automaton/unit.h"

/* Strings end to end: string i is bytes[offsets[i], offsets[i + 1]). */
typedef struct {
    hr_bytes bytes; /* followed by HR_STRING_PADDING zeros, so that loads may reach past one */
    hr_numbers offsets;
} hr_strings;

enum { HR_STRING_PADDING = 16 };

HR_INLINE uint32_t hr_string_count(const hr_strings *strings)
{
    return strings->offsets.count ? (uint32_t)(strings->offsets.count - 1) : 0;
}

HR_INLINE const uint8_t *hr_string(const hr_strings *strings, uint32_t index)
{
    return strings->bytes.at + strings->offsets.at[index];
}

HR_INLINE uint32_t hr_string_length(const hr_strings *strings, uint32_t index)
{
    return strings->offsets.at[index + 1] - strings->offsets.at[index];
}

/* The terminal that each non-overlapping mode takes from a chain of prefixes. */
typedef struct {
    uint32_t longest, first, earliest;
} hr_choice;

/* Lets the run learn the longest key at each start without listing the occurrences; see run.c. */
typedef struct {
    uint32_t depth;
    hr_state failure;      /* here it is one load away for every state */
    uint32_t longest;      /* the longest terminal that is a prefix of this state */
    hr_state first_closed; /* the first state that the step into this one closes behind it */
    hr_state
        next_closing; /* the nearest state that closes any, on the failure path from this one */
} hr_nesting;

/* A row of the transition table has an entry for each class of bytes, then its longest output.
 * An entry is the index at which the next row begins, with a flag if that row has an output. */
#define HR_ROW_HAS_OUTPUT 1u

typedef struct {
    uint32_t states;
    uint32_t shortest, longest; /* key lengths; 0 for an empty set */
    uint32_t longest_chain;     /* the most terminals at one start */
    uint32_t has_equal_keys;
    uint32_t least_head; /* no head is less deep */
    uint32_t classes;
    uint8_t class_of[256];
    uint8_t
        first_bytes[32]; /* those that start a key: bit b / 16 % 8 of entry b / 128 * 16 + b % 16 */
} hr_automaton_shape;

typedef struct {
    hr_automaton_shape shape;
    hr_strings keys;         /* borrowed: whoever builds or loads the automaton keeps them alive */
    HR_ARRAY(hr_unit) units; /* level by level, then 256 vacant slots or more */
    hr_numbers levels; /* the first slot of each depth that has any, and the end of the last */
    HR_ARRAY(hr_terminal) terminals;
    HR_ARRAY(hr_segment) segments;
    hr_bytes tail_outputs; /* a bit for each place: a key is a suffix of that state */
    hr_numbers deep_links;
    hr_numbers failure; /* by slot; only if there are too many states for the units to name */
    HR_ARRAY(hr_choice) choices;  /* by terminal; only if a chain of prefixes is long */
    HR_ARRAY(hr_nesting) nesting; /* by state; only if a list of outputs is long */
    hr_bytes lower_id_below;      /* a bit a slot, if any has one: see hr_has_lower_id_below */
    /* Only if it is small. After its rows comes, for each terminal, the next shorter output. */
    hr_numbers table;
} hr_automaton;

/* A quick build leaves out what only speeds up the search; it is for a matcher that is soon
 * replaced. */
typedef enum { HR_THOROUGH, HR_QUICK } hr_effort;

/* Keys are non-empty and within the limits. After a failure the caller frees the arrays. */
hayrake_status hr_build_automaton(hr_automaton *automaton, const hr_strings *keys, hr_effort effort,
                                  const hayrake_allocator *allocator);

/* For a loop over the terminals that reads their keys, which lie in no useful order. */
HR_INLINE void hr_prefetch_key(const hr_automaton *automaton, const hr_strings *keys,
                               size_t terminal, size_t step)
{
    size_t distance = 8 * step;
    const hr_terminal *ahead = &automaton->terminals.at[terminal];
    if (terminal + 2 * distance < automaton->terminals.count) {
        __builtin_prefetch(&keys->offsets.at[ahead[2 * distance].pattern]);
        __builtin_prefetch(hr_string(keys, ahead[distance].pattern));
    }
}

HR_INLINE size_t hr_first_shorter_output(const hr_automaton *automaton)
{
    return automaton->table.count - automaton->terminals.count;
}

/* ---- Slots and tails ---- */

HR_INLINE bool hr_is_slot(const hr_automaton *automaton, hr_state state)
{
    return state < automaton->units.count;
}

HR_INLINE uint32_t hr_deepest_slot(const hr_automaton *automaton)
{
    return (uint32_t)automaton->levels.count - 2;
}

/* The place of a state that is no slot, and the reverse. */
HR_INLINE uint32_t hr_place_of(const hr_automaton *automaton, hr_state state)
{
    return state - (uint32_t)automaton->units.count;
}

HR_INLINE hr_state hr_state_at(const hr_automaton *automaton, uint32_t place)
{
    return place + (uint32_t)automaton->units.count;
}

/* The terminal whose tail holds the place. */
HR_INLINE const hr_terminal *hr_tail_key(const hr_automaton *automaton, uint32_t place)
{
    return &automaton->terminals.at[automaton->segments.at[place / HR_SEGMENT_PLACES].terminal];
}

/* Where the label of a place lies within its key. */
HR_INLINE const uint8_t *hr_label_at(const hr_automaton *automaton, uint32_t place)
{
    const hr_terminal *key = hr_tail_key(automaton, place);
    return hr_string(&automaton->keys, key->pattern + 1) - 1 - (key->last_place - place);
}

/* Lets a loop keep what it has read across a call. Counting work is a write. */
#ifdef NDEBUG
#define HR_READS_ONLY __attribute__((pure))
#else
#define HR_READS_ONLY
#endif

/* hr_state_child and hr_failure for a state of a tail. */
HR_READS_ONLY hr_state hr_child_in_tail(const hr_automaton *automaton, hr_state state,
                                        uint8_t byte);
HR_READS_ONLY hr_state hr_failure_in_tail(const hr_automaton *automaton, hr_state state);

/* ---- Any state ---- */

/* Every state's number is below this. */
HR_INLINE size_t hr_state_limit(const hr_automaton *automaton)
{
    return automaton->units.count + automaton->segments.count * HR_SEGMENT_PLACES;
}

/* The child of `state` by `byte`, or HR_ROOT if there is none. */
HR_INLINE hr_state hr_state_child(const hr_automaton *automaton, hr_state state, uint8_t byte)
{
    HR_COUNT_WORK(1);
    const hr_unit *units = automaton->units.at;
    if (HR_UNLIKELY(!hr_is_slot(automaton, state)))
        return hr_child_in_tail(automaton, state, byte);
    if (HR_UNLIKELY(hr_is_head(units[state]))) {
        uint32_t first = hr_first_segment(units[state]);
        uint32_t place = first * HR_SEGMENT_PLACES;
        bool is_child = automaton->segments.at[first].first_nibble == byte % 16 &&
                        *hr_label_at(automaton, place) == byte;
        return is_child ? hr_state_at(automaton, place) : HR_ROOT;
    }
    hr_state slot = hr_base(units, state) + byte;
    return hr_label(units[slot]) == byte ? slot : HR_ROOT;
}

HR_INLINE hr_state hr_failure(const hr_automaton *automaton, hr_state state)
{
    HR_COUNT_WORK(1);
    if (HR_UNLIKELY(!hr_is_slot(automaton, state)))
        return hr_failure_in_tail(automaton, state);
    if (automaton->failure.count)
        return automaton->failure.at[state];
    hr_unit unit = automaton->units.at[state];
    return unit & HR_ACCEPTS ? automaton->terminals.at[hr_unit_terminal(unit)].failure
                             : (hr_state)(unit >> HR_FAILURE_SHIFT) & HR_FAILURE_MASK;
}

/* The classic step: the child by `byte` of the first state on the failure path that has one. */
HR_INLINE hr_state hr_step(const hr_automaton *automaton, hr_state state, uint8_t byte)
{
    for (;; state = hr_failure(automaton, state)) {
        hr_state child = hr_state_child(automaton, state, byte);
        if (child != HR_ROOT || state == HR_ROOT)
            return child;
    }
}

/* The byte on the edge into a state other than the root. */
HR_INLINE uint8_t hr_state_label(const hr_automaton *automaton, hr_state state)
{
    return hr_is_slot(automaton, state) ? hr_label(automaton->units.at[state])
                                        : *hr_label_at(automaton, hr_place_of(automaton, state));
}

/* The last terminal of the keys that the state spells, or 0. */
HR_INLINE uint32_t hr_state_terminal(const hr_automaton *automaton, hr_state state)
{
    if (hr_is_slot(automaton, state)) {
        hr_unit unit = automaton->units.at[state];
        return unit & HR_ACCEPTS ? hr_unit_terminal(unit) : 0;
    }
    uint32_t place = hr_place_of(automaton, state);
    const hr_terminal *key = hr_tail_key(automaton, place);
    return key->last_place == place ? (uint32_t)(key - automaton->terminals.at) : 0;
}

/* Whether a key is a suffix of the state: it is then spelled by a state on the failure path. */
HR_INLINE bool hr_state_has_output(const hr_automaton *automaton, hr_state state)
{
    if (HR_UNLIKELY(!hr_is_slot(automaton, state)))
        return hr_bit(automaton->tail_outputs.at, hr_place_of(automaton, state));
    return automaton->units.at[state] & (HR_ACCEPTS | HR_HAS_OUTPUT);
}

HR_INLINE bool hr_state_is_leaf(const hr_automaton *automaton, hr_state state)
{
    if (!hr_is_slot(automaton, state))
        return hr_state_terminal(automaton, state) != 0;
    const hr_unit *units = automaton->units.at;
    return !hr_is_head(units[state]) && hr_base(units, state) % HR_BASE_PERIOD == HR_LEAF_BASE;
}

/* Whether a key below the state has a lower id than all above it, so that more text could change
 * what mode `first` takes at the start that the state stands for. */
bool hr_has_lower_id_below(const hr_automaton *automaton, hr_state state);

/* The state that the bytes lead to from `state`, or HR_ROOT if they leave the trie. */
hr_state hr_descend(const hr_automaton *automaton, hr_state state, const uint8_t *bytes,
                    size_t length);

uint32_t hr_depth(const hr_automaton *automaton, hr_state state);

enum { HR_LONGEST_SUFFIX = 64 };

/* The length of the longest suffix of the text that begins a key. */
size_t hr_open_suffix(const hr_automaton *automaton, const uint8_t *text, size_t length);

typedef struct {
    hr_state parent, child;
} hr_edge;

typedef HR_ARRAY(hr_edge) hr_edges;

/* Lists an edge from the root to itself, then all others, breadth first and in byte order. */
bool hr_list_edges(const hr_automaton *automaton, const hayrake_allocator *allocator,
                   hr_edges *edges);

/* ---- Keys ---- */

/* The terminal that a non-overlapping mode takes where `terminal` is the longest. */
HR_INLINE uint32_t hr_choose(const hr_automaton *automaton, hayrake_mode mode, uint32_t terminal)
{
    if (automaton->choices.count) {
        const hr_choice *choice = &automaton->choices.at[terminal];
        return mode == HAYRAKE_LONGEST ? choice->longest
               : mode == HAYRAKE_FIRST ? choice->first
                                       : choice->earliest;
    }
    const hr_terminal *terminals = automaton->terminals.at;
    uint32_t chosen = terminal;
    while ((terminal = terminals[terminal].prefix) != 0) {
        HR_COUNT_WORK(1);
        if (mode == HAYRAKE_LONGEST && terminals[terminal].length < terminals[chosen].length)
            break;
        if (mode != HAYRAKE_FIRST || terminals[terminal].pattern < terminals[chosen].pattern)
            chosen = terminal;
    }
    return chosen;
}

/* hayrake_lookup on folded bytes. It reports the ids of all keys. */
hayrake_status hr_lookup(const hr_automaton *automaton, const hayrake_allocator *allocator,
                         const uint8_t *key, size_t length, hayrake_relation relation,
                         hayrake_on_pattern on_key, void *context);

/* hayrake_visit_states, leaving out the ids from `id_limit` on. */
hayrake_status hr_visit_states(const hr_automaton *automaton, const hayrake_allocator *allocator,
                               uint32_t id_limit, hayrake_on_state on_state, void *context);

#endif
