#include "text/rewriter.h"

#include "text/keep_case.h"

bool hr_rewriter_flush(hr_rewriter *rewriter)
{
    size_t length = rewriter->buffered;
    rewriter->buffered = 0;
    return length == 0 || !rewriter->write(rewriter->buffer, length, rewriter->context);
}

static bool put(hr_rewriter *rewriter, const void *bytes, size_t length)
{
    if (length > HR_REWRITER_BUFFER - rewriter->buffered) {
        if (!hr_rewriter_flush(rewriter))
            return false;
        if (length >= HR_REWRITER_BUFFER)
            return !rewriter->write(bytes, length, rewriter->context);
    }
    if (length > 0)
        memcpy(rewriter->buffer + rewriter->buffered, bytes, length);
    rewriter->buffered += length;
    return true;
}

bool hr_copy_until(hr_rewriter *rewriter, const hr_original *text, uint64_t offset)
{
    uint64_t from = rewriter->done;
    if (offset <= from)
        return true;
    rewriter->done = offset;
    return put(rewriter, hr_original_at(text, from), offset - from);
}

static bool put_masks(hr_rewriter *rewriter, uint64_t count)
{
    if (rewriter->mask_length == 1 && count <= HR_REWRITER_BUFFER - rewriter->buffered) {
        memset(rewriter->buffer + rewriter->buffered, *rewriter->mask, count);
        rewriter->buffered += count;
        return true;
    }
    for (; count > 0; count--)
        if (!put(rewriter, rewriter->mask, rewriter->mask_length))
            return false;
    return true;
}

bool hr_mask_span(hr_rewriter *rewriter, const hr_original *text, uint64_t start, uint64_t end)
{
    if (end <= rewriter->done)
        return true;
    if (!hr_copy_until(rewriter, text, start))
        return false;
    uint64_t first = hr_character_start(text, rewriter->done);
    first = HR_MAX(first, rewriter->masked);
    rewriter->masked = hr_character_end(text, end);
    rewriter->done = end;
    return put_masks(rewriter, hr_characters_between(text, first, rewriter->masked));
}

bool hr_replace_span(hr_rewriter *rewriter, const hr_original *text, uint64_t start, uint64_t end,
                     const char *replacement, size_t length)
{
    if (!hr_copy_until(rewriter, text, start))
        return false;
    rewriter->done = end;
    hr_casing casing = rewriter->keep_case ? hr_casing_of(text, start, end) : HR_AS_GIVEN;
    while (casing != HR_AS_GIVEN && length > 0) {
        uint8_t recased[HR_MAX_RECASED];
        if (!put(rewriter, recased, hr_recase_next(&casing, &replacement, &length, recased)))
            return false;
    }
    return put(rewriter, replacement, length);
}
