/* The walk: every start of a block descends the trie, one level a pass. */
#include "scan/methods.h"

enum {
    /* Rough cycles, for the budget. */
    STEP_WORK = 3,
    LONE_STEP_WORK = 10,
    /* Steps in a round: wasted steps against thinning out. Few starts fall out at first. */
    FIRST_ROUND_STEPS = 4,
    ROUND_STEPS = 2,
    /* With no more starts left than this, a pass costs more than following each alone. */
    FEW_STARTS = 4,
    /* Down to here a round loads within the margin. */
    DEEPEST_ROUND = HR_BLOCK_MARGIN - 8,
    /* In a trie of more states, the levels from this depth on are prefetched. */
    CACHED_STATES = 1 << 15,
    COLD_DEPTH = 4,
    /* Up to this many loads overlap with no prefetch. */
    OVERLAPPING_LOADS = 64
};

/* Follows one start, which is about to try `slot` at `at`, to its end. */
static uint64_t descend_alone(hr_trie trie, const hr_block *block, hr_state slot, size_t at,
                              uint32_t *terminal, uint64_t budget)
{
    uint64_t work = 0;
    while (at < block->readable && hr_label(trie.units[slot]) == block->text[at]) {
        if (trie.units[slot] & HR_ACCEPTS)
            *terminal = hr_output(trie, slot);
        work += LONE_STEP_WORK;
        if (++at == block->readable || work > budget)
            break;
        slot = hr_base(trie, slot) + block->text[at];
    }
    return work;
}

static bool worth_prefetching(const hr_automaton *automaton, size_t loads)
{
    return automaton->units.count > CACHED_STATES && loads > OVERLAPPING_LOADS;
}

static void take_step(const hr_finder *finder, const hr_frontier *frontier, size_t depth)
{
    hr_trie trie = hr_trie_of(finder->automaton);
    if (depth >= COLD_DEPTH && worth_prefetching(finder->automaton, frontier->count)) {
#pragma GCC unroll 4
        for (size_t i = 0; i < frontier->count; i++)
            __builtin_prefetch(&trie.units[frontier->slots[i]]);
    }
    finder->kernels->descend(trie, frontier);
}

static void note_terminals(const hr_frontier *frontier, uint32_t *terminals)
{
    hr_frontier own = *frontier;
#pragma GCC unroll 4
    for (size_t i = 0; i < own.count; i++)
        terminals[own.origins[i]] = own.terminals[i];
}

/* The rounds read on into the margin. A start that found a key there descends again, alone. */
static uint64_t redo_overshoots(hr_finder *finder, const hr_block *block, size_t depth)
{
    const hr_automaton *automaton = finder->automaton;
    hr_trie trie = hr_trie_of(automaton);
    hr_hits hits = finder->hits;
    uint64_t work = 0;
    for (size_t i = hits.count; i-- > 0 && hits.starts[i] + depth > block->readable;) {
        size_t start = hits.starts[i];
        if (HR_UNLIKELY(start + automaton->terminals.at[hits.terminals[i]].length >
                        block->readable)) {
            hits.terminals[i] = 0;
            hr_state slot = hr_base(trie, HR_ROOT) + block->text[start];
            work += descend_alone(trie, block, slot, start, &hits.terminals[i], UINT64_MAX);
        }
    }
    return work;
}

/* The first frontier stays behind as the hits, and later rounds only amend it. */
static hr_frontier first_frontier(const hr_finder *finder)
{
    uint32_t *const *lists = finder->lists;
    return (hr_frontier){
        finder->hits.starts, finder->hits.terminals, lists[0], lists[1], lists[2], 0};
}

static uint64_t walk(hr_finder *finder, const hr_block *block, hr_frontier frontier,
                     uint64_t budget)
{
    const hr_automaton *automaton = finder->automaton;
    hr_trie trie = hr_trie_of(automaton);
    hr_hits *hits = &finder->hits;
    uint32_t **lists = finder->lists;
    hr_frontier later = {lists[3], lists[4], lists[0], lists[1], lists[2], 0};
    hits->count = frontier.count;
    if (frontier.count == 0)
        return 0;

    uint64_t work = 0;
    size_t depth = 0;
    while (frontier.count > FEW_STARTS && depth < DEEPEST_ROUND && work <= budget) {
        for (size_t end = depth ? depth + ROUND_STEPS : FIRST_ROUND_STEPS; depth < end; depth++) {
            take_step(finder, &frontier, depth);
            work += frontier.count * STEP_WORK;
        }
        if (depth > FIRST_ROUND_STEPS)
            note_terminals(&frontier, hits->terminals);
        finder->kernels->thin_out(&frontier, block->text + depth, &later);
        frontier = later;
    }
    for (size_t i = 0; i < frontier.count && work <= budget; i++)
        work += descend_alone(trie, block, frontier.slots[i], frontier.starts[i] + depth,
                              &hits->terminals[frontier.origins[i]], budget - work);
    work += redo_overshoots(finder, block, depth);
    finder->kernels->drop_empty(hits);
    if (worth_prefetching(automaton, hits->count)) {
#pragma GCC unroll 4
        for (size_t i = 0; i < hits->count; i++)
            __builtin_prefetch(&automaton->terminals.at[hits->terminals[i]]);
    }
    return work;
}

uint64_t hr_walk_block(hr_finder *finder, const hr_block *block, uint64_t budget)
{
    const hr_automaton *automaton = finder->automaton;
    hr_frontier frontier = first_frontier(finder);
    finder->kernels->enter_trie(automaton->shape.first_bytes,
                                hr_base(hr_trie_of(automaton), HR_ROOT), block->text, block->starts,
                                &frontier);
    return walk(finder, block, frontier, budget);
}

uint64_t hr_walk_starts(hr_finder *finder, const hr_block *block, size_t count, uint64_t budget)
{
    hr_frontier frontier = first_frontier(finder);
    frontier.count = count;
    finder->kernels->enter_listed(hr_base(hr_trie_of(finder->automaton), HR_ROOT), block->text,
                                  &frontier);
    return walk(finder, block, frontier, budget);
}
