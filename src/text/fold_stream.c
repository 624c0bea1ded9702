#include "text/fold_stream.h"

#include "text/recent_folds.h"

/* More than any match can span; an endless row of accents stops counting here. */
enum { MOST_SURPLUS = 1 << 30 };

enum {
    /* Folding stops when the map has no room for a batch of this size ... */
    LEAST_BATCH = 256,
    /* ... and this is all its room for a piece: a scanner's memory against pieces cut short. */
    MOST_NEW_STRETCHES = 2 * HR_FOLD_BATCH,
    /* In a shorter piece, too few characters come again to pay for remembering their folds. */
    LEAST_TO_REMEMBER = 1024,
};

/* The state of one batch, which lives in registers. */
typedef struct {
    const uint8_t *in;
    uint8_t *out;
    hr_stretch *next; /* the first free entry of the map */
    uint64_t ignored;
    bool detached;
    hr_recent_folds *recent; /* or NULL */
    /* What turns the two pointers into offsets. */
    uintptr_t in_origin, out_origin;
} cursor;

HR_INLINE uint32_t folded_offset(const cursor *at)
{
    return (uint32_t)((uintptr_t)at->out - at->out_origin);
}

HR_INLINE uint32_t original_offset(const cursor *at)
{
    return (uint32_t)((uintptr_t)at->in - at->in_origin);
}

HR_INLINE void mark_place(const cursor *at)
{
    *at->next = (hr_stretch){.folded = folded_offset(at), .original = original_offset(at)};
}

/* Passes bytes that fold to as many, which the caller has written. */
HR_INLINE void keep(cursor *at, size_t length)
{
    mark_place(at);
    at->next += at->detached;
    at->detached = false;
    at->ignored = 0;
    at->in += length;
    at->out += length;
}

HR_INLINE void keep_indivisible(cursor *at, uint32_t original_length, uint32_t folded_length)
{
    mark_place(at);
    at->next->surplus = (int32_t)original_length - (int32_t)folded_length;
    at->next->indivisible = true;
    at->next++;
    at->detached = true;
    at->in += original_length;
    at->out += folded_length;
}

HR_INLINE void pass_over(cursor *at, uint32_t length)
{
    at->detached = true;
    at->in += length;
}

HR_INLINE void skip(cursor *at, hr_fold_stream *stream, uint32_t length)
{
    if (HR_UNLIKELY(at->ignored++ == stream->folder->max_ignored)) {
        *at->out = HR_BARRIER;
        stream->last.identity = stream->resumed_bytes = 0;
        keep_indivisible(at, length, 1);
    } else {
        pass_over(at, length);
    }
}

/* A dropped mark belongs to the character before it, unless that was ignored. */
HR_INLINE void drop_accent(cursor *at, const hr_offset_map *map, uint32_t length)
{
    if (at->ignored == 0 && at->next > map->stretches.at && at->next[-1].surplus < MOST_SURPLUS)
        at->next[-1].surplus += (int32_t)length;
    pass_over(at, length);
}

static void note_irregular(hr_fold_stream *stream, uint32_t folded)
{
    stream->regular_from = stream->folded + (uint32_t)(folded - stream->folded);
}

HR_INLINE void keep_folded(cursor *at, hr_fold_stream *stream, hr_folded folded, uint64_t offset)
{
    uint32_t flags = stream->folder->flags;
    uint32_t length = folded.length;
    if (flags & HR_COLLAPSING_FLAGS)
        length = hr_drop_repeats(flags, &stream->last, offset, at->out, length);
    if (HR_UNLIKELY(stream->resumed_bytes > 0)) {
        assert(stream->resumed_bytes <= length);
        memmove(at->out, at->out + length - stream->resumed_bytes, stream->resumed_bytes);
        length = stream->resumed_bytes;
        stream->resumed_bytes = 0;
    }
    if (length == 0)
        pass_over(at, folded.original);
    else if (folded.is_plain && length == folded.original)
        keep(at, length);
    else
        keep_indivisible(at, folded.original, length);
    at->ignored = 0;
    if (!folded.is_plain)
        note_irregular(stream, folded_offset(at));
}

/* Folds whatever comes next, unless that must wait for more text. */
HR_INLINE bool fold_any(cursor *at, hr_fold_stream *stream)
{
    const hr_folder *folder = stream->folder;
    uint64_t offset = stream->original + (uint32_t)(original_offset(at) - stream->original);
    hr_folded folded =
        at->recent ? hr_fold_remembering(at->recent, folder, stream->text, offset, at->in, at->out)
                   : hr_fold_next(folder, folder->flags, stream->text, offset, at->out);
    if (folded.fate == HR_KEPT)
        keep_folded(at, stream, folded, offset);
    else if (folded.fate == HR_INCOMPLETE)
        return false;
    else if (hr_counts_as_ignored(folded.fate, at->ignored))
        skip(at, stream, folded.original);
    else
        drop_accent(at, &stream->map, folded.original);
    return true;
}

/* After bytes were copied, the last of their characters is the one that may be repeated. */
static void note_last_copied(hr_fold_stream *stream, const uint8_t *end, uint32_t original_end)
{
    uint32_t length = 1;
    while (hr_is_continuation(*(end - length)))
        length++;
    uint32_t flags = stream->folder->flags;
    const uint8_t *last = length == 1 ? &stream->folder->ascii[end[-1]] : end - length;
    stream->last =
        (hr_last_kept){hr_first_cluster(flags, last, length).identity,
                       stream->original + (uint32_t)(original_end - stream->original) - length};
}

/* Maps the bytes from `first`, which is kept, towards `end`, a window at a time. It stops after a
 * kept byte, before any gap that might hold too many ignored characters, and returns where. */
HR_INLINE size_t map_windows(cursor *at, const hr_survey *survey, size_t first, size_t end,
                             uint32_t max_ignored)
{
    uint32_t origin = original_offset(at) - (uint32_t)first;
    size_t last = first;
    bool stops = false;
    /* No window's place depends on the one before, so their work overlaps. */
    for (size_t window = first, gap = 0; window < end && !stops; window += HR_WINDOW_BITS) {
        size_t width = HR_MIN(end - window, (size_t)HR_WINDOW_BITS);
        uint64_t kept = ~hr_bits_from(survey->ignored, window) & ((UINT64_C(1) << width) - 1);
        size_t count = hr_count_bits(kept);
        stops = kept == 0 || hr_may_have_long_gap(kept, count, width, &gap, max_ignored);
        if (HR_UNLIKELY(stops)) {
            kept &= ~(kept + 1);
            if ((count = hr_count_bits(kept)) == 0)
                break;
        }
        *at->next++ = (hr_stretch){folded_offset(at), origin + (uint32_t)window, .kept = kept};
        at->out += count;
        last = window + 64 - (size_t)__builtin_clzll(kept);
    }
    at->in += last - first;
    return last;
}

/* Copies the text up to text[end] without its ignored characters. No other changes there. */
HR_INLINE void copy_until(cursor *at, hr_fold_stream *stream, const uint8_t *text,
                          const hr_survey *survey, size_t end)
{
    uint32_t flags = stream->folder->flags;
    for (size_t first; (first = (size_t)(at->in - text)) < end;) {
        uint64_t ignored = hr_bits_from(survey->ignored, first);
        size_t length = end - first;
        if (ignored & 1) {
            if (HR_UNLIKELY(flags & HAYRAKE_LOOSE_SPACES))
                fold_any(at, stream);
            else
                skip(at, stream, hr_utf8_announced(*at->in));
            continue;
        }
        if (length <= HR_WINDOW_BITS && ignored << (64 - length) == 0) {
            memcpy(at->out, at->in, 64);
            keep(at, length);
        } else if (!survey->any_ignored) {
            memcpy(at->out, at->in, length);
            keep(at, length);
        } else {
            uint8_t *out = at->out;
            size_t last = map_windows(at, survey, first, end, stream->folder->max_ignored);
            stream->kernels->drop_bytes(out, text, survey->ignored, first, last);
            at->detached = true;
            at->ignored = 0;
        }
        if (flags & HR_COLLAPSING_FLAGS)
            note_last_copied(stream, at->in, original_offset(at));
    }
}

/* Whether the survey cannot vouch for a character, now that the one before it has changed. */
HR_INLINE bool leans_on_previous(const hr_folder *folder, const uint8_t *next, const uint8_t *end)
{
    if (*next < HR_FIRST_MARK_LEAD)
        return hr_is_continuation(*next);
    return folder->contextual &&
           (hr_traits(hr_utf8_decode(next, (size_t)(end - next), false).code) & HR_MARK);
}

/* Returns false if it has stopped early: the output has passed `out_limit`, or the text must go on
 * first. */
HR_INLINE bool fold_surveyed(cursor *at, hr_fold_stream *stream, const uint8_t *text, size_t length,
                             const hr_survey *survey, const uint8_t *out_limit)
{
    const uint8_t *end = text + length;
    for (size_t first = 0; survey->any_changed && first < length; first += 64) {
        for (uint64_t left = survey->changed[first / 64]; left; left &= left - 1) {
            size_t start = first + (size_t)__builtin_ctzll(left);
            if (text + start < at->in)
                continue;
            copy_until(at, stream, text, survey, start);
            do {
                if (!fold_any(at, stream) || at->out > out_limit)
                    return false;
            } while (at->in < end && leans_on_previous(stream->folder, at->in, end));
        }
    }
    copy_until(at, stream, text, survey, length);
    return true;
}

/* `text` is the next whole characters, with a margin of HR_OVERREAD. A group of marks that starts
 * among them may take it a little further. Returns as fold_surveyed does. */
static bool fold_batch(hr_fold_stream *stream, const uint8_t *text, size_t length, uint8_t *out,
                       const uint8_t *out_limit, hr_recent_folds *recent)
{
    const hr_kernels *kernels = stream->kernels;
    hr_offset_map *map = &stream->map;
    bool lower = hr_folds_ascii_case(stream->folder);
    hr_survey survey;
    hr_survey_batch(&survey, stream->folder, kernels, text, length);
    cursor at = {.in = text,
                 .out = out,
                 .next = map->stretches.at + map->count,
                 .ignored = stream->ignored,
                 .detached = stream->detached,
                 .recent = recent,
                 .in_origin = (uintptr_t)text - (uintptr_t)stream->original,
                 .out_origin = (uintptr_t)out - (uintptr_t)stream->folded};
    const uint8_t *unlowered = out;
    bool whole = true;
    if (!survey.any_ignored && !survey.any_changed && lower) {
        unlowered = text;
        keep(&at, length);
    } else {
        whole = fold_surveyed(&at, stream, text, length, &survey, out_limit);
    }
    if (lower)
        kernels->lower_ascii(out, unlowered, (size_t)(at.out - out));
    mark_place(&at);
    map->count = (size_t)(at.next - map->stretches.at);
    assert(map->count < map->stretches.count);
    stream->ignored = at.ignored;
    stream->detached = at.detached;
    stream->original += (size_t)(at.in - text);
    stream->folded += (size_t)(at.out - out);
    if (survey.any_mark)
        stream->regular_from = stream->folded;
    return whole;
}

bool hr_fold_piece(hr_fold_stream *stream, const hr_original *text, uint8_t *out, size_t room)
{
    const uint8_t *out_limit = out + room - HR_FOLD_RESERVE;
    stream->text = text;
    hr_recent_folds folds;
    hr_recent_folds *recent =
        text->end - stream->original < LEAST_TO_REMEMBER ? NULL : memset(&folds, 0, sizeof folds);
    /* No stretch may grow for ever, since its offsets wrap. */
    stream->detached = true;
    for (bool goes_on = true; goes_on && out <= out_limit && stream->original < text->end;) {
        /* No byte of the original starts more than one stretch. */
        size_t unused = stream->map.stretches.count - stream->map.count - 1;
        uint64_t left = text->end - stream->original;
        size_t size = (size_t)HR_MIN(left, HR_MIN(unused, (size_t)HR_FOLD_BATCH));
        if (size < HR_MIN(left, (uint64_t)LEAST_BATCH))
            return true;
        const uint8_t *batch = hr_original_at(text, stream->original);
        if (size < left)
            size -= hr_utf8_incomplete(batch, size, text->surrogates);
        uint8_t padded[HR_FOLD_BATCH + HR_OVERREAD];
        if (left - size < HR_OVERREAD) {
            batch = memcpy(padded, batch, size);
            memset(padded + size, 0, HR_OVERREAD);
        }
        uint64_t folded = stream->folded;
        goes_on = fold_batch(stream, batch, size, out, out_limit, recent);
        out += stream->folded - folded;
    }
    return out > out_limit && stream->original < text->end;
}

uint64_t hr_fold_stream_settle(hr_fold_stream *stream, uint64_t folded)
{
    hr_offset_map *map = &stream->map;
    const hr_stretch *first = hr_find_stretch(map, hr_first_stretch(map), folded);
    uint64_t original = folded < stream->folded ? hr_original_start(first, folded, stream->original)
                                                : stream->original;
    map->first = (size_t)(first - map->stretches.at);
    size_t kept = map->count - map->first;
    if (map->first > 0 && map->first >= kept) {
        memmove(map->stretches.at, first, (kept + 1) * sizeof *first);
        map->first = 0;
        map->count = kept;
    }
    return original;
}

uint32_t hr_bytes_to_resume(const hr_fold_stream *stream, uint64_t folded)
{
    const hr_stretch *first = hr_first_stretch(&stream->map);
    return folded < stream->folded && first->indivisible ? first[1].folded - (uint32_t)folded : 0;
}

void hr_fold_stream_resume(hr_fold_stream *stream, uint32_t bytes)
{
    stream->resumed_bytes = bytes;
    /* If that character is ignored, its one byte was a barrier. */
    stream->ignored = bytes > 0 ? stream->folder->max_ignored : 0;
}

void hr_unfold_matches(const hr_fold_stream *stream, const hayrake_match *matches, size_t count,
                       hayrake_match *unfolded)
{
    const hr_stretch *first = hr_first_stretch(&stream->map);
    for (size_t i = 0; i < count; i++) {
        uint64_t start = matches[i].start;
        uint64_t end = start + matches[i].length;
        first = hr_find_stretch(&stream->map, first, start);
        const hr_stretch *last = hr_last_stretch(&stream->map, first, end);
        start = hr_original_start(first, start, stream->original);
        end = hr_original_end(last, end, stream->original);
        unfolded[i] = (hayrake_match){start, (uint32_t)(end - start), matches[i].pattern};
    }
}

void hr_fold_stream_reset(hr_fold_stream *stream, uint64_t offset)
{
    stream->original = stream->folded = offset;
    stream->ignored = stream->regular_from = stream->resumed_bytes = 0;
    stream->last = (hr_last_kept){0};
    stream->map.first = stream->map.count = 0;
}

/* A stretch has at least one byte of each text, and forgotten ones stay until they are the
 * majority. */
bool hr_fold_stream_init(hr_fold_stream *stream, const hayrake_allocator *allocator, size_t held,
                         size_t piece)
{
    return HR_NEW(allocator, &stream->map.stretches,
                  2 * (held + 1) +
                      HR_MIN(HR_MAX(piece, (size_t)LEAST_BATCH), (size_t)MOST_NEW_STRETCHES) + 1);
}

void hr_fold_stream_free(hr_fold_stream *stream, const hayrake_allocator *allocator)
{
    hr_free_array(allocator, &stream->map.stretches);
}
