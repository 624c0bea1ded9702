#include "search/select.h"

#include "search/listing.h"
#include "search/output.h"
#include "search/rows.h"

/* One call's way through the hits. */
typedef struct {
    hr_position *at;
    hr_hit_cursor base;
    size_t listable; /* the hits of the base before this one can go in whole lists */
    hr_place place;
    size_t filled; /* matches in the batch */
    hayrake_status status;
} selector;

static void flush(selector *own)
{
    if (own->filled > 0)
        own->status = hr_output_matches(own->at, own->at->work->batch, own->filled);
    own->filled = 0;
}

HR_INLINE bool goes_on(selector *own)
{
    if (own->filled >= own->at->work->batch_size)
        flush(own);
    return own->status == HAYRAKE_OK && !own->at->stream.stalled;
}

static void stall(selector *own)
{
    own->at->stream.next = own->place.folded;
    own->at->stream.stalled = true;
}

/* ---- One start at a time ---- */

HR_INLINE void append(selector *own, hayrake_match match)
{
    own->at->work->batch[own->filled++] = match;
}

static hayrake_match take_pending(hr_position *at)
{
    hr_selection *selection = &at->selection;
    hayrake_match match = selection->pending;
    selection->pending.length = 0;
    selection->original_resume = match.start + match.length;
    if (!at->work->shares_repeats)
        selection->resume = selection->pending_end;
    return match;
}

static void offer_earliest(selector *own, hayrake_match match, uint64_t folded_end)
{
    hr_selection *selection = &own->at->selection;
    const hayrake_match *best = &selection->pending;
    if (best->length > 0 && match.start >= best->start + best->length)
        append(own, take_pending(own->at));
    if (best->length == 0 || match.start + match.length < best->start + best->length) {
        selection->pending = match;
        selection->pending_end = folded_end;
    }
}

HR_INLINE void choose_at_start(selector *own, hr_terminals longest)
{
    hr_position *at = own->at;
    const hr_workspace *work = at->work;
    hayrake_mode mode = work->job.mode;
    hr_candidate best = {.verdict = HR_FAILS};
    if (longest.of[HR_BASE_LAYER] != 0)
        best = hr_choose_candidate(at, work->layers, &own->place, mode, longest.of[HR_BASE_LAYER]);
    if (longest.of[HR_ADDED_LAYER] != 0) {
        hr_candidate added = hr_choose_candidate(at, &work->layers[HR_ADDED_LAYER], &own->place,
                                                 mode, longest.of[HR_ADDED_LAYER]);
        if (best.verdict == HR_FAILS ||
            (added.verdict != HR_FAILS && hr_beats(mode, added.match, best.match)))
            best = added;
    }
    if (best.verdict == HR_FAILS)
        return;
    uint64_t end = own->place.folded + best.key_length;
    if (HR_UNLIKELY(best.verdict == HR_UNDECIDED)) {
        stall(own);
    } else if (mode == HAYRAKE_EARLIEST) {
        offer_earliest(own, best.match, end);
    } else {
        append(own, best.match);
        if (work->job.kind != HR_MASKING)
            at->selection.resume = end;
    }
}

/* With repeats, the candidates at one folded start may begin at different places of the original,
 * and several may be matches. They lie at the end of the batch, where those selected go too. */
static void choose_among_repeats(selector *own, size_t count)
{
    hr_position *at = own->at;
    hayrake_mode mode = at->work->job.mode;
    const hayrake_match *next = at->work->batch + own->filled;
    for (const hayrake_match *end = next + count; next < end;) {
        hayrake_match best = *next++;
        for (; next < end && next->start == best.start; next++)
            best = hr_beats(mode, *next, best) ? *next : best;
        if (best.start < at->selection.original_resume)
            continue;
        if (mode == HAYRAKE_EARLIEST) {
            offer_earliest(own, best, own->place.folded + hr_key_length(at->work, best.pattern));
        } else {
            append(own, best);
            at->selection.original_resume = best.start + best.length;
        }
    }
}

HR_INLINE void list_at_start(selector *own, hr_terminals longest)
{
    hr_position *at = own->at;
    hr_workspace *work = at->work;
    uint32_t terminal = longest.of[HR_BASE_LAYER];
    if (work->count_by_terminal && work->layers->terminals[terminal].chain == HR_LONG_CHAIN &&
        longest.of[HR_ADDED_LAYER] == 0 && !hr_collapses(at->view.folder) &&
        hr_whole_chain_passes(at, &own->place, terminal)) {
        work->count_by_terminal[terminal]++;
        return;
    }
    const hr_selection *selection = &at->selection;
    hr_lengths lengths = {
        selection->partial_start == own->place.folded ? selection->partial_length : 0, UINT32_MAX};
    size_t count =
        hr_list_candidates(at, &own->place, longest, &lengths, work->batch + own->filled);
    if (HR_UNLIKELY(lengths.up_to < UINT32_MAX) ||
        (work->shares_repeats && work->has_allowed &&
         !hr_drop_allowed_repeats(at, &own->place, terminal, work->batch + own->filled, &count)))
        stall(own);
    else if (work->job.mode == HAYRAKE_ALL || work->job.kind == HR_MASKING)
        own->filled += count;
    else
        choose_among_repeats(own, count);
}

/* Moves to a start and notes the allowed phrases there. Returns whether it can have a match. */
HR_INLINE bool enter_start(selector *own, uint64_t start, uint32_t base_terminal)
{
    hr_position *at = own->at;
    const hr_workspace *work = at->work;
    bool covered = start < at->selection.resume;
    if ((covered && !work->has_allowed) || !hr_move_to(&at->view, &own->place, start))
        return false;
    if (at->rows && hr_move_to_row(at->rows, own->place.original))
        hr_show_row(at->rows, &at->text);
    if (work->has_allowed && work->shares_repeats)
        return true; /* phrases are then noted after the candidates are listed */
    if (work->has_allowed && !hr_note_allowed(at, &own->place, base_terminal)) {
        stall(own);
        return false;
    }
    return !covered && (!work->word_rules || hr_may_start_word(&at->view, &own->place));
}

HR_INLINE void select_start(selector *own, uint64_t start, hr_terminals longest)
{
    const hr_workspace *work = own->at->work;
    if (!enter_start(own, start, longest.of[HR_BASE_LAYER]))
        return;
    if (work->job.mode == HAYRAKE_ALL || work->shares_repeats)
        list_at_start(own, longest);
    else
        choose_at_start(own, longest);
}

/* ---- Whole lists ---- */

/* How many of the first hits lie where folding has raised no doubt. */
static size_t count_listable(const hr_position *at, hr_hits hits, uint64_t offset)
{
    const hr_workspace *work = at->work;
    if (work->word_rules || work->has_allowed || work->shares_repeats ||
        (work->rules && at->rows) ||
        (work->job.mode == HAYRAKE_EARLIEST && (work->screens || at->view.folding)) ||
        (work->rules && work->job.mode == HAYRAKE_ALL &&
         hr_automaton_of(work->layers)->shape.longest_chain >= HR_LONG_CHAIN))
        return 0;
    uint64_t trusted = hr_trusted_until(&at->view, offset, at->next_original);
    size_t count = trusted > offset ? hits.count : 0;
    while (count > 0 && offset + hits.starts[count - 1] + work->longest >= trusted)
        count--;
    return count;
}

static void select_listed(selector *own, size_t end)
{
    hr_position *at = own->at;
    hr_workspace *work = at->work;
    if (work->count_by_terminal) {
        uint64_t *counts = work->count_by_terminal;
        for (size_t i = own->base.next; i < end; i++)
            counts[own->base.hits.terminals[i]]++;
        own->base.next = end;
        return;
    }
    hayrake_match *matches = work->batch + own->filled;
    size_t count = hr_list_matches(at, &own->base, end, work->batch_size - own->filled, matches);
    if (count == SIZE_MAX) {
        own->listable = 0;
        return;
    }
    if (at->view.folding && work->job.kind != HR_COUNTING)
        hr_unfold_matches(at->view.folding, matches, count, matches);
    own->filled += count;
}

/* Selects among the hits of the base up to hits[end]. */
static void select_base(selector *own, size_t end)
{
    hr_hit_cursor *base = &own->base;
    const hr_selection *selection = &own->at->selection;
    while (base->next < end && goes_on(own)) {
        uint64_t start = base->offset + base->hits.starts[base->next];
        if (base->next < own->listable &&
            !(selection->partial_length > 0 && start == selection->partial_start))
            select_listed(own, HR_MIN(end, own->listable));
        else
            select_start(own, start, (hr_terminals){{base->hits.terminals[base->next++]}});
    }
}

hayrake_status hr_select(hr_position *at, hr_hits base, hr_hits added, uint64_t offset)
{
    const hr_workspace *work = at->work;
    if (at->rows) {
        hr_clip_hits(at, &work->layers[HR_BASE_LAYER], &base, offset);
        hr_clip_hits(at, &work->layers[HR_ADDED_LAYER], &added, offset);
    } else if (work->word_rules && !work->has_allowed && base.count > 0) {
        hr_drop_inside_words(&at->view, work->layers->terminals, &base, offset);
    }
    selector own = {.at = at,
                    .base = {base, offset, 0},
                    .listable = count_listable(at, base, offset),
                    .place = hr_first_place(&at->view)};
    for (size_t i = 0; i < added.count; i++) {
        size_t same = hr_first_hit_from(base, own.base.next, added.starts[i]);
        select_base(&own, same);
        if (!goes_on(&own))
            break;
        hr_terminals longest = {{[HR_ADDED_LAYER] = added.terminals[i]}};
        if (same < base.count && base.starts[same] == added.starts[i])
            longest.of[HR_BASE_LAYER] = base.terminals[own.base.next++];
        select_start(&own, offset + added.starts[i], longest);
    }
    select_base(&own, base.count);
    flush(&own);
    return own.status;
}

/* ---- For a stream, at the end of the text so far ---- */

hayrake_status hr_select_so_far(hr_position *at, uint64_t start, hr_terminals longest)
{
    selector own = {.at = at, .place = hr_first_place(&at->view)};
    hr_selection *selection = &at->selection;
    if (!enter_start(&own, start, longest.of[HR_BASE_LAYER]))
        return HAYRAKE_OK;
    hr_lengths lengths = {selection->partial_start == start ? selection->partial_length : 0,
                          (uint32_t)(at->stream.length - start)};
    own.filled = hr_list_candidates(at, &own.place, longest, &lengths, at->work->batch);
    selection->partial_start = start;
    selection->partial_length = HR_MAX(lengths.above, lengths.up_to);
    flush(&own);
    return own.status;
}

hayrake_status hr_select_lowest(hr_position *at, uint64_t start, size_t layer, uint32_t terminal,
                                bool *taken)
{
    selector own = {.at = at, .place = hr_first_place(&at->view)};
    const hr_layer *in = &at->work->layers[layer];
    const hr_terminal *key =
        &in->terminals[hr_choose(hr_automaton_of(in), HAYRAKE_FIRST, terminal)];
    hr_candidate lowest = {.verdict = HR_FAILS};
    if (enter_start(&own, start, layer == HR_BASE_LAYER ? terminal : 0))
        lowest = hr_test(at, in, &own.place, key->pattern, key->length);
    *taken = lowest.verdict == HR_PASSES;
    if (!*taken)
        return HAYRAKE_OK;
    at->selection.resume = start + key->length;
    return hr_output_matches(at, &lowest.match, 1);
}

hayrake_status hr_select_pending(hr_position *at)
{
    if (at->selection.pending.length == 0)
        return HAYRAKE_OK;
    hayrake_match match = take_pending(at);
    return hr_output_matches(at, &match, 1);
}
