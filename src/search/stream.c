#include "search/stream.h"

/* Room beyond what must be held, so that small chunks seldom move the held text. */
enum { SPARE_HELD_BYTES = 4096 };

/* The bytes [offset, offset + length) of the text. */
typedef struct {
    const uint8_t *bytes;
    size_t length;
    uint64_t offset;
} window;

bool hr_stream_init(hr_stream *stream, const hayrake_matcher *matcher, hayrake_method method,
                    size_t block_size, size_t longest_text)
{
    *stream = (hr_stream){0};
    size_t held = (size_t)3 * matcher->automaton.shape.longest + SPARE_HELD_BYTES;
    return hr_finder_init(&stream->blocks, hr_tables_of(matcher), method, block_size,
                          longest_text) &&
           hr_selector_init(&stream->selector, matcher) &&
           (longest_text < SIZE_MAX || HR_NEW(&matcher->allocator, &stream->held, held));
}

void hr_stream_free(hr_stream *stream, const hayrake_allocator *allocator)
{
    hr_finder_free(&stream->blocks, allocator);
    hr_selector_free(&stream->selector, allocator);
    hr_free_array(allocator, &stream->held);
}

HR_INLINE hr_block block_of(const window *text, uint64_t first, uint64_t end)
{
    size_t at = (size_t)(first - text->offset);
    return (hr_block){text->bytes + at, (size_t)(end - first), text->length - at, first};
}

/* Passes over the starts that a match has covered, unless an allowed phrase may be among them. */
HR_INLINE void skip_covered(hr_stream *stream)
{
    const hr_selector *selector = &stream->selector;
    if (!selector->refiner || !selector->refiner->allows)
        stream->next = HR_MAX(stream->next, selector->resume);
}

/* Selects among the hits of the starts [first, end). It is an hr_on_hits. */
HR_INLINE hayrake_status take_hits(void *context, hr_hits hits, uint64_t first, uint64_t end)
{
    hr_stream *stream = context;
    hr_selector *selector = &stream->selector;
    stream->next = end;
    hayrake_status status = hits.count > 0 ? hr_select(selector, hits, first) : HAYRAKE_OK;
    if (selector->pending.length > 0 && status == HAYRAKE_OK &&
        selector->pending.start + selector->pending.length <= end)
        status = hr_select_pending(selector);
    skip_covered(stream);
    return status;
}

/* Selects among the starts from `next` to `end`, as if the text ended with the window. */
HR_INLINE hayrake_status select_until(hr_stream *stream, const window *text, uint64_t end)
{
    const hr_automaton *automaton = stream->blocks.automaton;
    hayrake_status status = HAYRAKE_OK;
    while (stream->next < end && status == HAYRAKE_OK) {
        hr_block starts = block_of(text, stream->next, end);
        if (HR_UNLIKELY(stream->pool) && hr_worth_sharing(automaton, starts.starts))
            return hr_scan_shared(stream->pool, automaton, starts, take_hits, stream);
        size_t scanned = hr_scan_block(&stream->blocks, starts);
        status = take_hits(stream, stream->blocks.hits, starts.offset, starts.offset + scanned);
    }
    return status;
}

HR_INLINE hayrake_status select_rest(hr_stream *stream, const window *text)
{
    hayrake_status status = select_until(stream, text, stream->length);
    bool waiting = status == HAYRAKE_OK && stream->selector.pending.length > 0;
    return waiting ? hr_select_pending(&stream->selector) : status;
}

/* Moves `*open` to the end of the chunk. Returns whether a key has ended in the chunk, which may
 * go unsaid for one whose start is closed. */
static bool follow_chunk(const hr_automaton *automaton, hr_state *open, const uint8_t *chunk,
                         size_t length)
{
    size_t tail = HR_MIN(length, (size_t)automaton->shape.longest);
    /* In a cold trie each step would wait for memory. The short cut may cost the tail's square. */
    if (tail <= HR_LONGEST_TAIL && tail * tail < length)
        tail = hr_open_suffix(automaton, chunk + length - tail, tail);
    size_t at = length - tail;
    hr_state state = at > 0 ? HR_ROOT : *open;
    uint32_t outputs = 0;
    for (; at < length; at++) {
        state = hr_step(automaton, state, chunk[at]);
        outputs |= hr_output(hr_trie_of(automaton), state);
    }
    *open = state;
    return outputs != 0;
}

static bool may_await_allowed(const hr_selector *selector)
{
    return selector->mode == HAYRAKE_EARLIEST && selector->refiner && selector->refiner->allows;
}

/* Returns whether a key ended in the chunk. */
static bool track_open_starts(hr_stream *stream, const uint8_t *chunk, size_t length)
{
    if (may_await_allowed(&stream->selector))
        follow_chunk(stream->blocks.automaton, &stream->open_allowed, chunk, length);
    return follow_chunk(stream->blocks.automaton, &stream->open, chunk, length);
}

/* Whether more text could change what is found at the start that `open` stands for. */
static bool is_open(const hr_stream *stream, uint64_t start)
{
    const hr_refiner *refiner = stream->selector.refiner;
    bool complete = hr_is_leaf(hr_trie_of(stream->blocks.automaton), stream->open);
    if (!refiner)
        return !complete;
    return (!complete || hr_end_is_undecided(refiner)) &&
           hr_start_matters(refiner, start, stream->open, stream->selector.resume);
}

/* The first open start from `least` on, or the text's end. Earlier ones are forgotten. */
static uint64_t first_open_start(hr_stream *stream, uint64_t least)
{
    const hr_automaton *automaton = stream->blocks.automaton;
    for (; stream->open != HR_ROOT; stream->open = hr_failure(automaton, stream->open)) {
        uint64_t start = stream->length - hr_depth(automaton, stream->open);
        if (start >= least && is_open(stream, start))
            return start;
    }
    return stream->length;
}

/* Selects among the starts before the first open one. A match may cover that, and so open the way
 * to the next. */
static hayrake_status select_closed(hr_stream *stream, const window *text)
{
    hayrake_status status = HAYRAKE_OK;
    for (uint64_t open;
         status == HAYRAKE_OK && (open = first_open_start(stream, stream->next)) > stream->next;)
        status = select_until(stream, text, open);
    return status;
}

/* Whether an allowed phrase that is not complete could change the fate of a key that has ended. */
static bool awaits_allowed(hr_stream *stream, bool key_undecided)
{
    if (!may_await_allowed(&stream->selector))
        return false;
    /* Deeper states lie in later slots, so those past `open` are starts that it has forgotten. */
    hr_state state = stream->open_allowed;
    while (state > stream->open ||
           (state != HR_ROOT && !hr_may_be_allowed(stream->selector.refiner, state)))
        state = hr_failure(stream->blocks.automaton, state);
    stream->open_allowed = state;
    return key_undecided || state != HR_ROOT;
}

/* Whatever has ended beats all that is still open, so the open starts are taken as they stand. */
static hayrake_status settle_earliest(hr_stream *stream, const window *text, bool key_ended)
{
    const hr_refiner *refiner = stream->selector.refiner;
    bool key_undecided = refiner && hr_output(hr_trie_of(stream->blocks.automaton), stream->open) &&
                         hr_end_is_undecided(refiner);
    key_ended |= stream->key_waits;
    if (awaits_allowed(stream, key_undecided)) {
        stream->key_waits = key_ended;
        return HAYRAKE_OK;
    }
    stream->key_waits = key_undecided;
    uint64_t open = stream->next;
    hayrake_status status = key_ended ? select_until(stream, text, stream->length) : HAYRAKE_OK;
    if (status == HAYRAKE_OK)
        status = hr_select_pending(&stream->selector);
    stream->next = first_open_start(stream, HR_MAX(open, stream->selector.resume));
    return status;
}

/* Delivers every match that no later byte can change or precede. */
static hayrake_status settle(hr_stream *stream, const window *text, bool key_ended)
{
    hr_selector *selector = &stream->selector;
    const hr_hits *hits = &stream->blocks.hits;
    for (;;) {
        hayrake_status status = select_closed(stream, text);
        if (status != HAYRAKE_OK)
            return status;
        if (selector->mode == HAYRAKE_EARLIEST)
            return settle_earliest(stream, text, key_ended);
        uint64_t open = stream->next;
        if (open == stream->length || selector->tally || selector->mode == HAYRAKE_LONGEST ||
            (selector->refiner && hr_may_be_allowed(selector->refiner, stream->open)) ||
            (selector->mode == HAYRAKE_FIRST &&
             hr_has_lower_id_below(selector->automaton, stream->open)))
            return HAYRAKE_OK;

        hr_scan_block(&stream->blocks, block_of(text, open, open + 1));
        if (hits->count == 0)
            return HAYRAKE_OK;
        if (selector->mode == HAYRAKE_ALL)
            return hr_select_so_far(selector, hits->terminals[0], open);
        if (selector->refiner &&
            !hr_first_is_candidate(selector->refiner, open, hits->terminals[0]))
            return HAYRAKE_OK;
        status = hr_select(selector, *hits, open);
        if (status != HAYRAKE_OK)
            return status;
        stream->next++;
        skip_covered(stream);
    }
}

/* Appends to the held text, and returns all of that. */
static window hold(hr_stream *stream, size_t held, const uint8_t *bytes, size_t length)
{
    uint8_t *buffer = stream->held.at;
    if (stream->held_end + length > stream->held.count) {
        memmove(buffer, buffer + stream->held_end - held, held);
        stream->held_end = held;
    }
    if (length > 0)
        memcpy(buffer + stream->held_end, bytes, length);
    stream->held_end += length;
    return (window){buffer + stream->held_end - length - held, held + length, stream->next};
}

/* Kept out of line, so that a search of a short whole text does not pay for its registers. */
__attribute__((noinline)) static hayrake_status feed_part(hr_stream *stream, const uint8_t *chunk,
                                                          size_t length, bool last)
{
    window text = {chunk, length, stream->length};
    size_t held = (size_t)(stream->length - stream->next);
    stream->length += length;
    hayrake_status status = HAYRAKE_OK;
    bool in_place = true;
    if (held > 0) {
        /* The held starts need one key's length of the chunk; the rest is scanned where it lies. */
        size_t joined = HR_MIN(length, (size_t)stream->blocks.automaton->shape.longest);
        window seam = hold(stream, held, chunk, joined);
        in_place = joined < length;
        if (in_place)
            status = select_until(stream, &seam, text.offset);
        else
            text = seam;
    }
    if (status != HAYRAKE_OK)
        return status;
    if (last)
        return select_rest(stream, &text);

    status = settle(stream, &text, track_open_starts(stream, chunk, length));
    if (status == HAYRAKE_OK && in_place && stream->next < stream->length)
        hold(stream, 0, chunk + (stream->next - text.offset),
             (size_t)(stream->length - stream->next));
    return status;
}

hayrake_status hr_stream_feed(hr_stream *stream, const uint8_t *chunk, size_t length, bool last)
{
    if (!last || stream->length > 0)
        return feed_part(stream, chunk, length, last);
    stream->length = length;
    if (length < stream->blocks.automaton->shape.shortest)
        stream->next = length;
    return select_rest(stream, &(window){chunk, length, 0});
}
