/* The walk: every start of a block descends the trie, one level a pass. It needs no failure link,
 * and the loads of a pass do not depend on each other, so vectors take them and their cache misses
 * overlap. The price is a few steps for each byte, and on hostile text many; hence its budget. GPUs
 * match this way (Lin and others, "parallel failureless Aho-Corasick", 2010).
 *
 * With `he`, `her` and `she` on "usher", the starts 1 and 2 enter. After two passes they stand at
 * sh and he, and start 2 has noted `he`. After the third they have noted `she` and `her`. Each
 * start keeps the last terminal that it has passed, which is the longest.
 *
 * A few passes make a *round*, after which the starts that have left the trie are dropped. One that
 * reaches a tail stops there, and is compared with that key at the end. */
#include "scan/methods.h"

enum {
    /* Rough cycles, for the budget. */
    STEP_WORK = 3,
    LONE_STEP_WORK = 10,
    TAIL_WORK = 20,
    BYTES_PER_CYCLE = 8,
    /* Steps in a round: wasted steps against thinning out. Few starts fall out at first. */
    FIRST_ROUND_STEPS = 4,
    ROUND_STEPS = 2,
    /* With no more starts left than this, a pass costs more than following each alone. */
    FEW_STARTS = 4,
    /* Down to here a round loads within the margin. */
    DEEPEST_ROUND = HR_BLOCK_MARGIN - 8,
    /* In a trie beyond the second cache, the levels from this depth on are prefetched. */
    COLD_DEPTH = 4,
    /* Up to this many loads overlap with no prefetch. */
    OVERLAPPING_LOADS = 64
};

/* Follows one start, which is about to try `slot` at `at`, to its end or its tail. */
static uint64_t descend_alone(const hr_unit *units, const hr_block *block, hr_state slot, size_t at,
                              uint32_t *terminal, uint64_t budget)
{
    uint64_t work = 0;
    while (at < block->readable && hr_label(units[slot]) == block->text[at]) {
        work += LONE_STEP_WORK;
        if (hr_is_head(units[slot])) {
            *terminal = HR_REACHED_TAIL | hr_first_segment(units[slot]);
            break;
        }
        if (units[slot] & HR_ACCEPTS)
            *terminal = hr_unit_terminal(units[slot]);
        if (++at == block->readable || work > budget)
            break;
        slot = hr_base(units, slot) + block->text[at];
    }
    return work;
}

static bool worth_prefetching(const hr_automaton *automaton, size_t loads)
{
    return automaton->units.count > HR_CACHED_SLOTS && loads > OVERLAPPING_LOADS;
}

static void take_step(const hr_finder *finder, const hr_frontier *frontier, size_t depth)
{
    const hr_unit *units = finder->automaton->units.at;
    if (depth >= COLD_DEPTH && worth_prefetching(finder->automaton, frontier->count)) {
#pragma GCC unroll 4
        for (size_t i = 0; i < frontier->count; i++)
            __builtin_prefetch(&units[frontier->slots[i]]);
    }
    finder->kernels->descend(units, frontier,
                             depth + 1 < finder->automaton->shape.least_head &&
                                 finder->automaton->terminals.count <= UINT32_MAX >>
                                     HR_TERMINAL_SHIFT);
}

static void note_terminals(const hr_frontier *frontier, uint32_t *terminals)
{
    hr_frontier own = *frontier;
#pragma GCC unroll 4
    for (size_t i = 0; i < own.count; i++)
        terminals[own.origins[i]] = own.terminals[i];
}

/* The longest key on the chain of `terminal` that is shorter than it. */
static uint32_t shorter_key(const hr_automaton *automaton, uint32_t terminal)
{
    if (automaton->shape.has_equal_keys)
        terminal = hr_choose(automaton, HAYRAKE_LONGEST, terminal);
    return automaton->terminals.at[terminal].prefix;
}

/* The same for the longest, `terminal` included, that has at most `room` bytes. */
HR_INLINE uint32_t fitting_key(const hr_automaton *automaton, uint32_t terminal, size_t room)
{
    while (HR_UNLIKELY(automaton->terminals.at[terminal].length > room))
        terminal = shorter_key(automaton, terminal);
    return terminal;
}

/* A start that has reached a tail matches that key or, failing that, its longest prefix. Each pass
 * fetches what the next one reads. */
static uint64_t compare_tails(hr_finder *finder, const hr_block *block, uint64_t budget)
{
    const hr_automaton *automaton = finder->automaton;
    const hr_terminal *terminals = automaton->terminals.at;
    hr_hits hits = finder->hits;
    uint32_t *reached = finder->lists[0];
    uint32_t *offsets = finder->lists[1];
    size_t count = finder->kernels->list_tails(&hits, reached);
    for (size_t i = 0; i < count; i++) {
        uint32_t *terminal = &hits.terminals[reached[i]];
        *terminal = automaton->segments.at[*terminal & ~HR_REACHED_TAIL].terminal;
        __builtin_prefetch(&terminals[*terminal]);
    }
    for (size_t i = 0; i < count; i++) {
        offsets[i] = automaton->keys.offsets.at[terminals[hits.terminals[reached[i]]].pattern];
        __builtin_prefetch(finder->keys + offsets[i]);
    }
    uint64_t work = count * TAIL_WORK;
    for (size_t i = 0; i < count && work <= budget; i++) {
        uint32_t *terminal = &hits.terminals[reached[i]];
        const uint8_t *text = block->text + hits.starts[reached[i]];
        const uint8_t *key = finder->keys + offsets[i];
        size_t room = block->readable - hits.starts[reached[i]];
        size_t length = terminals[*terminal].length;
        size_t last = HR_MAX(length, 8) - 8;
        bool equal = length <= room &&
                     ((hr_load64(text + last) ^ hr_load64(key + last)) & hr_byte_mask(length)) == 0;
        if (equal && last > 0) {
            work += last / BYTES_PER_CYCLE;
            equal = last <= 8 ? hr_load64(text) == hr_load64(key) : memcmp(text, key, last) == 0;
        }
        if (!equal)
            *terminal = fitting_key(automaton, shorter_key(automaton, *terminal), room);
    }
    return work;
}

/* The rounds read on into the margin, and a key that they found there is none. */
static void cut_overshoots(hr_finder *finder, const hr_block *block, size_t depth)
{
    hr_hits hits = finder->hits;
    for (size_t i = hits.count; i-- > 0 && hits.starts[i] + depth > block->readable;)
        hits.terminals[i] =
            fitting_key(finder->automaton, hits.terminals[i], block->readable - hits.starts[i]);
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
    const hr_unit *units = automaton->units.at;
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
        work += descend_alone(units, block, frontier.slots[i], frontier.starts[i] + depth,
                              &hits->terminals[frontier.origins[i]], budget - work);
    if (work <= budget && automaton->segments.count > 0)
        work += compare_tails(finder, block, budget - work);
    if (work > budget)
        return work;
    cut_overshoots(finder, block, depth);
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
    finder->kernels->enter_trie(automaton->shape.first_bytes, hr_base(automaton->units.at, HR_ROOT),
                                block->text, block->starts, &frontier);
    return walk(finder, block, frontier, budget);
}

uint64_t hr_walk_starts(hr_finder *finder, const hr_block *block, size_t count, uint64_t budget)
{
    hr_frontier frontier = first_frontier(finder);
    frontier.count = count;
    finder->kernels->enter_listed(hr_base(finder->automaton->units.at, HR_ROOT), block->text,
                                  &frontier);
    return walk(finder, block, frontier, budget);
}
