#include "scan/finder.h"

/* Carves the arrays out of `memory`, and returns their size; with NULL it only measures. */
static size_t lay_out(hr_finder *finder, uint32_t *const *shared_lists, uint8_t *memory)
{
    size_t list_size =
        (finder->capacity + HR_MOST_REACH + (size_t)2 * HR_OVERWRITE) * sizeof(uint32_t);
    size_t used = 0;
    finder->terminal_at = hr_carve(memory, &used, list_size);
    finder->has_terminal = hr_carve(memory, &used, finder->capacity / 8 + 8);
    finder->padded =
        hr_carve(memory, &used,
                 HR_MIN(finder->capacity, (size_t)HR_PADDED_STARTS) + (size_t)2 * HR_BLOCK_MARGIN);
    if (memory)
        memset(memory, 0, used);
    finder->hits.starts = hr_carve(memory, &used, list_size);
    finder->hits.terminals = hr_carve(memory, &used, list_size);
    for (size_t i = 0; i < HR_COUNT_OF(finder->lists); i++)
        finder->lists[i] = shared_lists ? shared_lists[i] : hr_carve(memory, &used, list_size);
    finder->run.ring = hr_carve(memory, &used, (finder->run.ring_mask + 1) * sizeof(uint32_t));
    return used;
}

bool hr_finder_init(hr_finder *finder, hr_tables tables, hayrake_method method, size_t capacity,
                    size_t longest_text)
{
    const hr_automaton *automaton = tables.automaton;
    const hr_strings *keys = &automaton->keys;
    size_t span = HR_MIN(capacity + automaton->shape.longest, longest_text);
    *finder = (hr_finder){
        .automaton = automaton,
        .filter = tables.filter,
        .keys = keys->bytes.at,
        .best_kernels = tables.kernels,
        .capacity = HR_MIN(capacity, HR_MAX(longest_text, 1)),
        .run = {.first = UINT64_MAX, .ring_mask = ((size_t)1 << hr_ceil_log2(span)) - 1},
        .skipping = {.pace = tables.filter->shape.pace,
                     .next_try = method || !tables.filter->shape.marks.count ? UINT64_MAX : 0},
        .contest = {.planned = hr_first_method(tables.filter),
                    .current = method ? method : hr_first_method(tables.filter),
                    .forced = method != HAYRAKE_METHOD_AUTO,
                    .next_try = {0, HR_SHORT_WAIT, HR_SHORT_WAIT, HR_SHORT_WAIT}}};
    if (method == HAYRAKE_METHOD_FILTER && tables.filter->shape.tier_count == 0) {
        if (!HR_NEW_ZEROED(tables.allocator, &finder->own_filter, 1))
            return false;
        finder->filter = finder->own_filter.at;
        hr_plan_filter(&finder->own_filter.at->shape, automaton, HR_THOROUGH);
        if (!hr_build_filter(finder->own_filter.at, automaton, HR_THOROUGH, tables.allocator))
            return false;
    }
    if (!HR_NEW(tables.allocator, &finder->memory, lay_out(finder, tables.shared_lists, NULL)))
        return false;
    lay_out(finder, tables.shared_lists, finder->memory.at);
    return true;
}

void hr_finder_free(hr_finder *finder, const hayrake_allocator *allocator)
{
    if (finder->own_filter.at)
        hr_free_filter(finder->own_filter.at, allocator);
    hr_free_array(allocator, &finder->own_filter);
    hr_free_array(allocator, &finder->memory);
}
