#include "text/survey.h"

/* The character of two or three bytes that a word begins with; its length is 0 if there is none. */
HR_INLINE hr_character read_short(uint32_t word)
{
    if ((word & 0xC0C0F0) == 0x8080E0 && (word & 0x200F) != 0) /* and not overlong */
        return (hr_character){(word & 0xF) << 12 | (word >> 2 & 0xFC0) | (word >> 16 & 63), 3};
    if ((word & 0xC0E0) == 0x80C0 && (word & 0x1E) != 0)
        return (hr_character){(word & 0x1F) << 6 | (word >> 8 & 63), 2};
    return (hr_character){0, 0};
}

void hr_survey_batch(hr_survey *survey, const hr_folder *folder, const hr_kernels *kernels,
                     const uint8_t *text, size_t length)
{
    size_t words = (length + 63) / 64;
    survey->ignored[words] = survey->ignored[words + 1] = 0;
    survey->any_ignored = survey->any_changed = survey->any_mark = false;
    if (!kernels->sift_characters(&folder->sieve, text, length, survey->ignored, survey->changed))
        return;
    survey->changed[words - 1] &= UINT64_MAX >> (words * 64 - length);

    const hr_fold_block *bmp = folder->bmp.at;
    uint64_t any_ignored = 0;
    uint64_t any_changed = 0;
    uint64_t any_mark = 0;
    uint64_t spilled = 0; /* the bytes of an ignored character that fall in the next word */
    for (size_t word = 0; word < words; word++, text += 64) {
        uint64_t ignored = survey->ignored[word] | spilled;
        uint64_t changed = survey->changed[word];
        spilled = 0;
        for (uint64_t left = changed; left; left &= left - 1) {
            uint32_t at = (uint32_t)__builtin_ctzll(left);
            hr_character character = read_short(hr_load32(text + at));
            if (character.length == 0)
                continue;
            hr_fold_block block = bmp[character.code / 64];
            uint64_t bytes = (1U << character.length) - 1;
            bytes &= -(block.ignored >> character.code % 64 & 1);
            any_mark |= block.marks >> character.code % 64;
            ignored |= bytes << at;
            spilled = bytes >> 1 >> (63 - at);
            changed ^= ((~block.changed | block.ignored) >> character.code % 64 & 1) << at;
        }
        any_ignored |= survey->ignored[word] = ignored;
        any_changed |= survey->changed[word] = changed;
    }
    survey->any_ignored = any_ignored != 0;
    survey->any_changed = any_changed != 0;
    survey->any_mark = any_mark & 1;
}
