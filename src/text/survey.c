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

/* Among 64 bytes, the first of each character by its treatment; and all of those that are skipped.
 */
typedef struct {
    uint64_t folded, skipped, marks, non_starters;
    uint64_t spilled; /* the bytes of a skipped character that fall in the next 64 */
} treated_bytes;

/* Looks up the characters that the kernel had doubts about, with no branch on what it finds. */
HR_INLINE treated_bytes look_up(const hr_folder *folder, const uint8_t *text, uint64_t doubts)
{
    treated_bytes found = {0};
    for (; doubts; doubts &= doubts - 1) {
        uint32_t at = (uint32_t)__builtin_ctzll(doubts);
        uint64_t bit = doubts & -doubts;
        hr_character character = read_short(hr_load32(text + at));
        uint64_t treatment = character.length == 0 || hr_is_surrogate(character.code)
                                 ? HR_FOLD
                                 : hr_treatment_of(folder, character.code);
        uint64_t skipped = ((1U << character.length) - 1) & -(treatment / HR_SKIP & 1);
        found.folded |= bit & -(treatment / HR_FOLD & 1);
        found.marks |= bit & -(treatment / HR_COPY_MARK & 1);
        found.non_starters |= bit & -(treatment / HR_COPY_NON_STARTER);
        found.skipped |= skipped << at;
        found.spilled = skipped >> 1 >> (63 - at);
    }
    return found;
}

HR_INLINE void settle_doubts(hr_survey *survey, const hr_folder *folder, const uint8_t *text,
                             size_t length)
{
    uint64_t any_ignored = 0;
    uint64_t any_changed = 0;
    uint64_t any_mark = 0;
    uint64_t spilled = 0;
    uint64_t after_unknown = 1; /* the first byte follows one that may be ignored */
    for (size_t first = 0; first < length; first += 64) {
        treated_bytes found = look_up(folder, text + first, survey->changed[first / 64]);
        uint64_t ignored = survey->ignored[first / 64] | spilled | found.skipped;
        uint64_t marks = found.marks | found.non_starters;
        if (marks) {
            /* A non-starter has two bytes or three, and what follows the last of these is unknown.
             */
            uint64_t sortable = found.non_starters | found.folded;
            uint64_t last = UINT64_MAX << (HR_MAX(HR_MIN(length - first, 64), 3) - 3);
            found.folded |= (marks & (ignored << 1 | after_unknown)) |
                            (found.non_starters & (sortable >> 2 | sortable >> 3 | last));
        }
        spilled = found.spilled;
        after_unknown = ignored >> 63;
        any_mark |= marks;
        any_ignored |= survey->ignored[first / 64] = ignored;
        any_changed |= survey->changed[first / 64] = found.folded;
    }
    survey->any_ignored = any_ignored != 0;
    survey->any_changed = any_changed != 0;
    survey->any_mark = any_mark != 0;
}

/* ---- Repeats ---- */

HR_INLINE bool has_bit(const uint64_t *bits, size_t at)
{
    return bits[at / 64] >> at % 64 & 1;
}

HR_INLINE void note_changed(hr_survey *survey, size_t at)
{
    survey->changed[at / 64] |= UINT64_C(1) << at % 64;
}

/* Where the character before text[end] starts if it is just copied; otherwise SIZE_MAX. */
HR_INLINE size_t copied_before(const hr_survey *survey, const uint8_t *text, size_t end)
{
    for (size_t at = end; at-- > 0 && !has_bit(survey->changed, at);)
        if (!hr_is_continuation(text[at]))
            return has_bit(survey->ignored, at) ? SIZE_MAX : at;
    return SIZE_MAX;
}

/* Whether the character at text[at] equals the last one kept, or that is not known here. */
HR_INLINE bool may_be_repeat(const hr_survey *survey, const hr_folder *folder, const uint8_t *text,
                             size_t at)
{
    if (text[at] < 0x80 ? !(folder->ascii_notes[text[at]] & HR_ASCII_MAY_REPEAT)
                        : hr_is_continuation(text[at]) || !(folder->flags & HAYRAKE_IGNORE_REPEATS))
        return false;
    size_t end = at;
    while (end > 0 && has_bit(survey->ignored, end - 1))
        end--;
    size_t last = copied_before(survey, text, end);
    if (last == SIZE_MAX)
        return true;
    if ((text[at] | text[last]) < 0x80)
        return folder->ascii[text[at]] == folder->ascii[text[last]];
    return ((hr_load32(text + at) ^ hr_load32(text + last)) & hr_byte_mask(end - last)) == 0;
}

/* Under normalize a letter repeats together with its marks, so one that a mark may follow is folded
 * with that. */
static void note_bases(hr_survey *survey, const uint8_t *text, size_t length)
{
    for (size_t first = 0; first < length; first += 64) {
        for (uint64_t left = survey->changed[first / 64]; left; left &= left - 1) {
            size_t at = first + (size_t)__builtin_ctzll(left);
            size_t base =
                text[at] < HR_FIRST_MARK_LEAD ? SIZE_MAX : copied_before(survey, text, at);
            if (base != SIZE_MAX)
                note_changed(survey, base);
        }
    }
    size_t last = copied_before(survey, text, length);
    if (last != SIZE_MAX)
        note_changed(survey, last);
}

/* Adds to the changed characters each that may repeat the last one kept. It looks at those that end
 * as their neighbour does, and at those that follow one that is ignored or changed. */
static void note_repeats(hr_survey *survey, const hr_folder *folder, const hr_kernels *kernels,
                         const uint8_t *text, size_t length)
{
    bool letters = folder->flags & HAYRAKE_IGNORE_REPEATS;
    uint64_t carried = 1;
    for (size_t first = 0; first < length; first += 64) {
        uint64_t ignored = survey->ignored[first / 64];
        uint64_t changed = survey->changed[first / 64];
        uint64_t before = kernels->sift_repeats(text + first, !letters) | ignored;
        uint64_t suspects = carried | before << 1;
        carried = before >> 63;
        for (int bytes = 1; bytes <= HR_UTF8_MAX; bytes++) {
            suspects |= changed << bytes;
            carried |= changed >> (64 - bytes);
        }
        suspects &= ~(ignored | changed) & UINT64_MAX >> (64 - HR_MIN(length - first, 64));
        for (; suspects; suspects &= suspects - 1)
            if (may_be_repeat(survey, folder, text, first + (size_t)__builtin_ctzll(suspects)))
                changed |= suspects & -suspects;
        survey->changed[first / 64] = changed;
    }
    if (letters && (folder->flags & HAYRAKE_NORMALIZE))
        note_bases(survey, text, length);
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
        note_repeats(survey, folder, kernels, text, length);
}
