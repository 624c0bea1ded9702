/* Folds a message: a whole text of a line or a few. Most have no hit, so there is no way back to
 * the original; one that has is folded again by the fold stream, to the same bytes. */
#ifndef HR_SHORT_FOLD_H
#define HR_SHORT_FOLD_H

#include "text/folder.h"

enum { HR_LONGEST_SHORT_FOLD = 1024 };

size_t hr_fold_short_slowly(const hr_folder *folder, const hr_kernels *kernels, const uint8_t *text,
                            size_t length, uint8_t *out, size_t room, bool *in_place);

/* Returns the folded length, or SIZE_MAX if that is more than `room`. `length` is from 1 to
 * HR_LONGEST_SHORT_FOLD and at most `room`, and `out` has a margin of HR_OVERREAD. With
 * `*in_place`, the text's occurrences can be judged in a view with no fold stream. */
HR_INLINE size_t hr_fold_short(const hr_folder *folder, const hr_kernels *kernels,
                               const uint8_t *text, size_t length, uint8_t *out, size_t room,
                               bool *in_place)
{
    *in_place = true;
    if (folder->only_lowers_ascii && !kernels->lower_ascii(out, text, length))
        return length;
    return hr_fold_short_slowly(folder, kernels, text, length, out, room, in_place);
}

#endif
