/* The rules about what lies just outside a match, in the original text. */
#ifndef HR_EDGES_H
#define HR_EDGES_H

#include "text/folder.h"
#include "text/original.h"

/* ---- Whole words ---- */

bool hr_word_starts_beyond_ascii(const hr_folder *folder, const hr_original *text, uint64_t start);
hr_verdict hr_word_ends_beyond_ascii(const hr_folder *folder, const hr_original *text,
                                     uint64_t end);

/* Whether three bytes in a row show that the second, which is just outside an edge, belongs to a
 * word: it does if it is such ASCII, unless the next turns it into an emoji. At a start, the one
 * `inside` is also the one `after`. */
HR_INLINE bool hr_ascii_edge_fails(const hr_folder *folder, uint8_t inside, uint8_t outside,
                                   uint8_t after)
{
    return folder->ascii_word[outside] & ((inside | after) < 0x80);
}

HR_INLINE bool hr_word_starts(const hr_folder *folder, const hr_original *text, uint64_t start)
{
    if (start == text->start)
        return true;
    const uint8_t *bytes = hr_original_at(text, start);
    if ((bytes[-1] | bytes[0]) >= 0x80)
        return hr_word_starts_beyond_ascii(folder, text, start);
    return !folder->ascii_word[bytes[-1]];
}

HR_INLINE hr_verdict hr_word_ends(const hr_folder *folder, const hr_original *text, uint64_t end)
{
    const uint8_t *bytes = hr_original_at(text, end);
    if (end + 1 >= text->end || (bytes[-1] | bytes[0] | bytes[1]) >= 0x80)
        return hr_word_ends_beyond_ascii(folder, text, end);
    return folder->ascii_word[bytes[0]] ? HR_FAILS : HR_PASSES;
}

/* ---- Marks ---- */

hr_verdict hr_complete_end_beyond_ascii(const hr_folder *folder, const hr_original *text,
                                        uint64_t *end, uint64_t limit);

/* Moves the end of a match past the dropped marks that follow it. Fails if that takes it past
 * `limit`, or if with normalize it then lies before a mark or inside a Hangul syllable. */
HR_INLINE hr_verdict hr_complete_end(const hr_folder *folder, const hr_original *text,
                                     uint64_t *end, uint64_t limit)
{
    if (*end > limit)
        return HR_FAILS;
    if (!folder->minds_marks)
        return HR_PASSES;
    uint8_t next = *end < text->end ? *hr_original_at(text, *end) : 0x80;
    if (next < 0x80 && (folder->ascii[next] != HR_ASCII_OTHER || folder->listings.count == 0))
        return HR_PASSES;
    return hr_complete_end_beyond_ascii(folder, text, end, limit);
}

#endif
