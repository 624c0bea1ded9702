/* What recent characters have folded to. Those that change in a text are mostly the same few (an
 * alphabet's capitals, full-width punctuation, common syllables), and looking one up here takes a
 * fifth of the time of folding it. */
#ifndef HR_RECENT_FOLDS_H
#define HR_RECENT_FOLDS_H

#include "text/fold.h"

/* Misses against the stack, and the time to clear them for each piece. */
enum { HR_RECENT_FOLD_BITS = 8 };

typedef struct {
    uint32_t original; /* its bytes; 0 if the entry is empty */
    uint8_t length;
    bool is_plain, may_start_group;
    uint8_t folded[9];
} hr_recent_fold;

typedef struct {
    hr_recent_fold entries[1 << HR_RECENT_FOLD_BITS];
} hr_recent_folds;

/* As hr_fold_next, for a character that lies at `bytes` with at least HR_UTF8_MAX readable. */
HR_INLINE hr_folded hr_fold_remembering(hr_recent_folds *recent, const hr_folder *folder,
                                        const hr_original *text, uint64_t offset,
                                        const uint8_t *bytes, uint8_t *out)
{
    uint32_t length = hr_utf8_announced(*bytes);
    uint32_t original = hr_load32(bytes) & (uint32_t)hr_byte_mask(length);
    hr_recent_fold *entry = &recent->entries[original * HR_MIXERS[0] >> (32 - HR_RECENT_FOLD_BITS)];
    if (entry->original == original && original != 0 &&
        (!entry->may_start_group ||
         (offset + length < text->end &&
          *hr_original_at(text, offset + length) < HR_FIRST_MARK_LEAD))) {
        memcpy(out, entry->folded, sizeof entry->folded);
        return (hr_folded){.original = length,
                           .length = entry->length,
                           .fate = HR_KEPT,
                           .is_plain = entry->is_plain};
    }
    hr_folded folded = hr_fold_next(folder, folder->flags, text, offset, out);
    uint32_t code = hr_character_at(text, offset).code;
    uint32_t traits = hr_traits(code);
    if (folded.fate == HR_KEPT && folded.original == length && code < HR_STRAY_BYTE &&
        folded.length <= sizeof entry->folded && !(traits & (HR_MARK | HR_NON_STARTER_FIRST))) {
        *entry = (hr_recent_fold){original,
                                  (uint8_t)folded.length,
                                  folded.is_plain,
                                  hr_may_start_group(folder->flags, traits),
                                  {0}};
        memcpy(entry->folded, out, folded.length);
    }
    return folded;
}

#endif
