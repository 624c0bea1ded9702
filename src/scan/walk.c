/* The walk: every start of a block descends the trie, one level a pass. */
#include "scan/block.h"

enum {
    /* Rough cycles, for the budget. */
    STEP_WORK = 3,
    LONE_STEP_WORK = 10,
    /* Steps in a round: wasted steps against thinning out. Few starts fall out at first. */
    FIRST_ROUND_STEPS = 4,
    ROUND_STEPS = 2,
    /* With no more starts left than this, a pass costs more than following each alone. */
    FEW_STARTS = 2,
    /* Down to here a round loads within the margin. */
    DEEPEST_ROUND = HR_BLOCK_MARGIN - 8,
    /* In a trie of more states, the levels from this depth on are prefetched. */
    CACHED_STATES = 1 << 15,
    COLD_DEPTH = 3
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

static void take_step(const hr_block_scanner *scanner, const hr_block *block,
                      const hr_frontier *frontier, size_t depth)
{
    const hr_unit *units = scanner->automaton->units.at;
    if (depth >= COLD_DEPTH && scanner->automaton->units.count > CACHED_STATES) {
#pragma GCC unroll 4
        for (size_t i = 0; i < frontier->count; i++)
            __builtin_prefetch(&units[frontier->slots[i]]);
    }
    scanner->kernels->descend(units, frontier);
    /* Starts are in order, so those that have reached the text's end are the last. */
    for (size_t i = frontier->count;
         i > 0 && frontier->starts[i - 1] + depth + 1 >= block->readable; i--)
        frontier->slots[i - 1] = frontier->bytes[i - 1] = 0;
}

/* Notes the terminals reached, drops the starts that fell out, and reads on for the rest. */
static void end_round(hr_block_scanner *scanner, const uint8_t *text, hr_frontier *frontier)
{
    hr_hits reached = scanner->hits;
    scanner->kernels->thin_out(frontier, &reached);
    uint32_t *terminal_at = scanner->terminal_at;
#pragma GCC unroll 4
    for (size_t i = 0; i < reached.count; i++)
        terminal_at[reached.starts[i]] = reached.terminals[i];
    hr_frontier own = *frontier;
#pragma GCC unroll 4
    for (size_t i = 0; i < own.count; i++) {
        uint32_t ahead = hr_load32(text + own.starts[i]);
        own.bytes[i] = ahead;
        own.slots[i] += (uint8_t)ahead;
    }
}

uint64_t hr_walk_block(hr_block_scanner *scanner, const hr_block *block, uint64_t budget)
{
    const hr_automaton *automaton = scanner->automaton;
    uint32_t **lists = scanner->lists;
    hr_frontier frontier = {lists[0], lists[1], lists[2], lists[3], 0};
    scanner->kernels->enter_trie(automaton->shape.first_bytes,
                                 hr_base(automaton->units.at[HR_ROOT], HR_ROOT), block->text,
                                 block->starts, &frontier);
    scanner->hits.count = 0;
    if (frontier.count == 0)
        return 0;

    uint64_t work = 0;
    size_t depth = 0;
    while (frontier.count > FEW_STARTS && depth < DEEPEST_ROUND && work <= budget) {
        for (size_t end = depth ? depth + ROUND_STEPS : FIRST_ROUND_STEPS; depth < end; depth++) {
            take_step(scanner, block, &frontier, depth);
            work += frontier.count * STEP_WORK;
        }
        end_round(scanner, block->text + depth, &frontier);
    }
    for (size_t i = 0; i < frontier.count && work <= budget; i++)
        work += descend_alone(scanner, block, frontier.starts[i], frontier.slots[i], depth,
                              budget - work);
    scanner->kernels->collect(scanner->terminal_at, block->starts, &scanner->hits);
    if (automaton->units.count > CACHED_STATES) {
#pragma GCC unroll 4
        for (size_t i = 0; i < scanner->hits.count; i++)
            __builtin_prefetch(&automaton->terminals.at[scanner->hits.terminals[i]]);
    }
    return work;
}
