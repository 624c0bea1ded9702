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

hayrake_status hr_build_automaton(hr_automaton *automaton, const hr_strings *keys, hr_effort effort,
                                  const hayrake_allocator *allocator)
{
    automaton->keys = *keys;
    measure_keys(&automaton->shape, keys);
    hr_numbers order = {0};
    hayrake_status status = HAYRAKE_ERROR_MEMORY;
    if (hr_sort_keys(keys, allocator, &order, &automaton->shape.states))
        status = hr_build_trie(automaton, keys, order.at, allocator);
    hr_free_array(allocator, &order);
    if (status != HAYRAKE_OK)
        return status;
    hr_link_states(automaton);
    if (!hr_shorten_chains(automaton, allocator) ||
        !hr_mark_lower_ids(automaton, keys, allocator) ||
        (effort == HR_THOROUGH && !hr_expand_table(automaton, allocator)))
        return HAYRAKE_ERROR_MEMORY;
    /* Beside a table, the links take too little room to matter. */
    if (!automaton->table.count)
        hr_pack_links(automaton, allocator);
    return HAYRAKE_OK;
}
