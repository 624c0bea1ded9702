#include "scan/stream.h"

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
    return hr_block_scanner_init(&stream->blocks, matcher, method, block_size, longest_text) &&
           hr_selector_init(&stream->selector, matcher, longest_text) &&
           (longest_text < SIZE_MAX || HR_NEW(&matcher->allocator, &stream->held, held));
}

void hr_stream_free(hr_stream *stream, const hayrake_allocator *allocator)
{
    hr_block_scanner_free(&stream->blocks, allocator);
    hr_selector_free(&stream->selector, allocator);
    hr_free_array(allocator, &stream->held);
}

HR_INLINE size_t scan_starts(hr_stream *stream, const window *text, uint64_t first, uint64_t end)
{
    size_t at = (size_t)(first - text->offset);
    return hr_scan_block(&stream->blocks, (hr_block){text->bytes + at, (size_t)(end - first),
                                                     text->length - at, first});
}

/* Selects among the starts from `next` to `end`, as if the text ended with the window. */
HR_INLINE hayrake_status select_until(hr_stream *stream, const window *text, uint64_t end)
{
    while (stream->next < end) {
        uint64_t first = stream->next;
        stream->next += scan_starts(stream, text, first, end);
        hr_selector *selector = &stream->selector;
        hayrake_status status = HAYRAKE_OK;
        if (stream->blocks.hits.count > 0)
            status = hr_select(selector, stream->blocks.hits, first);
        if (selector->pending.length > 0 && status == HAYRAKE_OK &&
            selector->pending.start + selector->pending.length <= stream->next)
            status = hr_select_pending(selector);
        stream->next = HR_MAX(stream->next, stream->selector.resume);
        if (status != HAYRAKE_OK)
            return status;
    }
    return HAYRAKE_OK;
}

/* Moves `open` to the end of the chunk. Returns whether a key ended on the way. */
static bool track_open_starts(hr_stream *stream, const uint8_t *chunk, size_t length)
{
    const hr_automaton *automaton = stream->blocks.automaton;
    size_t at = 0;
    if (length > automaton->shape.longest) {
        at = length - automaton->shape.longest;
        stream->open = HR_ROOT;
    }
    uint32_t outputs = 0;
    for (; at < length; at++) {
        stream->open = hr_step(automaton, stream->open, chunk[at]);
        outputs |= hr_output(automaton->units.at[stream->open]);
    }
    return outputs != 0;
}

/* The first open start from `least` on, or the text's end. Earlier ones are forgotten. */
static uint64_t first_open_start(hr_stream *stream, uint64_t least)
{
    const hr_automaton *automaton = stream->blocks.automaton;
    for (; stream->open != HR_ROOT; stream->open = automaton->failure.at[stream->open]) {
        uint64_t start = stream->length - hr_depth(automaton, stream->open);
        if (start >= least && !hr_is_leaf(automaton->units.at[stream->open], stream->open))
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

/* Whatever has ended beats all that is still open, so the open starts are taken as they stand. */
static hayrake_status settle_earliest(hr_stream *stream, const window *text, bool key_ended)
{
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
            (selector->mode == HAYRAKE_FIRST &&
             hr_may_be_overtaken(selector->automaton, stream->open)))
            return HAYRAKE_OK;

        scan_starts(stream, text, open, open + 1);
        if (hits->count == 0)
            return HAYRAKE_OK;
        if (selector->mode == HAYRAKE_ALL)
            return hr_select_so_far(selector, hits->terminals[0], open);
        status = hr_select(selector, *hits, open);
        if (status != HAYRAKE_OK)
            return status;
        stream->next = selector->resume;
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

hayrake_status hr_stream_feed(hr_stream *stream, const uint8_t *chunk, size_t length, bool last)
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
    if (last) {
        status = select_until(stream, &text, stream->length);
        return status == HAYRAKE_OK ? hr_select_pending(&stream->selector) : status;
    }

    status = settle(stream, &text, track_open_starts(stream, chunk, length));
    if (status == HAYRAKE_OK && in_place && stream->next < stream->length)
        hold(stream, 0, chunk + (stream->next - text.offset),
             (size_t)(stream->length - stream->next));
    return status;
}
