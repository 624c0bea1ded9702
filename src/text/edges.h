/* The rules about what lies just outside a candidate: whole words, and no end before a mark. */
#ifndef HR_EDGES_H
#define HR_EDGES_H

#include "text/folder.h"
#include "text/original.h"

/* In a stream, an answer may depend on a character that is still to come. */
typedef enum { HR_FAILS, HR_PASSES, HR_UNDECIDED } hr_verdict;

bool hr_word_starts_beyond_ascii(const hr_original *text, uint64_t start);
hr_verdict hr_word_ends_beyond_ascii(const hr_original *text, uint64_t end);

/* Whether both bytes are ASCII, and the one outside belongs to a word. */
HR_INLINE bool hr_ascii_edge_fails(uint8_t outside, uint8_t inside)
{
    const hr_unicode_block *block = &hr_unicode_blocks[outside / 64 & 1];
    return ((outside | inside) < 0x80) & block->has[HR_WORD] >> outside % 64;
}

HR_INLINE bool hr_word_starts(const hr_original *text, uint64_t start)
{
    if (start == 0)
        return true;
    const uint8_t *bytes = hr_original_at(text, start);
    if ((bytes[-1] | bytes[0]) >= 0x80)
        return hr_word_starts_beyond_ascii(text, start);
    return !hr_ascii_edge_fails(bytes[-1], bytes[0]);
}

HR_INLINE hr_verdict hr_word_ends(const hr_original *text, uint64_t end)
{
    const uint8_t *bytes = hr_original_at(text, end);
    if (end == text->end || (bytes[-1] | bytes[0]) >= 0x80)
        return hr_word_ends_beyond_ascii(text, end);
    return hr_ascii_edge_fails(bytes[0], bytes[-1]) ? HR_FAILS : HR_PASSES;
}

/* Passes unless the character at `end` folds to a combining mark. */
hr_verdict hr_ends_before_no_mark(const hr_folder *folder, const hr_original *text, uint64_t end);

#endif
