#include "text/pattern.h"

size_t hr_fold_pattern(hr_pattern_fold *pattern, uint8_t *out, size_t room)
{
    const hr_folder *folder = pattern->folder;
    const uint8_t *bytes = pattern->text.bytes;
    size_t at = (size_t)pattern->done;
    size_t end = (size_t)pattern->text.end;
    size_t written = 0;
    if (folder->folding != HR_FOLD_CHARACTERS) {
        bool lower = folder->folding == HR_FOLD_BYTES;
        for (; at < end && written < room; at++)
            out[written++] = lower ? (uint8_t)hr_lower_ascii(bytes[at]) : bytes[at];
    }
    bool collapses = folder->flags & HR_COLLAPSING_FLAGS;
    while (at < end && room - written >= HR_MAX_FOLDED) {
        if (bytes[at] < 0x80 && folder->ascii[bytes[at]] != HR_ASCII_OTHER && !collapses) {
            out[written++] = folder->ascii[bytes[at++]];
            continue;
        }
        hr_folded folded = hr_fold_next(folder, folder->flags, &pattern->text, at, out + written);
        written += collapses ? hr_drop_repeats(folder->flags, &pattern->last, at, out + written,
                                               folded.length)
                             : folded.length;
        at += folded.original;
    }
    pattern->done = at;
    return written;
}
