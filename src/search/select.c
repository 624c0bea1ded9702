#include "search/select.h"

/* Matches for one call of the callback: its cost against the first cache. */
enum { BATCH_SIZE = 768 };

static size_t lay_out(hr_selector *selector, uint8_t *memory, size_t longest_text)
{
    size_t chain = selector->automaton->shape.longest_chain;
    size_t hits = HR_MIN(longest_text, (size_t)BATCH_SIZE) + 1;
    size_t used = 0;
    selector->batch = hr_carve(memory, &used, (BATCH_SIZE + chain + 1) * sizeof(hayrake_match));
    selector->unfinished[0] = hr_carve(memory, &used, hits * sizeof(uint32_t));
    selector->unfinished[1] = hr_carve(memory, &used, hits * sizeof(uint32_t));
    return used;
}

bool hr_selector_init(hr_selector *selector, const hayrake_matcher *matcher, size_t longest_text)
{
    *selector = (hr_selector){.automaton = &matcher->automaton};
    if (!HR_NEW(&matcher->allocator, &selector->memory, lay_out(selector, NULL, longest_text)))
        return false;
    lay_out(selector, selector->memory.at, longest_text);
    return true;
}

void hr_selector_free(hr_selector *selector, const hayrake_allocator *allocator)
{
    hr_free_array(allocator, &selector->memory);
}

static hayrake_status deliver(const hr_selector *selector, const hayrake_match *matches,
                              size_t count)
{
    bool stop = count > 0 && selector->on_matches(matches, count, selector->context);
    return stop ? HAYRAKE_STOPPED : HAYRAKE_OK;
}

HR_INLINE void set_match(hayrake_match *match, uint64_t start, const hr_terminal *terminal)
{
    match->start = start;
    memcpy(&match->length, terminal, 2 * sizeof(uint32_t)); /* and the pattern, in one move */
}

static size_t count_chain(const hr_terminal *terminals, uint32_t terminal, uint32_t longer_than)
{
    size_t count = 0;
    for (; terminals[terminal].length > longer_than; terminal = terminals[terminal].prefix)
        count++;
    return count;
}

hayrake_status hr_select_so_far(hr_selector *selector, uint32_t terminal, uint64_t start)
{
    const hr_terminal *terminals = selector->automaton->terminals.at;
    uint32_t delivered = selector->partial.start == start ? selector->partial.length : 0;
    if (selector->refiner) {
        hr_hits hit = {&(uint32_t){0}, &terminal, 1};
        size_t count = hr_refine_chains(selector->refiner, hit, start, &(size_t){0}, delivered,
                                        selector->batch, BATCH_SIZE);
        if (count > 0)
            selector->partial = selector->batch[count - 1];
        return deliver(selector, selector->batch, count);
    }
    size_t count = count_chain(terminals, terminal, delivered);
    set_match(&selector->partial, start, &terminals[terminal]);
    for (size_t slot = count; slot-- > 0; terminal = terminals[terminal].prefix)
        set_match(&selector->batch[slot], start, &terminals[terminal]);
    return deliver(selector, selector->batch, count);
}

/* Fills the batch from hits[*next] on. Each hit gets a slot for every key of its chain, and the
 * chains are then followed together, a link a pass: a loop for each would be mispredicted. */
static size_t list_chains(hr_selector *selector, hr_hits hits, uint64_t offset, size_t *next)
{
    const hr_terminal *terminals = selector->automaton->terminals.at;
    hayrake_match *batch = selector->batch;
    uint32_t *slots = selector->unfinished[0];
    uint32_t *links = selector->unfinished[1];
    size_t filled = 0;
    size_t waiting = 0;
    size_t i = *next;
    for (; i < hits.count && filled < BATCH_SIZE; i++) {
        const hr_terminal *terminal = &terminals[hits.terminals[i]];
        size_t chain = terminal->chain;
        uint32_t prefix = terminal->prefix;
        if (HR_UNLIKELY(chain == HR_LONG_CHAIN))
            chain = count_chain(terminals, hits.terminals[i], 0);
        filled += chain;
        set_match(&batch[filled - 1], offset + hits.starts[i], terminal);
        slots[waiting] = (uint32_t)filled - 1;
        links[waiting] = prefix;
        waiting += prefix != 0;
    }
    *next = i;
    for (size_t back = 1; waiting > 0; back++) {
        size_t kept = 0;
        for (size_t k = 0; k < waiting; k++) {
            uint32_t slot = slots[k];
            const hr_terminal *terminal = &terminals[links[k]];
            uint32_t prefix = terminal->prefix;
            set_match(&batch[slot - back], batch[slot].start, terminal);
            slots[kept] = slot;
            links[kept] = prefix;
            kept += prefix != 0;
        }
        waiting = kept;
    }
    return filled;
}

/* Fills the batch from hits[*next] on, with those that do not overlap the match before. */
static size_t list_leftmost(hr_selector *selector, hr_hits hits, uint64_t offset, size_t *next)
{
    const hr_terminal *terminals = selector->automaton->terminals.at;
    hayrake_match *batch = selector->batch;
    uint64_t resume = selector->resume;
    size_t end = HR_MIN(hits.count, *next + BATCH_SIZE);
    size_t filled = 0;
    for (size_t i = *next; i < end; i++) {
        const hr_terminal *terminal = &terminals[hits.terminals[i]];
        uint64_t start = offset + hits.starts[i];
        uint64_t match_end = start + terminal->length;
        set_match(&batch[filled], start, terminal);
        filled += start >= resume;
        resume = start >= resume ? match_end : resume;
    }
    selector->resume = resume;
    *next = end;
    return filled;
}

/* The same with every hit. */
static size_t list_each(hr_selector *selector, hr_hits hits, uint64_t offset, size_t *next)
{
    size_t filled = 0;
    for (; *next < hits.count && filled < BATCH_SIZE; ++*next)
        set_match(&selector->batch[filled++], offset + hits.starts[*next],
                  &selector->automaton->terminals.at[hits.terminals[*next]]);
    return filled;
}

/* The same for the matches that end first. One is final once the starts have passed its end. */
static size_t list_earliest(hr_selector *selector, hr_hits hits, uint64_t offset, size_t *next)
{
    const hr_terminal *terminals = selector->automaton->terminals.at;
    hayrake_match best = selector->pending;
    size_t end = HR_MIN(hits.count, *next + BATCH_SIZE);
    size_t filled = 0;
    for (size_t i = *next; i < end; i++) {
        const hr_terminal *terminal = &terminals[hits.terminals[i]];
        uint64_t start = offset + hits.starts[i];
        if (best.length > 0 && start >= best.start + best.length) {
            selector->batch[filled++] = best;
            selector->resume = best.start + best.length;
            best.length = 0;
        }
        if (start >= selector->resume &&
            (best.length == 0 || start + terminal->length < best.start + best.length))
            set_match(&best, start, terminal);
    }
    selector->pending = best;
    *next = end;
    return filled;
}

/* Replaces each hit's longest terminal by the one that the mode takes there. */
static void choose_terminals(const hr_selector *selector, hr_hits *hits, uint64_t offset)
{
    const hr_automaton *automaton = selector->automaton;
    if (selector->refiner)
        hr_refine_choices(selector->refiner, hits, offset, selector->mode, selector->resume,
                          selector->covers || selector->mode == HAYRAKE_EARLIEST);
    else if (selector->mode == HAYRAKE_LONGEST ? automaton->shape.has_equal_keys
                                               : automaton->shape.longest_chain > 1)
        for (size_t i = 0; i < hits->count; i++)
            hits->terminals[i] = hr_choose(automaton, selector->mode, hits->terminals[i]);
}

HR_INLINE size_t fill_batch(hr_selector *selector, hr_hits hits, uint64_t offset, size_t *next)
{
    if (selector->mode == HAYRAKE_ALL && selector->refiner)
        return hr_refine_chains(selector->refiner, hits, offset, next, 0, selector->batch,
                                BATCH_SIZE);
    if (selector->mode == HAYRAKE_ALL)
        return list_chains(selector, hits, offset, next);
    if (selector->mode == HAYRAKE_EARLIEST)
        return list_earliest(selector, hits, offset, next);
    return selector->covers ? list_each(selector, hits, offset, next)
                            : list_leftmost(selector, hits, offset, next);
}

hayrake_status hr_select(hr_selector *selector, hr_hits hits, uint64_t offset)
{
    if (selector->refiner && hits.count > 0)
        hr_refine_hits(selector->refiner, &hits, offset);
    if (selector->tally) {
        if (selector->refiner)
            hr_refine_tally(selector->refiner, hits, offset, selector->tally);
        else
            for (size_t i = 0; i < hits.count; i++)
                selector->tally[hits.terminals[i]]++;
        return HAYRAKE_OK;
    }
    hayrake_status status = HAYRAKE_OK;
    size_t next = 0;
    if (selector->mode != HAYRAKE_ALL)
        choose_terminals(selector, &hits, offset);
    else if (selector->partial.length && hits.count &&
             offset + hits.starts[0] == selector->partial.start)
        status = hr_select_so_far(selector, hits.terminals[next++], selector->partial.start);

    while (next < hits.count && status == HAYRAKE_OK)
        status = deliver(selector, selector->batch, fill_batch(selector, hits, offset, &next));
    return status;
}

hayrake_status hr_select_pending(hr_selector *selector)
{
    hayrake_match match = selector->pending;
    if (match.length == 0)
        return HAYRAKE_OK;
    selector->pending.length = 0;
    selector->resume = match.start + match.length;
    return deliver(selector, &match, 1);
}
