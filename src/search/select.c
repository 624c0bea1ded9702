#include "search/select.h"

/* Matches for one call of the callback: its cost against the first cache. */
enum { BATCH_SIZE = 768 };

/* With no more hits than this, vectors do not pay. */
enum { FEW_HITS = 8 };

static size_t lay_out(hr_selector *selector, uint8_t *memory)
{
    size_t chain = selector->automaton->shape.longest_chain;
    /* The last hits of a batch may overfill it. */
    size_t last_hits = HR_MOST_LANES * HR_MIN(chain, (size_t)HR_LONG_CHAIN);
    size_t list_size = (BATCH_SIZE + last_hits + HR_OVERWRITE) * sizeof(uint32_t);
    size_t used = 0;
    selector->batch = hr_carve(memory, &used,
                               (BATCH_SIZE + HR_MAX(chain, last_hits) + 1) * sizeof(hayrake_match));
    selector->occurrences.starts = hr_carve(memory, &used, list_size);
    selector->occurrences.terminals = hr_carve(memory, &used, list_size);
    selector->occurrences.ranks = hr_carve(memory, &used, list_size);
    selector->occurrences.chain_fields = hr_carve(memory, &used, list_size);
    return used;
}

bool hr_selector_init(hr_selector *selector, const hayrake_matcher *matcher)
{
    *selector = (hr_selector){.automaton = &matcher->automaton, .kernels = matcher->kernels};
    if (!HR_NEW(&matcher->allocator, &selector->memory, lay_out(selector, NULL)))
        return false;
    lay_out(selector, selector->memory.at);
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

/* Writes the `count` longest keys of a chain, shortest first. */
static void write_chain(hayrake_match *matches, const hr_terminal *terminals, uint32_t terminal,
                        uint64_t start, size_t count)
{
    for (; count-- > 0; terminal = terminals[terminal].prefix)
        set_match(&matches[count], start, &terminals[terminal]);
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
    write_chain(selector->batch, terminals, terminal, start, count);
    return deliver(selector, selector->batch, count);
}

/* list_chains for a few hits, or for long chains. */
static size_t list_chains_in_turn(hr_selector *selector, hr_hits hits, uint64_t offset,
                                  size_t *next)
{
    const hr_terminal *terminals = selector->automaton->terminals.at;
    size_t end = HR_MIN(hits.count, *next + HR_MOST_LANES);
    size_t filled = 0;
    for (; *next < end && filled < BATCH_SIZE; ++*next) {
        uint32_t terminal = hits.terminals[*next];
        size_t count = terminals[terminal].chain;
        if (count == HR_LONG_CHAIN)
            count = count_chain(terminals, terminal, 0);
        write_chain(selector->batch + filled, terminals, terminal, offset + hits.starts[*next],
                    count);
        filled += count;
    }
    return filled;
}

/* set_match for each, in one store. */
static void write_occurrences(hayrake_match *batch, const hr_terminal *terminals,
                              hr_occurrences list, uint64_t offset)
{
    typedef uint64_t halves __attribute__((vector_size(sizeof *batch)));
#pragma GCC unroll 4
    for (size_t i = 0; i < list.count; i++) {
        uint64_t key = hr_load64((const uint64_t *)terminals + list.terminals[i]);
        halves match = (halves){list.starts[i], key} + (halves){offset, 0};
        memcpy((uint64_t *)batch + list.ranks[i], &match, sizeof match);
    }
}

/* Fills the batch from hits[*next] on, with every key of their chains. */
static size_t list_chains(hr_selector *selector, hr_hits hits, uint64_t offset, size_t *next)
{
    const hr_terminal *terminals = selector->automaton->terminals.at;
    hr_hits rest = {hits.starts + *next, hits.terminals + *next, hits.count - *next};
    size_t taken = 0;
    if (rest.count > FEW_HITS)
        taken =
            selector->kernels->unfold_chains(terminals, &rest, BATCH_SIZE, &selector->occurrences);
    if (taken == 0)
        return list_chains_in_turn(selector, hits, offset, next);
    *next += taken;
    write_occurrences(selector->batch, terminals, selector->occurrences, offset);
    return selector->occurrences.count;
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
