#include "search/candidates.h"

/* Fails for a key that is no allowed phrase. */
static hr_verdict judge_allowed(const hr_position *at, const hr_place *place,
                                const hr_terminal *own, hr_span *span)
{
    HR_COUNT_WORK(1);
    const hr_layer *base = &at->work->layers[HR_BASE_LAYER];
    if (own->pattern < base->patterns)
        return HR_FAILS;
    hr_key key = {own->length, at->work->word_rules, true, own->pattern - base->patterns,
                  &base->tables->source.lists[HAYRAKE_LIST_ALLOWED]};
    return hr_judge(&at->view, place, &key, span);
}

bool hr_note_allowed(hr_position *at, const hr_place *place, uint32_t terminal)
{
    const hr_layer *base = &at->work->layers[HR_BASE_LAYER];
    uint64_t *allowed_end = &at->selection.allowed_end;
    for (const hr_terminal *own = &base->terminals[terminal];
         own->length > 0 && place->folded + own->length > *allowed_end;
         own = &base->terminals[own->prefix]) {
        hr_span span;
        hr_verdict verdict = judge_allowed(at, place, own, &span);
        if (verdict == HR_UNDECIDED)
            return false;
        if (verdict == HR_PASSES)
            *allowed_end = place->folded + own->length;
    }
    return true;
}

static size_t drop_within(hr_span phrase, hayrake_match *matches, size_t count)
{
    size_t kept = 0;
    for (size_t i = 0; i < count; i++)
        if (matches[i].start < phrase.start || matches[i].start + matches[i].length > phrase.end)
            matches[kept++] = matches[i];
    return kept;
}

bool hr_drop_allowed_repeats(hr_position *at, const hr_place *place, uint32_t terminal,
                             hayrake_match *matches, size_t *count)
{
    const hr_terminal *terminals = at->work->layers[HR_BASE_LAYER].terminals;
    uint64_t end = at->selection.allowed_end;
    *count = drop_within((hr_span){0, end}, matches, *count);
    for (; terminal != 0; terminal = terminals[terminal].prefix) {
        hr_span span;
        hr_verdict verdict = judge_allowed(at, place, &terminals[terminal], &span);
        if (verdict == HR_UNDECIDED)
            return false;
        if (verdict == HR_PASSES) {
            *count = drop_within(span, matches, *count);
            end = HR_MAX(end, span.end);
        }
    }
    at->selection.allowed_end = end;
    return true;
}

hr_candidate hr_search_chain(const hr_position *at, const hr_layer *layer, const hr_place *place,
                             hayrake_mode mode, uint32_t terminal)
{
    hr_candidate chosen = {.verdict = HR_FAILS};
    for (; terminal != 0; terminal = layer->terminals[terminal].prefix) {
        HR_COUNT_WORK(1);
        const hr_terminal *key = &layer->terminals[terminal];
        if (chosen.verdict != HR_FAILS && mode == HAYRAKE_LONGEST &&
            key->length < chosen.key_length)
            break;
        if (chosen.verdict != HR_FAILS && mode == HAYRAKE_FIRST &&
            layer->first_index + key->pattern > chosen.match.pattern)
            continue;
        hr_candidate found = hr_test(at, layer, place, key->pattern, key->length);
        if (found.verdict != HR_FAILS)
            chosen = found;
    }
    return chosen;
}

static bool precedes(hayrake_match one, hayrake_match other)
{
    return one.start != other.start ? one.start < other.start
                                    : hr_beats(HAYRAKE_EARLIEST, one, other);
}

/* By insertion, since they are nearly in order: only those of the added layer are out of place, or
 * those whose span repeats have changed. */
static void sort_matches(hayrake_match *matches, size_t count)
{
    for (size_t i = 1; i < count; i++) {
        hayrake_match own = matches[i];
        size_t place = i;
        for (; place > 0 && precedes(own, matches[place - 1]); place--)
            matches[place] = matches[place - 1];
        matches[place] = own;
    }
}

HR_INLINE void reverse(hayrake_match *matches, size_t count)
{
    for (size_t i = 0; i < count / 2; i++) {
        hayrake_match first = matches[i];
        matches[i] = matches[count - 1 - i];
        matches[count - 1 - i] = first;
    }
}

HR_INLINE size_t list_chain(const hr_position *at, const hr_layer *layer, const hr_place *place,
                            uint32_t terminal, hr_lengths *lengths, hayrake_match *matches)
{
    size_t count = 0;
    for (const hr_terminal *key = &layer->terminals[terminal]; key->length > lengths->above;
         key = &layer->terminals[key->prefix]) {
        HR_COUNT_WORK(1);
        if (key->length > lengths->up_to)
            continue;
        hr_candidate found = hr_test(at, layer, place, key->pattern, key->length);
        matches[count] = found.match;
        count += found.verdict == HR_PASSES;
        if (HR_UNLIKELY(found.verdict == HR_UNDECIDED)) {
            lengths->up_to = key->length - 1;
            count = 0;
        }
    }
    reverse(matches, count);
    return count;
}

size_t hr_list_candidates(const hr_position *at, const hr_place *place, hr_terminals longest,
                          hr_lengths *lengths, hayrake_match *matches)
{
    const hr_layer *layers = at->work->layers;
    size_t count = list_chain(at, layers, place, longest.of[HR_BASE_LAYER], lengths, matches);
    if (HR_UNLIKELY(longest.of[HR_ADDED_LAYER] != 0)) {
        uint32_t up_to = lengths->up_to;
        count += list_chain(at, &layers[HR_ADDED_LAYER], place, longest.of[HR_ADDED_LAYER], lengths,
                            matches + count);
        if (lengths->up_to < up_to)
            return hr_list_candidates(at, place, longest, lengths, matches);
    }
    if (longest.of[HR_ADDED_LAYER] != 0 || at->work->shares_repeats)
        sort_matches(matches, count);
    return count;
}

/* The keys on a chain end where the automaton, on its way along the longest, has an output. Each
 * position is tried about once, which keeps counting linear when patterns are nested. */
bool hr_whole_chain_passes(hr_position *at, const hr_place *place, uint32_t terminal)
{
    const hr_layer *base = &at->work->layers[HR_BASE_LAYER];
    const hr_automaton *automaton = hr_automaton_of(base);
    const hr_terminal *longest = &base->terminals[terminal];
    const uint8_t *bytes = hr_string(hr_keys(base->tables), longest->pattern);
    hr_selection *selection = &at->selection;
    hr_span span;
    if (hr_judge(&at->view, place, &(hr_key){.length = longest->length}, &span) != HR_PASSES ||
        span.end - span.start > HR_MOST_DROPPED_BYTES)
        return false;
    if (selection->clean <= place->folded) {
        selection->clean = place->folded;
        selection->clean_state = HR_ROOT;
    }
    for (; selection->clean < place->folded + longest->length; selection->clean++) {
        uint32_t done = (uint32_t)(selection->clean - place->folded);
        hr_state state = hr_step(automaton, selection->clean_state, bytes[done]);
        if (hr_state_has_output(automaton, state) &&
            hr_judge(&at->view, place, &(hr_key){.length = done + 1}, &span) != HR_PASSES)
            return false;
        selection->clean_state = state;
    }
    return true;
}

bool hr_start_matters(const hr_position *at, const hr_layer *layer, uint64_t start, hr_state state)
{
    const hr_workspace *work = at->work;
    hr_place place = hr_first_place(&at->view);
    if (!hr_move_to(&at->view, &place, start) ||
        (work->moves_offsets &&
         at->folding.original - place.original > hr_longest_span(at->view.folder, work->longest)))
        return false;
    return hr_may_be_allowed(layer, state) ||
           (start >= at->selection.resume &&
            (!work->word_rules || hr_may_start_word(&at->view, &place)));
}
