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

/* A byte at a time, with no branch on them. SIZE_MAX if one needs more than its table entry. */
static size_t fold_ascii(const hr_folder *folder, const uint8_t *text, size_t length,
                         uint8_t *restrict out)
{
    size_t kept = 0;
    uint32_t seen = 0;
    uint32_t gap = 0;
    uint32_t longest_gap = 0;
    uint32_t last = 0; /* the entry of the last byte that was kept */
    for (size_t at = 0; at < length; at++) {
        uint32_t entry = folder->ascii[text[at]] | (uint32_t)folder->ascii_notes[text[at]] << 8;
        uint32_t if_skipped = -(entry >> 8 & HR_ASCII_SKIPPED);
        out[kept] = (uint8_t)entry;
        kept += (entry != (last | HR_ASCII_MAY_REPEAT << 8)) & ~if_skipped;
        last = (last & if_skipped) | (entry & ~if_skipped);
        gap = (gap + 1) & if_skipped;
        longest_gap = HR_MAX(longest_gap, gap);
        seen |= entry;
    }
    return (seen >> 8 & HR_ASCII_HARD) || longest_gap > folder->max_ignored ? SIZE_MAX : kept;
}

/* Drops the ignored characters from the copy, and leaves its survey. SIZE_MAX if any other changes,
 * or if it may need a barrier. */
HR_INLINE size_t drop_ignored(const hr_folder *folder, const hr_kernels *kernels, uint8_t *copy,
                              size_t length, hr_survey *survey)
{
    hr_survey_batch(survey, folder, kernels, copy, length);
    if (survey->any_changed || !survey->any_ignored)
        return survey->any_changed ? SIZE_MAX : length;
    uint32_t kept = 0;
    size_t gap = 0;
    for (size_t first = 0; first < length; first += 64) {
        size_t count = HR_MIN(length - first, 64);
        uint64_t bits = ~survey->ignored[first / 64] & UINT64_MAX >> (64 - count);
        kept += hr_count_bits(bits);
        if (hr_may_have_long_gap(bits, hr_count_bits(bits), count, &gap, folder->max_ignored))
            return SIZE_MAX;
    }
    kernels->drop_bytes(copy, copy, survey->ignored, 0, length);
    return kept;
}

size_t hr_fold_copy(const hr_folder *folder, const hr_kernels *kernels, const uint8_t *text,
                    size_t length, uint8_t *out, size_t room, bool is_ascii, bool *in_place)
{
    size_t folded = SIZE_MAX;
    *in_place = false;
    if (is_ascii) {
        folded = fold_ascii(folder, text, length, out);
    } else if (folder->ascii_folding != HR_ASCII_LETTERS_CHANGE) {
        hr_survey survey;
        folded = drop_ignored(folder, kernels, out, length, &survey);
        *in_place = folded == length && !survey.any_mark;
    }
    if (folded == SIZE_MAX) {
        *in_place = false;
        folded = fold_any_text(folder, kernels, text, length, out, room);
    }
    if (folded != SIZE_MAX)
        memset(out + folded, 0, HR_SHORT_MARGIN);
    return folded;
}
