#include "commands/dna/notation.h"

#include "input/list/list.h"

/* The length of a cut such as (1/5) or (-5/-1) at the start of `text`, or 0. */
static size_t cut_length(hl_chunk text)
{
    if (!hl_starts_with(text, "("))
        return 0;
    size_t end = 1;
    while (end < text.length && text.bytes[end] && strchr("0123456789-/", text.bytes[end]))
        end++;
    bool is_cut = hl_holds(hl_first(text, end), '/') && hl_starts_with(hl_after(text, end), ")");
    return is_cut ? end + 1 : 0;
}

/* The same for a modification of an end, such as /5Phos/ or /3BHQ_1/. An inner one may be a base.
 */
static size_t modification_length(hl_chunk text)
{
    if (!hl_starts_with(text, "/5") && !hl_starts_with(text, "/3"))
        return 0;
    size_t inner = hl_find(hl_after(text, 1), "/");
    return inner + 1 < text.length ? inner + 2 : 0;
}

static size_t notation_length(hl_chunk text)
{
    static const char *const MARKS[] = {"5'-", "5′-", "5’-", "-3'", "-3′", "-3’",     "5'", "5′",
                                        "5’",  "3'",  "3′",  "3’",  "^",   "_",       "'",  "/",
                                        "↓",   "↑",   "*",   " ",   "\t",  "\xc2\xa0"};
    size_t length = cut_length(text) + modification_length(text);
    for (size_t i = 0; length == 0 && i < sizeof MARKS / sizeof *MARKS; i++)
        length = hl_starts_with(text, MARKS[i]) ? strlen(MARKS[i]) : 0;
    return length;
}

hl_chunk dna_strip_notation(hl_chunk text, cli_output *scratch)
{
    /* A sequence that is written from 3' to 5' must not pass for one that is not. */
    if (!dna_first_non_base(text) || *text.bytes == '3')
        return text;
    cli_clear(scratch);
    while (text.length > 0) {
        size_t skipped = hl_is_letter(*text.bytes) ? 0 : notation_length(text);
        if (skipped == 0)
            cli_put_char(scratch, *text.bytes);
        text = hl_after(text, skipped > 0 ? skipped : 1);
    }
    return cli_collected(scratch);
}

bool dna_is_near_motif(hl_chunk text)
{
    enum { LONGER_THAN_A_WORD = 12 };
    size_t capitals = 0;
    for (size_t i = 0; i < text.length; i++)
        capitals += text.bytes[i] >= 'A' && text.bytes[i] <= 'Z';
    size_t plain = dna_count_among(text, "acgtun");
    size_t codes = plain + dna_count_among(text, "ryswkmbdhv");
    return 3 * plain >= 2 * text.length ||
           (capitals == text.length &&
            (4 * codes >= 3 * capitals || capitals > LONGER_THAN_A_WORD));
}

int64_t dna_likeness(hl_chunk text)
{
    int64_t score = 0;
    for (size_t i = 0; i < text.length; i++) {
        char letter = text.bytes[i];
        if (!dna_complement(letter))
            score -= 4;
        else
            score += (int64_t)(strchr("acgtun", letter | 0x20) ? 2 : 1) * (letter & 0x20 ? 1 : 2);
    }
    return score;
}
