/* The letters of DNA, in motifs and in texts. */
#include "wildcard/wildcard.h"

enum { LOWER_CASE = 0x20 };

/* The bases that an IUPAC code stands for, or 0. */
static uint8_t bases_of(uint8_t letter)
{
    static const uint8_t CODES[256] = {
        ['a'] = HR_A,
        ['c'] = HR_C,
        ['g'] = HR_G,
        ['t'] = HR_T,
        ['u'] = HR_T,
        ['r'] = HR_A | HR_G,
        ['y'] = HR_C | HR_T,
        ['s'] = HR_C | HR_G,
        ['w'] = HR_A | HR_T,
        ['k'] = HR_G | HR_T,
        ['m'] = HR_A | HR_C,
        ['b'] = HR_C | HR_G | HR_T,
        ['d'] = HR_A | HR_G | HR_T,
        ['h'] = HR_A | HR_C | HR_T,
        ['v'] = HR_A | HR_C | HR_G,
        ['n'] = HR_A | HR_C | HR_G | HR_T,
    };
    return CODES[letter | LOWER_CASE];
}

static hayrake_status refuse_letter(uint32_t pattern, uint8_t letter, size_t at,
                                    hayrake_error *error)
{
    static const char ADVICE[] = "is not a base; use ACGTU or the IUPAC codes RYSWKMBDHVN";
    if (letter >= ' ' && letter <= '~')
        return hr_fail(error, HAYRAKE_ERROR_PATTERN, pattern, "'%c' at position %zu %s", letter,
                       at + 1, ADVICE);
    return hr_fail(error, HAYRAKE_ERROR_PATTERN, pattern, "byte 0x%02x at position %zu %s", letter,
                   at + 1, ADVICE);
}

hayrake_status hr_parse_motif(hayrake_wildcards *wildcards, uint32_t pattern, const char *text,
                              size_t length, hayrake_error *error)
{
    const hayrake_allocator *allocator = &wildcards->options.allocator;
    uint32_t first = (uint32_t)wildcards->masks.count;
    uint32_t index = (uint32_t)wildcards->steps.count;
    hr_wild_step *step = HR_EXTEND(allocator, &wildcards->steps, 1);
    hr_wild_part *part = HR_EXTEND(allocator, &wildcards->parts, 1);
    if (!step || !part || !hr_extend_pool(wildcards, length))
        return HAYRAKE_ERROR_MEMORY;
    uint32_t width = (uint32_t)length;
    *step = (hr_wild_step){.kind = HR_STEP_BASES, .min = width, .max = width, .first = first};
    *part = (hr_wild_part){pattern,          index, index + 1, .gap = HR_NONE, .placing = HR_NONE,
                           .member = HR_NONE};

    for (size_t at = 0; at < length; at++) {
        uint8_t bases = bases_of((uint8_t)text[at]);
        if (bases == 0)
            return refuse_letter(pattern, (uint8_t)text[at], at, error);
        wildcards->masks.at[first + at] = bases;
    }
    if (length <= wildcards->options.mismatches)
        return hr_fail(error, HAYRAKE_ERROR_PATTERN, pattern,
                       "a motif of length %zu would match everywhere; allow fewer mismatches",
                       length);
    return HAYRAKE_OK;
}

/* Comparisons in place of a table, so that the compiler turns a fixed count into vector code. */
HR_INLINE void encode(uint8_t *restrict bases, const uint8_t *restrict letters, size_t length)
{
#pragma GCC unroll 1 /* unrolled, it would stay scalar */
    for (size_t at = 0; at < length; at++) {
        uint8_t letter = letters[at] | LOWER_CASE;
        uint8_t base = letter == 'a' ? HR_A : 0;
        base |= letter == 'c' ? HR_C : 0;
        base |= letter == 'g' ? HR_G : 0;
        base |= (uint8_t)(letter | 1) == 'u' ? HR_T : 0; /* or 't' */
        bases[at] = base ? base : HR_NO_BASE;
    }
}

void hr_encode_bases(uint8_t *restrict bases, const uint8_t *restrict letters, size_t length)
{
    enum { GROUP = 16 };
    if (length < GROUP) {
        encode(bases, letters, length);
        return;
    }
    for (size_t at = 0; at < length - GROUP; at += GROUP)
        encode(bases + at, letters + at, GROUP);
    encode(bases + length - GROUP, letters + length - GROUP, GROUP);
}
