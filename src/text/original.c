#include "text/original.h"

void hr_original_hold(hr_original *text, const uint8_t *bytes, size_t length, uint64_t start)
{
    if (length > 0)
        memcpy(text->buffer.at, bytes, length);
    text->start = start;
    text->end = text->received = start + length;
}

static void move_to_buffer(hr_original *text, uint64_t needed)
{
    if (needed < text->received)
        memmove(text->buffer.at, hr_original_at(text, needed), text->received - needed);
    text->bytes = text->buffer.at;
    text->start = needed;
}

void hr_original_retain(hr_original *text, uint64_t needed)
{
    if (text->bytes != text->buffer.at)
        move_to_buffer(text, needed);
}

void hr_original_extend(hr_original *text, const uint8_t *next, size_t length, size_t before,
                        uint64_t needed, bool final)
{
    if (length > 0 && hr_chunk_suffices(text, before, needed)) {
        text->bytes = next - before;
        text->start = text->received - before;
    } else if (length > 0) {
        /* Moving only once half is stale keeps the time linear, and the bytes in the cache. */
        if (text->bytes != text->buffer.at || needed - text->start >= text->received - needed)
            move_to_buffer(text, needed);
        memcpy(text->buffer.at + (text->received - text->start), next, length);
    }
    text->received += length;
    text->final = final;
    text->end = text->received;
    if (!final && text->in_characters)
        text->end -=
            hr_utf8_incomplete(text->bytes, text->received - text->start, text->surrogates);
}

uint64_t hr_characters_between(const hr_original *text, uint64_t start, uint64_t end)
{
    const uint8_t *bytes = hr_original_at(text, start);
    size_t length = end - start;
    size_t readable = text->end - start;
    size_t bulk = readable > HR_COUNT_OVERREAD ? HR_MIN(length, readable - HR_COUNT_OVERREAD) : 0;
    /* The continuations just past the bulk are subtracted here, and counted as strays after. */
    size_t continuations =
        bulk ? text->kernels->count_continuations(bytes, bulk, text->surrogates) : 0;
    return bulk - continuations + hr_utf8_count(bytes + bulk, length - bulk, text->surrogates);
}
