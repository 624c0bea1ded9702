/* The recent part of the original text, for all that looks at it once a key has been found: word
 * edges, character offsets, mask and replace. It lies in the caller's chunk whenever that holds all
 * that is still needed, and in a buffer across a cut. */
#ifndef HR_ORIGINAL_H
#define HR_ORIGINAL_H

#include "simd/simd.h"
#include "text/utf8.h"

/* Offsets count from the start of the whole text. */
typedef struct {
    const uint8_t *bytes; /* the one at `start` */
    uint64_t start;
    uint64_t end;       /* of the last whole character */
    uint64_t received;  /* up to three bytes further, while a character is incomplete */
    uint64_t first;     /* of the whole text: 0, unless that is a row among others */
    bool final;         /* nothing follows */
    bool in_characters; /* or else every byte counts as whole */
    bool surrogates;
    const hr_kernels *kernels;
    hr_bytes buffer;
} hr_original;

/* Forgets the text, and stands at `offset` in another. */
HR_INLINE void hr_original_reset(hr_original *text, uint64_t offset)
{
    text->bytes = text->buffer.at;
    text->first = 0;
    text->start = text->end = text->received = offset;
    text->final = false;
}

/* Takes a whole text, which stays where it is, as the offsets [start, end). */
HR_INLINE void hr_original_take_whole(hr_original *text, const uint8_t *bytes, uint64_t start,
                                      uint64_t end)
{
    text->bytes = bytes;
    text->first = text->start = start;
    text->end = text->received = end;
    text->final = true;
}

/* After a reset: copies the bytes from `start` on, for which the buffer has room. */
void hr_original_hold(hr_original *text, const uint8_t *bytes, size_t length, uint64_t start);

/* Whether the chunk, of which `before` bytes have been added, holds all that is needed. */
HR_INLINE bool hr_chunk_suffices(const hr_original *text, size_t before, uint64_t needed)
{
    return text->received - needed <= before;
}

/* Adds the `length` bytes at `next`, which `before` bytes of their chunk precede. What lies before
 * `needed` may go. Unless the chunk suffices, the buffer has room for twice what is needed, and
 * `length`. */
void hr_original_extend(hr_original *text, const uint8_t *next, size_t length, size_t before,
                        uint64_t needed, bool final);

/* Moves what is needed out of the caller's chunk. */
void hr_original_retain(hr_original *text, uint64_t needed);

HR_INLINE const uint8_t *hr_original_at(const hr_original *text, uint64_t offset)
{
    return text->bytes + (offset - text->start);
}

/* `offset` is before the end. */
HR_INLINE hr_character hr_character_at(const hr_original *text, uint64_t offset)
{
    return hr_utf8_decode(hr_original_at(text, offset), (size_t)(text->end - offset),
                          text->surrogates);
}

/* The start of the character that holds the byte at `offset`, or the end itself. */
HR_INLINE uint64_t hr_character_start(const hr_original *text, uint64_t offset)
{
    if (offset == text->end)
        return offset;
    uint64_t lead = offset;
    while (hr_is_continuation(*hr_original_at(text, lead)))
        if (lead-- == text->start || offset - lead == HR_UTF8_MAX)
            return offset;
    return lead < offset && lead + hr_character_at(text, lead).length > offset ? lead : offset;
}

/* The first offset from `offset` on that lies between two characters. */
HR_INLINE uint64_t hr_character_end(const hr_original *text, uint64_t offset)
{
    uint64_t start = hr_character_start(text, offset);
    return start == offset ? offset : start + hr_character_at(text, start).length;
}

HR_INLINE hr_character hr_character_before(const hr_original *text, uint64_t offset)
{
    return hr_character_at(text, hr_character_start(text, offset - 1));
}

/* Both offsets lie between characters. */
uint64_t hr_characters_between(const hr_original *text, uint64_t start, uint64_t end);

#endif
