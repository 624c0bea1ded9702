/* The run: the classic automaton (Aho and Corasick, 1975), which takes linear time on any text. It
 * waits for one load a byte, so it is the method of last resort.
 *
 * The automaton tells which keys *end* at each position, and a hit is the longest that *starts* at
 * one. So each key that ends is noted at its start, in a ring as long as a block and a key; a later
 * note there is a longer key. The state is kept from block to block, so no byte is read twice.
 *
 * That costs a step for each occurrence, and `a`, `aa`, `aaa`, ... have quadratically many. Such a
 * set has `nesting`, and each start is noted only once, when it *closes*: when the text from there
 * stops being a prefix of any key. The open starts are exactly the states on the current failure
 * path, and each state knows the longest key that is a prefix of it.
 *
 * With `abcd`, `bce`, `b` and `c`, after "abc" the path is abc, bc, c. A step by x finds no child
 * at any of them, and closes all three on its way back. A step by d goes straight on to abcd, whose
 * link is the root, and so closes bc and c unseen. The build has noted that: `first_closed` of abcd
 * is bc, and the closed ones go on from there down to the depth of its link. `next_closing` passes
 * over the states of a path that close nothing, so the time is that of the closings alone. */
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
    const uint32_t *shorter =
        finder->automaton->table.at + hr_first_shorter_output(finder->automaton);
    for (; output != 0; output = shorter[output]) {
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
    const hr_terminal *terminals = automaton->terminals.at;
    const hr_run_cursor own = *run;
    hr_state state = own.state;
    for (uint64_t position = own.position; position < end; position++) {
        own.ring[position & own.ring_mask] = 0;
        state = hr_step(automaton, state, *text++);
        for (hr_state suffix = state; hr_state_has_output(automaton, suffix);
             suffix = hr_failure(automaton, suffix)) {
            uint32_t output = hr_state_terminal(automaton, suffix);
            if (output != 0)
                own.ring[(position + 1 - terminals[output].length) & own.ring_mask] = output;
        }
    }
    run->state = state;
}

/* Notes the longest key of the start that `state` stands for. */
HR_INLINE void close_start(const hr_nesting *nesting, hr_run_cursor *run, hr_state state,
                           uint64_t position)
{
    assert(state != HR_ROOT && nesting[state].depth <= position);
    run->ring[(position - nesting[state].depth) & run->ring_mask] = nesting[state].longest;
}

/* Each start is closed once, so the time does not depend on the number of occurrences. */
static void run_nested(const hr_automaton *automaton, hr_run_cursor *run, const uint8_t *text,
                       uint64_t end)
{
    const hr_nesting *nesting = automaton->nesting.at;
    hr_state state = run->state;
    for (uint64_t position = run->position; position < end; position++, text++) {
        run->ring[position & run->ring_mask] = 0;
        hr_state next;
        while ((next = hr_state_child(automaton, state, *text)) == HR_ROOT && state != HR_ROOT) {
            close_start(nesting, run, state, position);
            state = nesting[state].failure;
        }
        state = next;
        for (hr_state open = nesting[state].next_closing; open != HR_ROOT;
             open = nesting[nesting[open].failure].next_closing) {
            uint32_t least_depth = HR_MAX(nesting[nesting[open].failure].depth, 1u);
            for (hr_state closed = nesting[open].first_closed; nesting[closed].depth >= least_depth;
                 closed = nesting[closed].failure)
                close_start(nesting, run, closed, position);
        }
    }
    run->state = state;
}

/* Notes what the block's starts that are still open have matched so far. */
static void note_open(const hr_automaton *automaton, hr_run_cursor *run, const hr_block *block)
{
    const hr_nesting *nesting = automaton->nesting.at;
    while (run->position - nesting[run->state].depth < block->offset) {
        run->state = nesting[run->state].failure;
        run->first = block->offset;
    }
    for (hr_state state = run->state;
         run->position - nesting[state].depth < block->offset + block->starts;
         state = nesting[state].failure)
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
        note_open(automaton, run, block);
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
