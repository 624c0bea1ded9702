/* The run: the classic automaton, which takes linear time on any text. */
#include "scan/methods.h"

enum {
    /* Parts of a block that go through the table side by side, to hide its latency. */
    LANES = 8,
    /* Each lane overlaps the next by a key, so a block must be a few keys long to gain. */
    LEAST_KEYS_PER_BLOCK = 4
};

/* Notes each key on the list of `output`, all of which end just before `end`, if it starts in the
 * block. Lanes overlap, so a start's keys come in no order. */
static void note_outputs(hr_finder *finder, const hr_block *block, uint32_t output, size_t end)
{
    const hr_terminal *terminals = finder->automaton->terminals.at;
    for (; output != 0; output = terminals[output].suffix) {
        HR_COUNT_WORK(1);
        size_t start = end - terminals[output].length;
        if (start < block->starts)
            finder->terminal_at[start] = HR_MAX(finder->terminal_at[start], output);
    }
}

/* Returns whether any key occurs. */
static bool run_lanes(hr_finder *finder, const hr_block *block, size_t length)
{
    const hr_automaton *automaton = finder->automaton;
    const uint32_t *table = automaton->table.at;
    const uint8_t *class_of = automaton->shape.class_of;
    const uint8_t *text = block->text;
    size_t spacing = (length - automaton->shape.longest) / LANES;
    size_t steps = length - (LANES - 1) * spacing;
    size_t rows[LANES] = {0};
    bool found = false;
    HR_COUNT_WORK(steps * LANES);
    for (size_t step = 0; step < steps; step++) {
        size_t flags = 0;
#pragma GCC unroll 8
        for (size_t lane = 0; lane < LANES; lane++) {
            rows[lane] = table[rows[lane] + class_of[text[lane * spacing + step]]];
            flags |= rows[lane];
        }
        if (HR_UNLIKELY(flags & HR_ROW_HAS_OUTPUT)) {
            found = true;
#pragma GCC unroll 8
            for (size_t lane = 0; lane < LANES; lane++)
                note_outputs(finder, block, table[rows[lane] + automaton->shape.classes],
                             lane * spacing + step + 1);
        }
    }
    return found;
}

static void run_links(const hr_automaton *automaton, hr_run_cursor *run, const uint8_t *text,
                      uint64_t end)
{
    hr_trie trie = hr_trie_of(automaton);
    const hr_terminal *terminals = automaton->terminals.at;
    hr_state state = run->state;
    for (uint64_t position = run->position; position < end; position++) {
        run->ring[position & run->ring_mask] = 0;
        state = hr_step(automaton, state, *text++);
        for (uint32_t output = hr_output(trie, state); output != 0;
             output = terminals[output].suffix) {
            HR_COUNT_WORK(1);
            run->ring[(position + 1 - terminals[output].length) & run->ring_mask] = output;
        }
    }
    run->state = state;
}

/* Notes the longest key of the start that `state` stands for. */
HR_INLINE void close_start(const hr_nesting *nesting, hr_run_cursor *run, hr_state state,
                           uint64_t position)
{
    run->ring[(position - nesting[state].depth) & run->ring_mask] = nesting[state].longest;
}

/* Each start is closed once, so the time does not depend on the number of occurrences. */
static void run_nested(const hr_automaton *automaton, hr_run_cursor *run, const uint8_t *text,
                       uint64_t end)
{
    const hr_nesting *nesting = automaton->nesting.at;
    hr_trie trie = hr_trie_of(automaton);
    hr_state state = run->state;
    for (uint64_t position = run->position; position < end; position++, text++) {
        run->ring[position & run->ring_mask] = 0;
        hr_state next;
        while ((next = hr_child(trie, state, *text)) == HR_ROOT && state != HR_ROOT) {
            close_start(nesting, run, state, position);
            state = hr_failure(automaton, state);
        }
        state = next;
        for (hr_state alive = nesting[state].next_closing; alive != HR_ROOT;
             alive = nesting[hr_failure(automaton, alive)].next_closing) {
            uint32_t least_depth = HR_MAX(nesting[hr_failure(automaton, alive)].depth, 1u);
            for (hr_state dead = nesting[alive].first_closed; nesting[dead].depth >= least_depth;
                 dead = hr_failure(automaton, dead))
                close_start(nesting, run, dead, position);
        }
    }
    run->state = state;
}

/* Notes what the block's starts that are still alive have matched so far. */
static void note_living(const hr_automaton *automaton, hr_run_cursor *run, const hr_block *block)
{
    const hr_nesting *nesting = automaton->nesting.at;
    while (run->position - nesting[run->state].depth < block->offset) {
        run->state = hr_failure(automaton, run->state);
        run->first = block->offset;
    }
    for (hr_state state = run->state;
         run->position - nesting[state].depth < block->offset + block->starts;
         state = hr_failure(automaton, state))
        close_start(nesting, run, state, run->position);
}

static void run_one_lane(hr_finder *finder, const hr_block *block, size_t length)
{
    const hr_automaton *automaton = finder->automaton;
    hr_run_cursor *run = &finder->run;
    uint64_t end = block->offset + length;
    if (block->offset < run->first || block->offset > run->position ||
        run->position - block->offset > HR_MIN(block->readable, run->ring_mask + 1)) {
        run->first = run->position = block->offset;
        run->state = HR_ROOT;
    }
    if (run->position < end) {
        const uint8_t *text = block->text + (run->position - block->offset);
        (automaton->nesting.count ? run_nested : run_links)(automaton, run, text, end);
        run->position = end;
    }
    if (automaton->nesting.count)
        note_living(automaton, run, block);
    for (size_t start = 0; start < block->starts; start++)
        finder->terminal_at[start] = run->ring[(block->offset + start) & run->ring_mask];
}

void hr_run_block(hr_finder *finder, const hr_block *block)
{
    const hr_automaton *automaton = finder->automaton;
    size_t longest = HR_MAX(automaton->shape.longest, 1u);
    size_t length = HR_MIN(block->starts + longest - 1, block->readable);
    finder->hits.count = 0;
    if (!automaton->table.count || block->starts < longest * LEAST_KEYS_PER_BLOCK)
        run_one_lane(finder, block, length);
    else if (!run_lanes(finder, block, length))
        return;
    finder->kernels->collect(finder->terminal_at, block->starts, &finder->hits);
}
