/* This folder owns the Aho-Corasick automaton of a set of keys: building it, and asking it about
 * prefixes. It knows bytes only. */
#ifndef HR_AUTOMATON_H
#define HR_AUTOMATON_H

#include "automaton/terminal.h"
#include "automaton/unit.h"

/* Strings end to end: string i is bytes[offsets[i], offsets[i + 1]). */
typedef struct {
    hr_bytes bytes; /* followed by HR_STRING_PADDING zeros, so that whole words can be loaded */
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

/* Lets a run learn the longest match at each start without listing the occurrences. The states on
 * a failure path are the starts still alive; a step closes those without a child for its byte. */
typedef struct {
    uint32_t depth;
    uint32_t longest;      /* the longest terminal that is a prefix of this state */
    hr_state first_closed; /* the first state that the step into this one closes behind it */
    hr_state
        next_closing; /* the nearest state that closes any, on the failure path from this one */
} hr_nesting;

/* A row of the transition table has an entry for each class of bytes, then the output link.
 * An entry is the index at which the next row begins, with a flag if that row has an output. */
#define HR_ROW_HAS_OUTPUT 1u

typedef struct {
    uint32_t states;
    uint32_t shortest, longest; /* key lengths; 0 for an empty set */
    uint32_t longest_chain;     /* the most terminals at one start */
    uint32_t has_equal_keys;
    uint32_t classes;
    uint8_t class_of[256];
    uint8_t
        first_bytes[32]; /* those that start a key: bit b / 16 % 8 of entry b / 128 * 16 + b % 16 */
} hr_automaton_shape;

typedef struct {
    hr_automaton_shape shape;
    hr_strings keys;         /* borrowed: whoever builds or loads the automaton keeps them alive */
    HR_ARRAY(hr_unit) units; /* level by level, then 256 vacant slots or more */
    hr_numbers levels;       /* the first slot of each depth, and the end of the last */
    hr_numbers failure;      /* empty if the units are packed */
    HR_ARRAY(hr_terminal) terminals;
    HR_ARRAY(hr_choice) choices;  /* by terminal; only if a chain of prefixes is long */
    HR_ARRAY(hr_nesting) nesting; /* by state; only if a list of outputs is long */
    hr_bytes lower_id_below; /* a bit a state: a key below it has a lower id than those above; or
                                empty */
    hr_numbers table;        /* only if it is small */
} hr_automaton;

/* A quick build leaves out what only speeds up the search; it is for a matcher that is soon
 * replaced. */
typedef enum { HR_THOROUGH, HR_QUICK } hr_effort;

/* Keys are non-empty and within the limits. After a failure the caller frees the arrays. */
hayrake_status hr_build_automaton(hr_automaton *automaton, const hr_strings *keys, hr_effort effort,
                                  const hayrake_allocator *allocator);

HR_INLINE hr_trie hr_trie_of(const hr_automaton *automaton)
{
    bool packed = automaton->failure.count == 0;
    return (hr_trie){automaton->units.at, packed ? HR_PACKED_OUTPUT_MASK : HR_OUTPUT_MASK,
                     packed ? HR_PACKED_OFFSET_SHIFT : HR_OFFSET_SHIFT};
}

HR_INLINE hr_state hr_failure(const hr_automaton *automaton, hr_state state)
{
    HR_COUNT_WORK(1);
    if (automaton->failure.count)
        return automaton->failure.at[state];
    return (hr_state)(automaton->units.at[state] >> HR_PACKED_FAILURE_SHIFT) & HR_PACKED_STATE_MASK;
}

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

/* Every state's number is below this. */
HR_INLINE size_t hr_state_limit(const hr_automaton *automaton)
{
    return automaton->units.count;
}

/* The child of `state` by `byte`, or HR_ROOT if there is none. */
HR_INLINE hr_state hr_state_child(const hr_automaton *automaton, hr_state state, uint8_t byte)
{
    return hr_child(hr_trie_of(automaton), state, byte);
}

/* The longest terminal that is a suffix of the state, or 0. */
HR_INLINE uint32_t hr_state_output(const hr_automaton *automaton, hr_state state)
{
    return hr_output(hr_trie_of(automaton), state);
}

HR_INLINE bool hr_state_is_leaf(const hr_automaton *automaton, hr_state state)
{
    return hr_is_leaf(hr_trie_of(automaton), state);
}

/* The classic step: the child by `byte` of the first state on the failure path that has one. */
HR_INLINE hr_state hr_step(const hr_automaton *automaton, hr_state state, uint8_t byte)
{
    hr_trie trie = hr_trie_of(automaton);
    for (;; state = hr_failure(automaton, state)) {
        hr_state child = hr_child(trie, state, byte);
        if (child != HR_ROOT || state == HR_ROOT)
            return child;
    }
}

HR_INLINE bool hr_is_state(const hr_automaton *automaton, hr_state slot)
{
    return slot == HR_ROOT || hr_label(automaton->units.at[slot]) != hr_vacant_label(slot);
}

/* Whether more text could change what mode `first` takes at the start that `state` stands for. */
HR_INLINE bool hr_has_lower_id_below(const hr_automaton *automaton, hr_state state)
{
    return automaton->lower_id_below.count &&
           (automaton->lower_id_below.at[state / 8] >> state % 8 & 1);
}

uint32_t hr_depth(const hr_automaton *automaton, hr_state state);

enum { HR_LONGEST_TAIL = 64 };

/* The length of the longest suffix of `tail` that begins a key. */
size_t hr_open_suffix(const hr_automaton *automaton, const uint8_t *tail, size_t length);

/* The child of `parent` that follows `child` in byte order, or HR_ROOT. HR_ROOT gives the first. */
hr_state hr_next_child(const hr_automaton *automaton, hr_state parent, hr_state child);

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
