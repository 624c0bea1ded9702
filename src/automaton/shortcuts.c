/* The optional tables that stand in for following a long chain of prefixes or failure path. */
#include "automaton/stages.h"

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

/* It also finds the length of the longest chain, which the terminals tell only if it is short. */
bool hr_add_choices(hr_automaton *automaton, const hayrake_allocator *allocator)
{
    hr_numbers lengths = {0};
    size_t count = automaton->terminals.count;
    if (!HR_NEW(allocator, &automaton->choices, count) || !HR_NEW(allocator, &lengths, count))
        return false;
    tabulate_choices(automaton);
    lengths.at[0] = 0;
    for (size_t own = 1; own < count; own++) {
        lengths.at[own] = 1 + lengths.at[automaton->terminals.at[own].prefix];
        automaton->shape.longest_chain = HR_MAX(automaton->shape.longest_chain, lengths.at[own]);
    }
    hr_free_array(allocator, &lengths);
    return true;
}

static hr_nesting nesting_of(const hr_automaton *automaton, hr_edge edge)
{
    const hr_nesting *nesting = automaton->nesting.at;
    hr_nesting fallback = nesting[hr_failure(automaton, edge.child)];
    /* The parent's failure state lives on only as the parent of the child's. */
    hr_state behind = hr_failure(automaton, edge.parent);
    bool closes = behind != HR_ROOT && nesting[behind].depth >= fallback.depth;
    uint32_t terminal = hr_state_terminal(automaton, edge.child);
    return (hr_nesting){.depth = nesting[edge.parent].depth + 1,
                        .failure = hr_failure(automaton, edge.child),
                        .longest = terminal ? terminal : nesting[edge.parent].longest,
                        .first_closed = closes ? behind : HR_ROOT,
                        .next_closing = closes ? edge.child : fallback.next_closing};
}

bool hr_add_nesting(hr_automaton *automaton, const hayrake_allocator *allocator)
{
    hr_edges edges = {0};
    if (!HR_NEW_ZEROED(allocator, &automaton->nesting, hr_state_limit(automaton)) ||
        !hr_list_edges(automaton, allocator, &edges))
        return false;
    for (size_t i = 1; i < edges.count; i++)
        automaton->nesting.at[edges.at[i].child] = nesting_of(automaton, edges.at[i]);
    hr_free_array(allocator, &edges);
    return true;
}

bool hr_add_lower_ids(hr_automaton *automaton, const hayrake_allocator *allocator)
{
    hr_bytes *bits = &automaton->lower_id_below;
    for (uint32_t own = 1; own < automaton->terminals.count; own++) {
        const hr_terminal *terminal = &automaton->terminals.at[own];
        if (terminal->prefix == 0 ||
            automaton->terminals.at[terminal->prefix].pattern < terminal->pattern ||
            hr_choose(automaton, HAYRAKE_FIRST, own) != own)
            continue;
        if (!bits->count && !HR_NEW_ZEROED(allocator, bits, automaton->units.count / 8 + 1))
            return false;
        const uint8_t *key = hr_string(&automaton->keys, terminal->pattern);
        hr_state state = HR_ROOT;
        for (uint32_t depth = 1;
             depth < terminal->length && !hr_is_head(automaton->units.at[state]); depth++) {
            state = hr_state_child(automaton, state, *key++);
            hr_set_bit(bits->at, state);
        }
    }
    return true;
}
