/* The accessors that are too long or too seldom needed to be inlined. */
#include "automaton/automaton.h"

hr_state hr_child_in_tail(const hr_automaton *automaton, hr_state state, uint8_t byte)
{
    uint32_t place = hr_place_of(automaton, state);
    bool goes_on = hr_tail_key(automaton, place)->last_place > place &&
                   hr_label_at(automaton, place)[1] == byte;
    return goes_on ? state + 1 : HR_ROOT;
}

bool hr_has_lower_id_below(const hr_automaton *automaton, hr_state state)
{
    if (automaton->lower_id_below.count == 0)
        return false;
    if (hr_is_slot(automaton, state))
        return hr_bit(automaton->lower_id_below.at, state);
    const hr_terminal *terminals = automaton->terminals.at;
    const hr_terminal *key = hr_tail_key(automaton, hr_place_of(automaton, state));
    const hr_terminal *first =
        &terminals[hr_choose(automaton, HAYRAKE_FIRST, (uint32_t)(key - terminals))];
    return first->length == key->length && first->prefix != 0 &&
           !hr_state_is_leaf(automaton, state);
}

hr_state hr_descend(const hr_automaton *automaton, hr_state state, const uint8_t *bytes,
                    size_t length)
{
    for (size_t at = 0; at < length; at++)
        if ((state = hr_state_child(automaton, state, bytes[at])) == HR_ROOT)
            break;
    return state;
}

hr_state hr_failure_in_tail(const hr_automaton *automaton, hr_state state)
{
    uint32_t place = hr_place_of(automaton, state);
    uint32_t within = place % HR_SEGMENT_PLACES;
    hr_segment segment = automaton->segments.at[place / HR_SEGMENT_PLACES];
    uint32_t length = segment.suffixes >> 4 * within & 15;
    if (segment.is_deep) {
        hr_state link = automaton->deep_links.at[segment.suffixes + within];
        if (link < HR_BOUND_ONLY)
            return link;
        length = link - HR_BOUND_ONLY;
    }
    const uint8_t *end = hr_label_at(automaton, place) + 1;
    length = HR_MIN(length, hr_depth(automaton, state) - 1);
    hr_state link = HR_ROOT;
    for (; length > 0 && link == HR_ROOT; length--)
        link = hr_descend(automaton, HR_ROOT, end - length, length);
    return link;
}

uint32_t hr_depth(const hr_automaton *automaton, hr_state state)
{
    if (!hr_is_slot(automaton, state)) {
        const hr_terminal *key = hr_tail_key(automaton, hr_place_of(automaton, state));
        return key->length - (key->last_place - hr_place_of(automaton, state));
    }
    uint32_t depth = 0;
    for (uint32_t left = hr_deepest_slot(automaton) + 1; left > 1; left -= left / 2)
        depth += automaton->levels.at[depth + left / 2] <= state ? left / 2 : 0;
    return depth;
}
