#include "text/edges.h"

static bool edge_passes(hr_character outside, hr_character inside)
{
    return !hr_has(outside.code, HR_WORD) || hr_has(outside.code, HR_UNSPACED) ||
           hr_has(inside.code, HR_UNSPACED);
}

bool hr_word_starts_beyond_ascii(const hr_original *text, uint64_t start)
{
    return hr_character_start(text, start) == start &&
           edge_passes(hr_character_before(text, start), hr_character_at(text, start));
}

hr_verdict hr_word_ends_beyond_ascii(const hr_original *text, uint64_t end)
{
    if (hr_character_start(text, end) != end)
        return HR_FAILS;
    hr_character inside = hr_character_before(text, end);
    if (end == text->end)
        return text->final || hr_has(inside.code, HR_UNSPACED) ? HR_PASSES : HR_UNDECIDED;
    return edge_passes(hr_character_at(text, end), inside) ? HR_PASSES : HR_FAILS;
}

hr_verdict hr_ends_before_no_mark(const hr_folder *folder, const hr_original *text, uint64_t end)
{
    if (end == text->end)
        return text->final ? HR_PASSES : HR_UNDECIDED;
    uint32_t code = hr_character_at(text, end).code;
    if (code < 0x80 && folder->ascii[code] != HR_ASCII_OTHER)
        return HR_PASSES;
    if (code < HR_BMP) {
        hr_fold_block block = folder->bmp.at[code / 64];
        if (block.ignored >> code % 64 & 1)
            return HR_PASSES;
        if (!(block.changed >> code % 64 & 1))
            return block.marks >> code % 64 & 1 ? HR_FAILS : HR_PASSES;
    }
    uint8_t unused[HR_MAX_FOLDED_CHARACTER];
    return hr_fold_character(folder, code, unused).starts_with_mark ? HR_FAILS : HR_PASSES;
}
