#include "text/survey.h"

/* The character of two or three bytes that four bytes begin with; its length is 0 if there is none.
 */
HR_INLINE hr_character read_short(uint32_t bytes)
{
    if ((bytes & 0xC0C0F0) == 0x8080E0 && (bytes & 0x200F) != 0) /* and not overlong */
        return (hr_character){(bytes & 0xF) << 12 | (bytes >> 2 & 0xFC0) | (bytes >> 16 & 63), 3};
    if ((bytes & 0xC0E0) == 0x80C0 && (bytes & 0x1E) != 0)
        return (hr_character){(bytes & 0x1F) << 6 | (bytes >> 8 & 63), 2};
    return (hr_character){0, 0};
}

/* Whether the character at text[at], which folds to itself but has contextual traits, may be
 * copied: it follows one that is kept, and no mark follows that it might be sorted with. */
static bool stands_apart(const hr_folder *folder, const uint8_t *text, size_t at, size_t length,
                         uint32_t traits, bool after_ignored)
{
    if (after_ignored || at == 0 || (folder->flags & HR_COLLAPSING_FLAGS))
        return false;
    if (!(traits & folder->contextual & HR_NON_STARTER_LAST))
        return true;
    at += hr_utf8_announced(text[at]);
    return at < length &&
           !(hr_traits(hr_utf8_decode(text + at, length - at, false).code) & HR_NON_STARTER_FIRST);
}

/* Looks up the characters that the kernel had doubts about. */
HR_INLINE void settle_doubts(hr_survey *survey, const hr_folder *folder, const uint8_t *text,
                             size_t length)
{
    const uint32_t notable = folder->changing | folder->contextual;
    const bool has_listings = folder->listings.count > 0;
    uint64_t any_ignored = 0;
    uint64_t any_changed = 0;
    uint64_t spilled = 0; /* the bytes of an ignored character that fall in the next 64 */
    for (size_t first = 0; first < length; first += 64) {
        uint64_t ignored = survey->ignored[first / 64] | spilled;
        uint64_t changed = survey->changed[first / 64];
        spilled = 0;
        for (uint64_t left = changed; left; left &= left - 1) {
            uint32_t at = (uint32_t)__builtin_ctzll(left);
            hr_character character = read_short(hr_load32(text + first + at));
            if (character.length == 0 || hr_is_surrogate(character.code))
                continue;
            uint32_t traits = hr_traits(character.code);
            bool listed = has_listings && hr_listing_of(folder, character.code);
            if (!(traits & notable) && !listed) {
                changed ^= UINT64_C(1) << at;
            } else if (hr_is_plainly_ignored(folder, character.code, traits)) {
                uint64_t bytes = (1U << character.length) - 1;
                ignored |= bytes << at;
                spilled = bytes >> 1 >> (63 - at);
                changed ^= UINT64_C(1) << at;
            } else if (!(traits & folder->changing) && !listed &&
                       stands_apart(folder, text, first + at, length, traits,
                                    at == 0 || (ignored >> (at - 1) & 1))) {
                survey->any_mark = true;
                changed ^= UINT64_C(1) << at;
            }
        }
        any_ignored |= survey->ignored[first / 64] = ignored;
        any_changed |= survey->changed[first / 64] = changed;
    }
    survey->any_ignored = any_ignored != 0;
    survey->any_changed = any_changed != 0;
}

HR_INLINE void note_changed(hr_survey *survey, size_t at, bool changed)
{
    survey->changed[at / 64] |= (uint64_t)changed << at % 64;
}

/* Adds to the changed characters each that may repeat the last one kept: it equals the one before,
 * or that is itself changed. So is each that a mark may follow, since they repeat together. */
static void note_repeats(hr_survey *survey, const hr_folder *folder, const uint8_t *text,
                         size_t length)
{
    const uint32_t unknown = UINT32_MAX;
    bool letters = folder->flags & HAYRAKE_IGNORE_REPEATS;
    bool with_marks = letters && (folder->flags & HAYRAKE_NORMALIZE);
    uint32_t last = unknown;
    size_t last_at = 0;
    for (size_t first = 0; first < length; first += 64) {
        uint64_t changed = survey->changed[first / 64];
        uint64_t kept =
            ~survey->ignored[first / 64] & UINT64_MAX >> (64 - HR_MIN(length - first, 64));
        uint64_t repeats = 0;
        for (; kept; kept &= kept - 1) {
            uint32_t bit = (uint32_t)__builtin_ctzll(kept);
            uint32_t code = text[first + bit];
            if (HR_UNLIKELY(changed >> bit & 1)) {
                note_changed(survey, last_at, with_marks && last != unknown);
                last = unknown;
                continue;
            }
            if (code < 0x80)
                code = folder->ascii[code];
            else if (hr_is_continuation((uint8_t)code))
                continue;
            else
                code = hr_load32(text + first + bit) & (code < 0xE0 ? 0xFFFF : 0xFFFFFF);
            repeats |= (uint64_t)(((code == last) | (last == unknown)) & (letters | (code == ' ')))
                       << bit;
            last = code;
            last_at = first + bit;
        }
        survey->changed[first / 64] |= repeats;
    }
    note_changed(survey, last_at, with_marks && last != unknown);
    survey->any_changed = true;
}

void hr_survey_batch(hr_survey *survey, const hr_folder *folder, const hr_kernels *kernels,
                     const uint8_t *text, size_t length)
{
    size_t count = (length + 63) / 64;
    survey->ignored[count] = survey->ignored[count + 1] = 0;
    survey->any_ignored = survey->any_changed = survey->any_mark = false;
    if (kernels->sift_characters(&folder->sieve, text, length, survey->ignored, survey->changed)) {
        survey->changed[count - 1] &= UINT64_MAX >> (count * 64 - length);
        settle_doubts(survey, folder, text, length);
    }
    if (folder->flags & HR_COLLAPSING_FLAGS)
        note_repeats(survey, folder, text, length);
}
