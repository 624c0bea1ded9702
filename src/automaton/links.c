/* Failure and output links, and the tables that stand in for long chains of them. */
#include "automaton/stages.h"

enum {
    /* States linked together: enough to overlap their cache misses, few enough for the stack. */
    LINK_BATCH = 512,
    /* A run lists up to this many outputs at a position; past it, it pays for `nesting`. */
    MOST_LISTED_OUTPUTS = 24
};

/* Links the states of one level in [first, end) to their longest proper suffixes in the trie.
 * Every shallower link is already final. All of them take each step back together, with no branch
 * that depends on a load. */
static void link_failures(hr_automaton *automaton, hr_state first, hr_state end)
{
    hr_trie trie = hr_trie_of(automaton);
    const hr_unit *units = trie.units;
    uint32_t *failure = automaton->failure.at;
    hr_state unlinked[LINK_BATCH];
    hr_state fallbacks[LINK_BATCH];
    hr_state tried[LINK_BATCH];
    size_t count = 0;
    for (hr_state state = first; state < end; state++) {
        unlinked[count] = state;
        fallbacks[count] = failure[state]; /* still its parent */
        count += hr_is_state(automaton, state);
    }
    while (count > 0) {
        for (size_t i = 0; i < count; i++) {
            fallbacks[i] = failure[fallbacks[i]];
            __builtin_prefetch(&units[fallbacks[i]]);
        }
        for (size_t i = 0; i < count; i++) {
            tried[i] = hr_base(trie, fallbacks[i]) + hr_label(units[unlinked[i]]);
            __builtin_prefetch(&units[tried[i]]);
        }
        size_t left = 0;
        for (size_t i = 0; i < count; i++) {
            hr_state state = unlinked[i];
            hr_state fallback = fallbacks[i];
            uint32_t found = hr_label(units[tried[i]]) == hr_label(units[state]);
            failure[state] = tried[i] & -found;
            unlinked[left] = state;
            fallbacks[left] = fallback;
            left += !found & (fallback != HR_ROOT);
        }
        count = left;
    }
}

static void link_outputs(hr_automaton *automaton, hr_state first, hr_state end)
{
    hr_trie trie = hr_trie_of(automaton);
    hr_unit *units = automaton->units.at;
    for (hr_state state = first; state < end; state++) {
        uint32_t suffix = hr_output(trie, automaton->failure.at[state]);
        if (suffix == 0)
            continue;
        if (units[state] & HR_ACCEPTS)
            automaton->terminals.at[hr_output(trie, state)].suffix = suffix;
        else
            units[state] |= (hr_unit)suffix << HR_OUTPUT_SHIFT;
    }
}

void hr_link_states(hr_automaton *automaton)
{
    /* The parent of a state at depth 1 is the root, which is its failure link too. */
    for (uint32_t depth = 2; depth <= automaton->shape.longest; depth++) {
        hr_state level_end = automaton->levels.at[depth + 1];
        for (hr_state first = automaton->levels.at[depth], end; first < level_end; first = end) {
            end = first + HR_MIN(level_end - first, (uint32_t)LINK_BATCH);
            link_failures(automaton, first, end);
            link_outputs(automaton, first, end);
        }
    }
}

void hr_pack_links(hr_automaton *automaton, const hayrake_allocator *allocator)
{
    if (automaton->units.count > HR_PACKED_STATE_MASK ||
        automaton->terminals.count > HR_PACKED_OUTPUT_MASK)
        return;
    hr_unit *units = automaton->units.at;
    for (size_t slot = 0; slot < automaton->units.count; slot++) {
        hr_unit offset = units[slot] >> HR_OFFSET_SHIFT;
        units[slot] &= (UINT64_C(1) << HR_PACKED_FAILURE_SHIFT) - 1;
        units[slot] |= (hr_unit)automaton->failure.at[slot] << HR_PACKED_FAILURE_SHIFT |
                       offset << HR_PACKED_OFFSET_SHIFT;
    }
    hr_free_array(allocator, &automaton->failure);
}

static void tabulate_choices(hr_automaton *automaton)
{
    const hr_terminal *terminals = automaton->terminals.at;
    hr_choice *choices = automaton->choices.at;
    choices[0] = (hr_choice){0};
    for (uint32_t own = 1; own < automaton->terminals.count; own++) {
        uint32_t prefix = terminals[own].prefix;
        choices[own] = prefix ? choices[prefix] : (hr_choice){own, own, own};
        if (terminals[prefix].length < terminals[own].length)
            choices[own].longest = own;
        if (terminals[own].pattern < terminals[choices[own].first].pattern)
            choices[own].first = own;
    }
}

static void tabulate_nesting(hr_automaton *automaton)
{
    hr_trie trie = hr_trie_of(automaton);
    hr_nesting *nesting = automaton->nesting.at;
    for (hr_state parent = HR_ROOT; parent < automaton->units.count; parent++) {
        if (!hr_is_state(automaton, parent))
            continue;
        for (hr_state child = HR_ROOT;
             (child = hr_next_child(automaton, parent, child)) != HR_ROOT;) {
            hr_nesting fallback = nesting[hr_failure(automaton, child)];
            /* The parent's failure state lives on only as the parent of the child's. */
            hr_state behind = hr_failure(automaton, parent);
            bool closes = behind != HR_ROOT && nesting[behind].depth >= fallback.depth;
            nesting[child] =
                (hr_nesting){.depth = nesting[parent].depth + 1,
                             .longest = trie.units[child] & HR_ACCEPTS ? hr_output(trie, child)
                                                                       : nesting[parent].longest,
                             .first_closed = closes ? behind : HR_ROOT,
                             .next_closing = closes ? child : fallback.next_closing};
        }
    }
}

/* The most terminals on any chain of prefixes or of suffixes. `lengths` has one for each. */
static uint32_t longest_chain(const hr_automaton *automaton, bool of_suffixes, uint32_t *lengths)
{
    uint32_t longest = lengths[0] = 0;
    for (size_t own = 1; own < automaton->terminals.count; own++) {
        const hr_terminal *terminal = &automaton->terminals.at[own];
        lengths[own] = 1 + lengths[of_suffixes ? terminal->suffix : terminal->prefix];
        longest = HR_MAX(longest, lengths[own]);
    }
    return longest;
}

bool hr_shorten_chains(hr_automaton *automaton, const hayrake_allocator *allocator)
{
    hr_numbers lengths = {0};
    if (!HR_NEW(allocator, &lengths, automaton->terminals.count))
        return false;
    automaton->shape.longest_chain = longest_chain(automaton, false, lengths.at);
    uint32_t most_outputs = longest_chain(automaton, true, lengths.at);
    hr_free_array(allocator, &lengths);

    if (automaton->shape.longest_chain >= HR_LONG_CHAIN) {
        if (!HR_NEW(allocator, &automaton->choices, automaton->terminals.count))
            return false;
        tabulate_choices(automaton);
    }
    if (most_outputs > MOST_LISTED_OUTPUTS) {
        if (!HR_NEW_ZEROED(allocator, &automaton->nesting, automaton->units.count))
            return false;
        tabulate_nesting(automaton);
    }
    return true;
}

bool hr_mark_lower_ids(hr_automaton *automaton, const hr_strings *keys,
                       const hayrake_allocator *allocator)
{
    for (uint32_t own = 1; own < automaton->terminals.count; own++) {
        const hr_terminal *terminal = &automaton->terminals.at[own];
        if (terminal->prefix == 0 || hr_choose(automaton, HAYRAKE_FIRST, own) != own)
            continue;
        if (!automaton->lower_id_below.count &&
            !HR_NEW_ZEROED(allocator, &automaton->lower_id_below, automaton->units.count / 8 + 1))
            return false;
        const uint8_t *key = hr_string(keys, terminal->pattern);
        hr_state state = HR_ROOT;
        for (uint32_t depth = 1; depth < terminal->length; depth++) {
            state = hr_base(hr_trie_of(automaton), state) + *key++;
            automaton->lower_id_below.at[state / 8] |= (uint8_t)(1 << state % 8);
        }
    }
    return true;
}
