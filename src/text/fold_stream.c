#include "text/fold_stream.h"

enum {
    /* More than any match can span; an endless run of accents stops counting here. */
    MOST_SURPLUS = 1 << 30,
    /* A longer run of ASCII goes to the kernels: the cost of two calls against their speed. */
    SHORT_RUN = 32,
};

#define EVERY_BYTE(value) (UINT64_C(0x0101010101010101) * (value))

/* The state of one piece, which lives in registers. */
typedef struct {
    const uint8_t *in;
    uint8_t *out;
    hr_stretch *next; /* the first free entry of the map */
    uint64_t ignored;
    bool detached; /* the next character cannot continue the last stretch */
    /* What turns the two pointers into offsets. */
    uintptr_t in_origin, out_origin;
} cursor;

HR_INLINE uint32_t folded_offset(const cursor *at)
{
    return (uint32_t)((uintptr_t)at->out - at->out_origin);
}

HR_INLINE void mark_place(const cursor *at)
{
    *at->next = (hr_stretch){.folded = folded_offset(at),
                             .original = (uint32_t)((uintptr_t)at->in - at->in_origin)};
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

HR_INLINE void skip(cursor *at, const hr_folder *folder, uint32_t length)
{
    if (HR_UNLIKELY(at->ignored++ == folder->max_ignored)) {
        *at->out = HR_BARRIER;
        keep_indivisible(at, length, 1);
        return;
    }
    at->detached = true;
    at->in += length;
}

/* An accent belongs to the character before it, unless that was ignored. */
HR_INLINE void drop_accent(cursor *at, const hr_offset_map *map, uint32_t length)
{
    if (at->ignored == 0 && at->next > map->stretches.at && at->next[-1].surplus < MOST_SURPLUS)
        at->next[-1].surplus += (int32_t)length;
    at->detached = true;
    at->in += length;
}

HR_INLINE void fold_any(cursor *at, hr_fold_stream *stream, const uint8_t *end)
{
    hr_character original = hr_utf8_decode(at->in, (size_t)(end - at->in), stream->surrogates);
    hr_folded folded = hr_fold_character(stream->folder, original.code, at->out);
    if (folded.ignored) {
        skip(at, stream->folder, original.length);
    } else if (folded.length == 0) {
        drop_accent(at, &stream->map, original.length);
    } else if (hr_utf8_announced(*at->out) != folded.length) {
        keep_indivisible(at, original.length, folded.length);
        at->ignored = 0;
        stream->last_expansion = stream->folded + (uint32_t)(folded_offset(at) - stream->folded);
    } else if (folded.length == original.length) {
        keep(at, original.length);
    } else {
        keep_indivisible(at, original.length, folded.length);
        at->ignored = 0;
    }
}

/* Bytes beyond ASCII, and those after them, come out as anything. */
HR_INLINE uint64_t lower_word(uint64_t word, uint64_t case_bits)
{
    uint64_t capitals = (word + EVERY_BYTE(0x80 - 'A')) & ~(word + EVERY_BYTE(0x7F - 'Z'));
    return word | (capitals >> 2 & case_bits);
}

/* A run of ASCII in which nothing is ignored or mapped. */
HR_INLINE void fold_plain_ascii(cursor *at, const hr_fold_stream *stream, const uint8_t *stop)
{
    bool lower = hr_folds_ascii_case(stream->folder);
    size_t left = (size_t)(stop - at->in);
    size_t length = 0;
    for (; length < SHORT_RUN && length + 8 <= left; length += 8) {
        uint64_t word = hr_load64(at->in + length);
        uint64_t lowered = lower_word(word, lower ? EVERY_BYTE(0x20) : 0);
        memcpy(at->out + length, &lowered, sizeof lowered);
        if (word & EVERY_BYTE(0x80)) {
            keep(at, length + (size_t)__builtin_ctzll(word & EVERY_BYTE(0x80)) / 8);
            return;
        }
    }
    size_t rest = stream->kernels->ascii_run(at->in + length, left - length);
    if (lower)
        stream->kernels->lower_ascii(at->out + length, at->in + length, rest);
    else
        memcpy(at->out + length, at->in + length, rest);
    keep(at, length + rest);
}

/* A run of ASCII, with no branch on what is ignored. It leaves the rare cases to fold_any. */
HR_INLINE void fold_ascii_by_table(cursor *at, const hr_folder *folder, const uint8_t *stop)
{
    const uint8_t *table = folder->ascii;
    uint32_t max_ignored = folder->max_ignored;
    while (at->in < stop && *at->in < 0x80) {
        uint8_t folded = table[*at->in];
        if (HR_UNLIKELY(folded == HR_ASCII_OTHER || at->ignored == max_ignored))
            return;
        bool kept = folded < 0x80;
        mark_place(at);
        *at->out = folded;
        at->next += kept & at->detached;
        at->detached = !kept;
        at->ignored = (at->ignored + 1) & ((uint64_t)kept - 1);
        at->out += kept;
        at->in++;
    }
}

/* A run of two- and three-byte characters that stay as they are or are ignored. */
HR_INLINE void fold_unchanged(cursor *at, const hr_folder *folder, const uint8_t *stop)
{
    const hr_fold_block *bmp = folder->bmp.at;
    while (stop - at->in >= 4) {
        uint32_t word = hr_load32(at->in);
        uint32_t length;
        uint32_t block;
        uint32_t bit;
        if ((word & 0xC0C0F0) == 0x8080E0 && (word & 0x200F) != 0) { /* not overlong */
            length = 3;
            block = (word & 0xF) << 6 | (word >> 8 & 63);
            bit = word >> 16 & 63;
        } else if ((word & 0xC0E0) == 0x80C0 && (word & 0x1E) != 0) {
            length = 2;
            block = word & 0x1F;
            bit = word >> 8 & 63;
        } else {
            return;
        }
        if (!(bmp[block].changed >> bit & 1)) {
            memcpy(at->out, &word, sizeof word);
            keep(at, length);
        } else if (bmp[block].ignored >> bit & 1) {
            skip(at, folder, length);
        } else {
            return;
        }
    }
}

void hr_fold_piece(hr_fold_stream *stream, const uint8_t *text, size_t length, uint8_t *out,
                   size_t room)
{
    const hr_folder *folder = stream->folder;
    hr_offset_map *map = &stream->map;
    const uint8_t *end = text + length;
    const uint8_t *out_end = out + room;
    cursor at = {.in = text,
                 .out = out,
                 .next = map->stretches.at + map->count,
                 .ignored = stream->ignored,
                 .detached = true,
                 .in_origin = (uintptr_t)text - (uintptr_t)stream->original,
                 .out_origin = (uintptr_t)out - (uintptr_t)stream->folded};
    while (at.in < end && out_end - at.out >= HR_MAX_FOLDED_CHARACTER) {
        /* The short cuts never write more than they read. */
        const uint8_t *stop = at.in + HR_MIN(end - at.in, out_end - at.out);
        const uint8_t *began = at.in;
        if (*at.in >= 0x80)
            fold_unchanged(&at, folder, stop);
        else if (folder->plain_ascii)
            fold_plain_ascii(&at, stream, stop);
        else
            fold_ascii_by_table(&at, folder, stop);
        if (at.in == began)
            fold_any(&at, stream, end);
    }
    mark_place(&at);
    map->count = (size_t)(at.next - map->stretches.at);
    stream->ignored = at.ignored;
    stream->original += (size_t)(at.in - text);
    stream->folded += (size_t)(at.out - out);
}

uint64_t hr_fold_stream_settle(hr_fold_stream *stream, uint64_t folded)
{
    hr_offset_map *map = &stream->map;
    const hr_stretch *first = hr_find_stretch(map, hr_first_stretch(map), folded);
    uint64_t original = folded < stream->folded
                            ? hr_original_offset(first, folded, stream->original)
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

void hr_unfold_matches(const hr_fold_stream *stream, const hayrake_match *matches, size_t count,
                       hayrake_match *unfolded)
{
    const hr_stretch *first = hr_first_stretch(&stream->map);
    for (size_t i = 0; i < count; i++) {
        uint64_t start = matches[i].start;
        uint64_t end = start + matches[i].length;
        first = hr_find_stretch(&stream->map, first, start);
        const hr_stretch *last = hr_find_stretch(&stream->map, first, end - 1);
        start = hr_original_offset(first, start, stream->original);
        end = hr_original_offset(last, end, stream->original);
        unfolded[i] = (hayrake_match){start, (uint32_t)(end - start), matches[i].pattern};
    }
}

void hr_fold_stream_reset(hr_fold_stream *stream)
{
    stream->original = stream->folded = stream->ignored = stream->last_expansion = 0;
    stream->map.first = stream->map.count = 0;
}

/* A stretch has at least one folded byte, and forgotten ones stay until they are the majority. */
bool hr_fold_stream_init(hr_fold_stream *stream, const hayrake_allocator *allocator, size_t held,
                         size_t piece)
{
    return HR_NEW(allocator, &stream->map.stretches, 2 * (held + 1) + piece + 1);
}

void hr_fold_stream_free(hr_fold_stream *stream, const hayrake_allocator *allocator)
{
    hr_free_array(allocator, &stream->map.stretches);
}
