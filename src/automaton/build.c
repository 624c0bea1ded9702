#include "automaton/stages.h"

static void measure_keys(hr_automaton_shape *shape, const hr_strings *keys)
{
    uint32_t count = hr_string_count(keys);
    shape->shortest = count ? UINT32_MAX : 0;
    for (uint32_t id = 0; id < count; id++) {
        uint32_t length = hr_string_length(keys, id);
        shape->shortest = HR_MIN(shape->shortest, length);
        shape->longest = HR_MAX(shape->longest, length);
        uint8_t first = *hr_string(keys, id);
        shape->first_bytes[first / 128 * 16 + first % 16] |= (uint8_t)(1 << (first / 16 % 8));
    }
}

/* The stages that make the states and their links. */
static hayrake_status build_states(hr_automaton *automaton, const hayrake_allocator *allocator,
                                   bool *has_long_lists)
{
    hr_sorted_keys sorted = {0};
    hr_descents descents = {0};
    hr_tails tails = {0};
    size_t slots = 0;
    bool listed = hr_sort_keys(&automaton->keys, allocator, &sorted) &&
                  hr_make_terminals(automaton, sorted.at, allocator, &descents, &slots);
    hr_free_array(allocator, &sorted);
    hayrake_status status = listed ? hr_build_trie(automaton, &descents, slots, allocator, &tails)
                                   : HAYRAKE_ERROR_MEMORY;
    hr_free_array(allocator, &descents);
    if (status == HAYRAKE_OK && !hr_link_states(automaton, &tails, allocator, has_long_lists))
        status = HAYRAKE_ERROR_MEMORY;
    hr_free_array(allocator, &tails);
    return status;
}

hayrake_status hr_build_automaton(hr_automaton *automaton, const hr_strings *keys, hr_effort effort,
                                  const hayrake_allocator *allocator)
{
    automaton->keys = *keys;
    measure_keys(&automaton->shape, keys);
    bool has_long_lists = false;
    hayrake_status status = build_states(automaton, allocator, &has_long_lists);
    if (status != HAYRAKE_OK)
        return status;
    bool built =
        hr_pack_links(automaton, allocator) &&
        (automaton->shape.longest_chain < HR_LONG_CHAIN || hr_add_choices(automaton, allocator)) &&
        (!has_long_lists || hr_add_nesting(automaton, allocator)) &&
        hr_add_lower_ids(automaton, allocator) &&
        (effort == HR_QUICK || hr_add_table(automaton, allocator));
    return built ? HAYRAKE_OK : HAYRAKE_ERROR_MEMORY;
}
