/* The working memory of a block scanner. */
#include "scan/block.h"

/* Carves the arrays out of `memory`, and returns their size; with NULL it only measures. */
static size_t lay_out(hr_block_scanner *scanner, uint8_t *memory)
{
    size_t list_size =
        (scanner->capacity + HR_MOST_REACH + (size_t)2 * HR_OVERWRITE) * sizeof(uint32_t);
    size_t used = 0;
    scanner->terminal_at = hr_carve(memory, &used, list_size);
    scanner->has_terminal = hr_carve(memory, &used, scanner->capacity / 8 + 8);
    scanner->padded =
        hr_carve(memory, &used,
                 HR_MIN(scanner->capacity, (size_t)HR_PADDED_STARTS) + (size_t)2 * HR_BLOCK_MARGIN);
    if (memory)
        memset(memory, 0, used);
    scanner->hits.starts = hr_carve(memory, &used, list_size);
    scanner->hits.terminals = hr_carve(memory, &used, list_size);
    for (size_t i = 0; i < HR_COUNT_OF(scanner->lists); i++)
        scanner->lists[i] = hr_carve(memory, &used, list_size);
    scanner->run.ring = hr_carve(memory, &used, (scanner->run.ring_mask + 1) * sizeof(uint32_t));
    return used;
}

bool hr_block_scanner_init(hr_block_scanner *scanner, const hayrake_matcher *matcher,
                           hayrake_method method, size_t capacity, size_t longest_text)
{
    const hr_automaton *automaton = &matcher->automaton;
    const hr_strings *keys = hr_keys(matcher);
    size_t span = HR_MIN(capacity + automaton->shape.longest, longest_text);
    *scanner = (hr_block_scanner){
        .automaton = automaton,
        .filter = &matcher->filter,
        .keys = keys->bytes.at,
        .best_kernels = matcher->kernels,
        .capacity = HR_MIN(capacity, HR_MAX(longest_text, 1)),
        .run = {.first = UINT64_MAX, .ring_mask = ((size_t)1 << hr_ceil_log2(span)) - 1},
        .contest = {.planned = hr_planned_method(matcher),
                    .current = method ? method : hr_planned_method(matcher),
                    .forced = method != HAYRAKE_METHOD_AUTO,
                    .next_try = {0, HR_SHORT_WAIT, HR_SHORT_WAIT, HR_SHORT_WAIT}}};
    if (method == HAYRAKE_METHOD_FILTER && matcher->filter.shape.tier_count == 0) {
        scanner->filter = &scanner->own_filter;
        hr_plan_filter(&scanner->own_filter.shape, automaton, keys);
        if (!hr_build_filter(&scanner->own_filter, automaton, keys, &matcher->allocator))
            return false;
    }
    if (!HR_NEW(&matcher->allocator, &scanner->memory, lay_out(scanner, NULL)))
        return false;
    lay_out(scanner, scanner->memory.at);
    return true;
}

void hr_block_scanner_free(hr_block_scanner *scanner, const hayrake_allocator *allocator)
{
    hr_free_filter(&scanner->own_filter, allocator);
    hr_free_array(allocator, &scanner->memory);
}
