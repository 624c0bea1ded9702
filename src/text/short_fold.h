/* Folds a message: a whole text of a line or a few. Most have no hit, so there is no way back to
 * the original; one that has is folded again by the fold stream, to the same bytes.
 *
 * The message is first copied, in small letters if case is ignored. For most that is all, or all
 * but dropping the ignored characters from the copy. */
#ifndef HR_SHORT_FOLD_H
#define HR_SHORT_FOLD_H

#include "text/folder.h"

enum { HR_LONGEST_SHORT_FOLD = 1024 };

/* The rest of hr_fold_short, once `out` has the copy. */
size_t hr_fold_copy(const hr_folder *folder, const hr_kernels *kernels, const uint8_t *text,
                    size_t length, uint8_t *out, size_t room, bool is_ascii, bool *in_place);

/* Returns the folded length, or SIZE_MAX if that is more than `room`, and writes HR_SHORT_MARGIN
 * zeros after it. `length` is from 1 to HR_LONGEST_SHORT_FOLD and at most `room`, and `out` has a
 * margin of HR_OVERREAD. With `*in_place`, the text's occurrences can be judged in a view with no
 * fold stream. */
HR_INLINE size_t hr_fold_short(const hr_folder *folder, const hr_kernels *kernels,
                               const uint8_t *text, size_t length, uint8_t *out, size_t room,
                               bool *in_place)
{
    bool is_ascii = kernels->copy_padded(out, text, length, hr_folds_ascii_case(folder));
    *in_place = true;
    if (is_ascii && folder->ascii_folding == HR_ASCII_KEPT)
        return length;
    if (is_ascii && folder->ascii_folding == HR_ASCII_SOME_IGNORED) {
        size_t kept =
            kernels->drop_ascii(folder->sieve.sets.ignored, out, length, folder->max_ignored);
        *in_place = kept == length;
        if (kept != SIZE_MAX)
            return kept;
    }
    return hr_fold_copy(folder, kernels, text, length, out, room, is_ascii, in_place);
}

#endif
