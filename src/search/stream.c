#include "search/stream.h"

#include "search/select.h"
#include "search/shares.h"

HR_INLINE hr_block block_of(const hr_window *text, uint64_t first, uint64_t end)
{
    size_t at = (size_t)(first - text->offset);
    return (hr_block){text->bytes + at, (size_t)(end - first), text->length - at, first};
}

/* ---- Closed starts ---- */

/* Passes over the starts that a match has covered, unless an allowed phrase may be among them. */
HR_INLINE void skip_covered(hr_position *at)
{
    if (!at->work->has_allowed)
        at->stream.next = HR_MAX(at->stream.next, at->selection.resume);
}

/* Scans the same starts with the added layer, whose blocks may be shorter, and selects from both.
 */
static hayrake_status select_with_added(hr_position *at, const hr_window *text, hr_hits hits,
                                        uint64_t first, uint64_t end)
{
    hr_finder *finder = at->work->layers[HR_ADDED_LAYER].finder;
    hayrake_status status = HAYRAKE_OK;
    for (uint64_t next = first; next < end && status == HAYRAKE_OK && !at->stream.stalled;) {
        uint32_t shift = (uint32_t)(next - first);
        next += hr_scan_block(finder, block_of(text, next, end));
        for (size_t i = 0; i < finder->hits.count; i++)
            finder->hits.starts[i] += shift;
        hr_hits base = hits;
        base.count = hr_first_hit_from(hits, 0, (uint32_t)(next - first));
        hits = (hr_hits){hits.starts + base.count, hits.terminals + base.count,
                         hits.count - base.count};
        status = hr_select(at, base, finder->hits, first);
    }
    return status;
}

HR_INLINE hayrake_status take_hits(hr_position *at, const hr_window *text, hr_hits hits,
                                   uint64_t first, uint64_t end)
{
    hayrake_status status = HAYRAKE_OK;
    at->stream.next = end;
    if (HR_UNLIKELY(at->work->layer_count > 1))
        status = select_with_added(at, text, hits, first, end);
    else if (hits.count > 0)
        status = hr_select(at, hits, (hr_hits){0}, first);
    if (at->selection.pending.length > 0 && status == HAYRAKE_OK &&
        at->selection.pending_end <= at->stream.next)
        status = hr_select_pending(at);
    skip_covered(at);
    return status;
}

typedef struct {
    hr_position *at;
    const hr_window *text;
    hayrake_status status;
} shared_selection;

static bool take_shared_hits(void *context, hr_hits hits, uint64_t first, uint64_t end)
{
    shared_selection *own = context;
    own->status = take_hits(own->at, own->text, hits, first, end);
    return own->status == HAYRAKE_OK && !own->at->stream.stalled;
}

HR_INLINE hayrake_status select_until(hr_position *at, const hr_window *text, uint64_t end)
{
    hr_workspace *work = at->work;
    hr_finder *finder = work->layers[HR_BASE_LAYER].finder;
    hayrake_status status = HAYRAKE_OK;
    while (at->stream.next < end && status == HAYRAKE_OK && !at->stream.stalled) {
        hr_block starts = block_of(text, at->stream.next, end);
        if (HR_UNLIKELY(work->pool) && hr_worth_sharing(finder->automaton, starts.starts)) {
            shared_selection shared = {at, text, HAYRAKE_OK};
            hr_scan_shared(work, starts, take_shared_hits, &shared);
            return shared.status;
        }
        size_t scanned = hr_scan_block(finder, starts);
        status = take_hits(at, text, finder->hits, starts.offset, starts.offset + scanned);
    }
    return status;
}

hayrake_status hr_select_until(hr_position *at, const hr_window *text, uint64_t end)
{
    return select_until(at, text, end);
}

HR_INLINE hayrake_status select_rest(hr_position *at, const hr_window *text)
{
    hayrake_status status = select_until(at, text, at->stream.length);
    assert(!at->stream.stalled);
    bool waiting = status == HAYRAKE_OK && at->selection.pending.length > 0;
    return waiting ? hr_select_pending(at) : status;
}

/* ---- Open starts ---- */

/* Moves `*open` to the end of the chunk. Returns whether a key has ended in the chunk, which may
 * go unsaid for one whose start is closed. */
static bool follow_chunk(const hr_automaton *automaton, hr_state *open, const uint8_t *chunk,
                         size_t length)
{
    size_t suffix = HR_MIN(length, (size_t)automaton->shape.longest);
    /* Each step waits for the one before. The short cut may cost the suffix's square, and sees no
     * start before the chunk. */
    if (suffix <= HR_LONGEST_SUFFIX &&
        (suffix * suffix < length || (suffix < HR_LONG_KEY && *open == HR_ROOT)))
        suffix = hr_open_suffix(automaton, chunk + length - suffix, suffix);
    size_t next = length - suffix;
    hr_state state = next > 0 ? HR_ROOT : *open;
    bool key_ended = false;
    for (; next < length; next++) {
        state = hr_step(automaton, state, chunk[next]);
        key_ended |= hr_state_has_output(automaton, state);
    }
    *open = state;
    return key_ended;
}

static bool may_await_allowed(const hr_workspace *work)
{
    return work->job.mode == HAYRAKE_EARLIEST && work->has_allowed;
}

static void track_open_starts(hr_position *at, const uint8_t *chunk, size_t length)
{
    const hr_workspace *work = at->work;
    hr_stream *stream = &at->stream;
    if (may_await_allowed(work))
        follow_chunk(hr_automaton_of(work->layers), &stream->open_allowed, chunk, length);
    for (size_t i = 0; i < work->layer_count; i++)
        stream->key_waits |=
            follow_chunk(hr_automaton_of(&work->layers[i]), &stream->open[i], chunk, length);
}

/* A layer's first open start from `least` on, or the text's end. Earlier ones are forgotten. */
static uint64_t first_open_in(hr_position *at, size_t layer, uint64_t least)
{
    const hr_layer *own = &at->work->layers[layer];
    const hr_automaton *automaton = hr_automaton_of(own);
    bool all_matter = hr_judges_nothing(at->work);
    for (hr_state *open = &at->stream.open[layer]; *open != HR_ROOT;
         *open = hr_failure(automaton, *open)) {
        uint64_t start = at->stream.length - hr_depth(automaton, *open);
        if (start >= least && !hr_state_is_leaf(automaton, *open) &&
            (all_matter || hr_start_matters(at, own, start, *open)))
            return start;
    }
    return at->stream.length;
}

static uint64_t first_open_start(hr_position *at, uint64_t least)
{
    uint64_t start = first_open_in(at, HR_BASE_LAYER, least);
    return at->work->layer_count > 1 ? HR_MIN(start, first_open_in(at, HR_ADDED_LAYER, least))
                                     : start;
}

/* Selects among the starts before the first open one. A match may cover that, and so open the way
 * to the next. */
static hayrake_status select_closed(hr_position *at, const hr_window *text)
{
    hayrake_status status = HAYRAKE_OK;
    for (uint64_t open; status == HAYRAKE_OK && !at->stream.stalled &&
                        (open = first_open_start(at, at->stream.next)) > at->stream.next;)
        status = hr_select_until(at, text, open);
    return status;
}

/* Whether an allowed phrase that is not complete could change the fate of a key that has ended. */
static bool awaits_allowed(hr_position *at)
{
    const hr_layer *base = at->work->layers;
    const hr_automaton *automaton = hr_automaton_of(base);
    hr_stream *stream = &at->stream;
    /* Deeper states than `open` are starts that it has forgotten. */
    uint32_t deepest = hr_depth(automaton, stream->open[HR_BASE_LAYER]);
    hr_state state = stream->open_allowed;
    while (state != HR_ROOT &&
           (hr_depth(automaton, state) > deepest || !hr_may_be_allowed(base, state)))
        state = hr_failure(automaton, state);
    stream->open_allowed = state;
    return state != HR_ROOT;
}

/* Mode `earliest` takes the match that ends first. One that has ended can thus be reported at once:
 * with `abcd` and `bc`, after "abc" the open `abcd` can only end later than `bc`. So the open
 * starts are selected as they stand, and are looked at again when another key ends. */
static hayrake_status settle_earliest(hr_position *at, const hr_window *text)
{
    hr_stream *stream = &at->stream;
    if (may_await_allowed(at->work) && awaits_allowed(at))
        return HAYRAKE_OK;
    uint64_t open = stream->next;
    uint64_t allowed_end = at->selection.allowed_end;
    hayrake_status status =
        stream->key_waits ? hr_select_until(at, text, stream->length) : HAYRAKE_OK;
    stream->key_waits = stream->stalled;
    if (status == HAYRAKE_OK && !stream->stalled)
        status = hr_select_pending(at);
    if (stream->stalled) /* a phrase must not be taken to hide a key that starts before it */
        at->selection.allowed_end = allowed_end;
    if (!at->work->has_allowed)
        open = HR_MAX(open, at->selection.resume);
    stream->next = stream->stalled ? open : first_open_start(at, open);
    return status;
}

/* The state of a layer that has the start stream.next open, or else HR_ROOT. */
static hr_state state_at_next(const hr_position *at, size_t layer)
{
    hr_state state = at->stream.open[layer];
    uint32_t depth = hr_depth(hr_automaton_of(&at->work->layers[layer]), state);
    return at->stream.length - depth == at->stream.next ? state : HR_ROOT;
}

static hr_terminals hits_at_next(const hr_position *at, const hr_window *text)
{
    hr_terminals longest = {{0}};
    for (size_t i = 0; i < at->work->layer_count; i++) {
        hr_finder *finder = at->work->layers[i].finder;
        hr_scan_block(finder, block_of(text, at->stream.next, at->stream.next + 1));
        longest.of[i] = finder->hits.count ? finder->hits.terminals[0] : 0;
    }
    return longest;
}

/* Mode `first` takes the lowest id at the leftmost start. With `ab` = 0 and `abc` = 1, nothing that
 * follows "ab" can change that. The ids of the base are lower than any of the added layer. */
static hayrake_status settle_first(hr_position *at, const hr_window *text, bool *taken)
{
    hr_terminals longest = hits_at_next(at, text);
    bool base_decides =
        longest.of[HR_BASE_LAYER] != 0 || state_at_next(at, HR_BASE_LAYER) != HR_ROOT;
    size_t layer = base_decides ? HR_BASE_LAYER : HR_ADDED_LAYER;
    if (longest.of[layer] == 0)
        return HAYRAKE_OK;
    hr_state state = state_at_next(at, layer);
    if (state != HR_ROOT && hr_has_lower_id_below(hr_automaton_of(&at->work->layers[layer]), state))
        return HAYRAKE_OK;
    return hr_select_lowest(at, at->stream.next, layer, longest.of[layer], taken);
}

/* Delivers every match that no later byte can change or precede. */
static hayrake_status settle(hr_position *at, const hr_window *text)
{
    const hr_workspace *work = at->work;
    hr_stream *stream = &at->stream;
    for (bool taken = false;; taken = false) {
        hayrake_status status = select_closed(at, text);
        if (status != HAYRAKE_OK)
            return status;
        if (work->job.mode == HAYRAKE_EARLIEST)
            return stream->stalled ? HAYRAKE_OK : settle_earliest(at, text);
        if (stream->next == stream->length || work->job.mode == HAYRAKE_LONGEST ||
            work->job.kind == HR_COUNTING || work->shares_repeats ||
            (work->has_allowed &&
             hr_may_be_allowed(work->layers, state_at_next(at, HR_BASE_LAYER))))
            return HAYRAKE_OK;
        if (work->job.mode == HAYRAKE_ALL) {
            hr_terminals longest = hits_at_next(at, text);
            bool any = longest.of[HR_BASE_LAYER] | longest.of[HR_ADDED_LAYER];
            return any ? hr_select_so_far(at, stream->next, longest) : HAYRAKE_OK;
        }
        status = settle_first(at, text, &taken);
        if (status != HAYRAKE_OK || !taken)
            return status;
        stream->stalled = false;
        stream->next++;
        skip_covered(at);
    }
}

/* ---- Chunks ---- */

/* Appends to the held text, and returns all of that. */
static hr_window hold(hr_position *at, size_t held, const uint8_t *bytes, size_t length)
{
    uint8_t *buffer = at->held.at;
    size_t *end = &at->stream.held_end;
    assert(held + length <= at->held.count);
    if (*end + length > at->held.count) {
        memmove(buffer, buffer + *end - held, held);
        *end = held;
    }
    if (length > 0)
        memcpy(buffer + *end, bytes, length);
    *end += length;
    return (hr_window){buffer + *end - length - held, held + length, at->stream.next};
}

void hr_stream_hold(hr_position *at, const uint8_t *bytes, size_t length)
{
    at->stream.length += length;
    hold(at, 0, bytes, length);
    track_open_starts(at, bytes, length);
}

/* Kept out of line, so that a search of a short whole text does not pay for its registers. */
__attribute__((noinline)) static hayrake_status feed_part(hr_position *at, const uint8_t *chunk,
                                                          size_t length, bool last)
{
    hr_stream *stream = &at->stream;
    hr_window text = {chunk, length, stream->length};
    size_t held = (size_t)(stream->length - stream->next);
    stream->length += length;
    stream->stalled = false;
    hayrake_status status = HAYRAKE_OK;
    bool in_place = true;
    if (held > 0) {
        /* The held starts need only so much of the chunk; the rest is scanned where it lies. */
        size_t joined = HR_MIN(length, at->work->longest + hr_lookahead(at->work));
        hr_window seam = hold(at, held, chunk, joined);
        in_place = joined < length;
        if (in_place)
            status = hr_select_until(at, &seam, text.offset);
        else
            text = seam;
        assert(!stream->stalled);
    }
    if (status != HAYRAKE_OK)
        return status;
    if (last)
        return select_rest(at, &text);

    track_open_starts(at, chunk, length);
    status = settle(at, &text);
    if (status == HAYRAKE_OK && in_place && stream->next < stream->length)
        hold(at, 0, chunk + (stream->next - text.offset), (size_t)(stream->length - stream->next));
    return status;
}

hayrake_status hr_stream_feed(hr_position *at, const uint8_t *chunk, size_t length, bool last)
{
    if (!last || at->stream.length > 0)
        return feed_part(at, chunk, length, last);
    at->stream.length = length;
    return select_rest(at, &(hr_window){chunk, length, 0});
}
