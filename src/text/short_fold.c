#include "text/short_fold.h"

#include "text/fold_stream.h"

/* By the fold stream, with a map that is thrown away. */
__attribute__((noinline)) static size_t fold_any_text(const hr_folder *folder,
                                                      const hr_kernels *kernels,
                                                      const uint8_t *text, size_t length,
                                                      uint8_t *out, size_t room)
{
    hr_stretch stretches[HR_LONGEST_SHORT_FOLD + 1];
    uint8_t folded[2 * HR_LONGEST_SHORT_FOLD + HR_FOLD_RESERVE];
    hr_fold_stream stream = {.folder = folder,
                             .kernels = kernels,
                             .map.stretches = {stretches, HR_COUNT_OF(stretches), 0}};
    hr_fold_piece(&stream, &(hr_original){.bytes = text, .end = length, .final = true}, folded,
                  sizeof folded);
    if (stream.original < length || stream.folded > room)
        return SIZE_MAX;
    memcpy(out, folded, (size_t)stream.folded);
    return (size_t)stream.folded;
}

size_t hr_fold_short_slowly(const hr_folder *folder, const hr_kernels *kernels, const uint8_t *text,
                            size_t length, uint8_t *out, size_t room, bool *in_place)
{
    *in_place = false;
    return fold_any_text(folder, kernels, text, length, out, room);
}
