#include "search/counts.h"

/* In mode `all` a hit can stand for its whole chain, unless each key needs a test of its own. */
static bool may_count_hits(const hr_workspace *work, hayrake_mode mode)
{
    return mode == HAYRAKE_ALL &&
           !(work->rules | work->word_rules | work->has_allowed | work->shares_repeats);
}

bool hr_begin_counts(hr_counts *counts, const hr_workspace *work, hayrake_mode mode)
{
    const hr_layer *last = &work->layers[work->layer_count - 1];
    bool counts_hits = may_count_hits(work, mode);
    if ((!counts->by_index.at &&
         !HR_NEW(work->allocator, &counts->by_index, (size_t)last->first_index + last->patterns)) ||
        (!counts->by_terminal.at && counts_hits &&
         !HR_NEW(work->allocator, &counts->by_terminal,
                 hr_automaton_of(work->layers)->terminals.count)))
        return false;
    memset(counts->by_index.at, 0, counts->by_index.allocated);
    if (counts_hits)
        memset(counts->by_terminal.at, 0, counts->by_terminal.allocated);
    return true;
}

void hr_lend_counts(const hr_counts *counts, hr_workspace *work)
{
    bool counts_hits =
        work->job.kind == HR_COUNTING && may_count_hits(work, work->job.mode) && !work->groups;
    work->count_by_index = counts->by_index.at;
    work->count_by_terminal = counts_hits ? counts->by_terminal.at : NULL;
}

/* A key occurs wherever one that it is a prefix of does, so tallies flow down the chains. */
static void hand_down(hr_counts *counts, const hr_layer *base)
{
    uint64_t *tally = counts->by_terminal.at;
    for (size_t own = counts->by_terminal.count - 1; own > 0; own--) {
        if (tally[own] == 0)
            continue;
        const hr_terminal *terminal = &base->terminals[own];
        tally[terminal->prefix] += tally[own];
        if (!base->removed || !hr_bit(base->removed, terminal->pattern))
            counts->by_index.at[terminal->pattern] += tally[own];
        tally[own] = 0;
    }
}

void hr_take_counts(hr_counts *counts, const hr_workspace *work, uint64_t *by_id,
                    hayrake_totals *totals)
{
    if (may_count_hits(work, work->job.mode))
        hand_down(counts, work->layers);
    if (by_id && work->has_own_ids)
        memset(by_id, 0, hr_next_id(&work->matcher->source) * sizeof *by_id);
    hayrake_totals sum = {0};
    for (const hr_layer *layer = work->layers; layer < work->layers + work->layer_count; layer++) {
        const uint64_t *tally = counts->by_index.at + layer->first_index;
        for (uint32_t index = 0; index < layer->patterns; index++) {
            if (by_id)
                by_id[hr_id_of(&layer->tables->source, index)] = tally[index];
            sum.matches += tally[index];
            sum.patterns += tally[index] > 0;
        }
    }
    memset(counts->by_index.at, 0, counts->by_index.allocated);
    if (totals)
        *totals = sum;
}

void hr_free_counts(hr_counts *counts, const hayrake_allocator *allocator)
{
    hr_free_array(allocator, &counts->by_index);
    hr_free_array(allocator, &counts->by_terminal);
}
