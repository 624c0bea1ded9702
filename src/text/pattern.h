/* Folds a pattern into its key. Unlike a text it needs no way back, and it gets no barriers. */
#ifndef HR_PATTERN_H
#define HR_PATTERN_H

#include "text/repeats.h"

typedef struct {
    const hr_folder *folder;
    hr_original text;
    uint64_t done;
    hr_last_kept last;
} hr_pattern_fold;

HR_INLINE hr_pattern_fold hr_begin_pattern(const hr_folder *folder, const void *bytes,
                                           size_t length)
{
    return (hr_pattern_fold){folder, {.bytes = bytes, .end = length, .final = true}, 0, {0}};
}

HR_INLINE bool hr_pattern_is_folded(const hr_pattern_fold *pattern)
{
    return pattern->done == pattern->text.end;
}

/* Folds as much more as surely fits in `room` bytes, which is at least HR_MAX_FOLDED, and returns
 * the number of bytes written. */
size_t hr_fold_pattern(hr_pattern_fold *pattern, uint8_t *out, size_t room);

#endif
