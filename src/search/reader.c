#include "search/reader.h"

#include "search/output.h"
#include "search/stream.h"

/* A piece that is neither folded nor copied need only stay in the second cache. */
enum { PIECE_IN_PLACE = 1 << 17 };

static void note_settled(hr_position *at)
{
    const hayrake_match *pending = &at->selection.pending;
    at->next_original =
        at->view.folding ? hr_fold_stream_settle(&at->folding, at->stream.next) : at->stream.next;
    at->settled =
        pending->length > 0 ? HR_MIN(pending->start, at->next_original) : at->next_original;
}

HR_INLINE hayrake_status feed(hr_position *at, const uint8_t *folded, size_t length, bool last)
{
    hayrake_status status = hr_stream_feed(at, folded, length, last);
    if (status == HAYRAKE_OK && !last)
        note_settled(at);
    return status;
}

/* Folded text is in the cache already, so the filter can fetch what is to be folded next. */
static void prefetch_from(const hr_position *at, const uint8_t *upcoming)
{
    at->work->layers[HR_BASE_LAYER].finder->upcoming =
        upcoming ? (uintptr_t)upcoming - (uintptr_t)at->stream.length : 0;
}

/* For a fold that moves no offset. */
HR_INLINE hayrake_status feed_bytes(hr_position *at, const uint8_t *bytes, size_t length, bool last)
{
    const hr_workspace *work = at->work;
    if (work->matcher->folder.folding == HR_FOLD_NOTHING)
        return feed(at, bytes, length, last);
    for (;;) {
        size_t size = HR_MIN(length, work->piece_size);
        work->matcher->kernels->lower_ascii(work->folded.at, bytes, size);
        length -= size;
        if (length == 0)
            return feed(at, work->folded.at, size, last);
        bytes += size;
        prefetch_from(at, bytes);
        hayrake_status status = feed(at, work->folded.at, size, false);
        prefetch_from(at, NULL);
        if (status != HAYRAKE_OK)
            return status;
    }
}

/* With repeats or loose spaces, judging a match that may go on reads all of it. So while a long one
 * grows by dropped characters alone, it is judged only about each time that it has grown by an
 * eighth, which keeps the time linear. The text had been folded up to `before`. */
static bool may_wait(const hr_position *at, uint64_t before)
{
    enum { LONG_SPAN = 256, EIGHTH = 3 };
    uint64_t span = at->folding.original - at->next_original;
    if (!hr_collapses(at->view.folder) || span < LONG_SPAN ||
        span > hr_longest_span(at->view.folder, at->work->longest))
        return false;
    uint32_t step_bits = hr_ceil_log2(span) - EIGHTH;
    return span >> step_bits == (before - at->next_original) >> step_bits;
}

/* Folded text may need several pieces. The last few characters may have to wait for more text. */
static hayrake_status fold_and_feed(hr_position *at)
{
    const hr_bytes *piece = &at->work->folded;
    const hr_original *text = &at->text;
    hr_fold_stream *folding = &at->folding;
    hayrake_status status;
    bool has_more;
    do {
        uint64_t original = folding->original;
        uint64_t folded = folding->folded;
        has_more = hr_fold_piece(folding, text, piece->at, piece->count);
        if (folding->folded == folded && !text->final && !has_more && may_wait(at, original))
            return HAYRAKE_OK;
        /* A message is seldom more than one piece, and so starts with no room to hold any. */
        if (has_more && !at->held.at && !hr_provide_held(at, (size_t)text->end))
            return HAYRAKE_ERROR_MEMORY;
        status = feed(at, piece->at, (size_t)(folding->folded - folded), text->final && !has_more);
    } while (status == HAYRAKE_OK && has_more);
    return status;
}

static hayrake_status feed_new_bytes(hr_position *at)
{
    const hr_original *text = &at->text;
    size_t length = (size_t)(text->end - at->stream.length);
    const uint8_t *bytes = length ? hr_original_at(text, at->stream.length) : (const uint8_t *)"";
    return feed_bytes(at, bytes, length, text->final);
}

static hayrake_status search_new_text(hr_position *at)
{
    hr_original *text = &at->text;
    hayrake_status status = at->view.folding ? fold_and_feed(at) : feed_new_bytes(at);
    if (text->final)
        at->settled = text->end;
    else
        at->first_needed =
            HR_MAX(at->first_needed, hr_context_start(at->view.folder, text, at->settled));
    return status == HAYRAKE_OK ? hr_output_settled(at) : status;
}

/* `done` bytes of the chunk have been read. */
static size_t next_piece_size(const hr_position *at, size_t done)
{
    const hr_workspace *work = at->work;
    if (work->matcher->folder.folding != HR_FOLD_NOTHING)
        return work->piece_size - HR_UTF8_MAX; /* room for a character that the last piece split */
    if (hr_chunk_suffices(&at->text, done, at->first_needed))
        return HR_MAX(work->piece_size, (size_t)PIECE_IN_PLACE);
    /* This piece is copied behind the held text, so it is just long enough to settle that. */
    return HR_MIN(work->piece_size, (size_t)HR_MOST_CONTEXT + 2 * (size_t)work->longest);
}

static hayrake_status read_original(hr_position *at, const uint8_t *chunk, size_t length, bool last)
{
    hr_original *text = &at->text;
    bool folds = at->work->matcher->folder.folding != HR_FOLD_NOTHING;
    size_t done = 0;
    do {
        size_t size = HR_MIN(length - done, next_piece_size(at, done));
        if (!hr_chunk_suffices(text, done, at->first_needed) &&
            !hr_reserve_original(at, (size_t)(text->received - at->first_needed), size))
            return HAYRAKE_ERROR_MEMORY;
        hr_original_extend(text, size ? chunk + done : NULL, size, done, at->first_needed,
                           last && done + size == length);
        done += size;
        prefetch_from(at, folds && done < length ? chunk + done : NULL);
        hayrake_status status = search_new_text(at);
        if (status != HAYRAKE_OK)
            return status;
    } while (done < length);
    if (last)
        return HAYRAKE_OK;
    if (!hr_reserve_original(at, (size_t)(text->received - at->first_needed), 0))
        return HAYRAKE_ERROR_MEMORY;
    hr_original_retain(text, at->first_needed);
    return HAYRAKE_OK;
}

hayrake_status hr_read(hr_position *at, const uint8_t *chunk, size_t length, bool last)
{
    if (!at->keeps_original)
        return feed_bytes(at, chunk, length, last);
    if (!at->work->job.write)
        return read_original(at, chunk, length, last);
    hr_resume_output(at);
    hayrake_status status = read_original(at, chunk, length, last);
    return status == HAYRAKE_OK ? hr_pause_output(at) : status;
}

bool hr_read_in_one_piece(hr_position *at, const uint8_t *text, size_t length,
                          hayrake_status *status)
{
    const hr_workspace *work = at->work;
    bool folds = work->matcher->folder.folding != HR_FOLD_NOTHING;
    if (folds && length > work->piece_size)
        return false;
    hr_position_reset(at, 0);
    hr_reset_finders(work);
    hr_original_take_whole(&at->text, text, 0, length);
    if (work->moves_offsets &&
        hr_fold_piece(&at->folding, &at->text, work->folded.at, work->folded.count))
        return false;
    if (work->moves_offsets && hr_folded_in_place(&at->folding))
        at->view.folding = NULL;
    prefetch_from(at, folds ? text + length : NULL);
    *status = work->moves_offsets ? feed(at, work->folded.at, (size_t)at->folding.folded, true)
                                  : feed_bytes(at, text, length, true);
    prefetch_from(at, NULL);
    return true;
}
