/* The walk: every start of a block descends the trie, one level a pass. */
#include "scan/block.h"

enum {
    /* Rough cycles, for the budget. */
    STEP_WORK = 3,
    LONE_STEP_WORK = 10,
    /* With no more starts left than this, a pass costs more than following each alone. */
    FEW_STARTS = 2,
    /* Down to here a pass loads within the margin. */
    DEEPEST_PASS = HR_BLOCK_MARGIN - 8
};

/* Follows one start, which is about to try `slot` at `depth`, to its end. */
static uint64_t descend_alone(hr_block_scanner *scanner, const hr_block *block, uint32_t start,
                              hr_state slot, size_t depth, uint64_t budget)
{
    const hr_unit *units = scanner->automaton->units.at;
    uint64_t work = 0;
    for (size_t at = start + depth; hr_label(units[slot]) == block->text[at];) {
        if (units[slot] & HR_ACCEPTS)
            scanner->terminal_at[start] = hr_output(units[slot]);
        work += LONE_STEP_WORK;
        if (++at == block->readable || work > budget)
            break;
        slot = hr_base(units[slot], slot) + block->text[at];
    }
    return work;
}

uint64_t hr_walk_block(hr_block_scanner *scanner, const hr_block *block, uint64_t budget)
{
    const hr_automaton *automaton = scanner->automaton;
    const hr_unit *units = automaton->units.at;
    const hr_kernels *kernels = scanner->kernels;
    uint32_t *terminal_at = scanner->terminal_at;
    hr_frontier frontier = {scanner->lists[0], scanner->lists[1], scanner->lists[2], 0};
    kernels->enter_trie(automaton->shape.first_bytes, hr_base(units[HR_ROOT], HR_ROOT), block->text,
                        block->starts, &frontier);
    scanner->hits.count = 0;
    if (frontier.count == 0)
        return 0;

    uint64_t work = 0;
    size_t depth = 0;
    while (frontier.count > FEW_STARTS && depth < DEEPEST_PASS && work <= budget) {
        if (depth > 0 && depth % HR_STEPS_PER_READ == 0) {
            const uint8_t *text = block->text + depth;
#pragma GCC unroll 4
            for (size_t i = 0; i < frontier.count; i++)
                frontier.bytes[i] = hr_load32(text + frontier.starts[i]);
        }
        work += frontier.count * STEP_WORK;
        if (depth >= 3 && automaton->units.count > 32768)
#pragma GCC unroll 4
            for (size_t i = 0; i < frontier.count; i++)
                __builtin_prefetch(&units[frontier.slots[i]], 0, 2);
        hr_hits accepted = scanner->hits;
        kernels->descend(units, &frontier, &accepted);
#pragma GCC unroll 4
        for (size_t i = 0; i < accepted.count; i++)
            terminal_at[accepted.starts[i]] = accepted.terminals[i];
        /* Only the last start can have reached the text's end. */
        depth++;
        if (frontier.count > 0 && frontier.starts[frontier.count - 1] + depth == block->readable)
            frontier.count--;
    }
    for (size_t i = 0; i < frontier.count && work <= budget; i++)
        work += descend_alone(scanner, block, frontier.starts[i], frontier.slots[i], depth,
                              budget - work);
    kernels->collect(terminal_at, block->starts, &scanner->hits);
    if (automaton->terminals.count > 32768)
#pragma GCC unroll 4
        for (size_t i = 0; i < scanner->hits.count; i++)
            __builtin_prefetch(&automaton->terminals.at[scanner->hits.terminals[i]], 0, 2);
    return work;
}
