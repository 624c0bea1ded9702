#include "wildcard/motif.h"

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

bool hr_begin_motifs(hayrake_wildcards *wildcards, size_t count, size_t bytes)
{
    const hayrake_wildcard_options *options = &wildcards->options;
    hr_motifs *motifs = &wildcards->motifs;
    motifs->edits = options->edits > 0;
    motifs->differences = motifs->edits ? (uint32_t)options->edits : options->mismatches;
    if (!HR_NEW(&options->allocator, &motifs->masks, HR_LOAD_MARGIN + bytes + HR_LOAD_MARGIN) ||
        !HR_NEW(&options->allocator, &motifs->starts, count + 1))
        return false;
    memset(motifs->masks.at, 0, HR_LOAD_MARGIN);
    motifs->starts.at[0] = HR_LOAD_MARGIN;
    return true;
}

/* Writes a mask for each letter of text[*at...] up to the first that is none, and gives how many.
 */
static uint32_t read_bases(const char *text, size_t length, size_t *at, uint8_t extra,
                           uint8_t *restrict masks)
{
    uint32_t count = 0;
    for (uint8_t bases; *at + count < length && (bases = bases_of((uint8_t)text[*at + count]));)
        masks[count++] = bases | extra;
    *at += count;
    return count;
}

/* The same for a flank such as <NGG>. Anything else is left unread. */
static uint32_t read_flank(const char *text, size_t length, size_t *at, uint8_t *masks)
{
    if (*at == length || text[*at] != '<')
        return 0;
    size_t end = *at + 1;
    uint32_t count = read_bases(text, length, &end, HR_EXACT, masks);
    if (count == 0 || end == length || text[end] != '>')
        return 0;
    *at = end + 1;
    return count;
}

hayrake_status hr_parse_motif(hayrake_wildcards *wildcards, uint32_t pattern, const char *text,
                              size_t length, hayrake_error *error)
{
    hr_motifs *motifs = &wildcards->motifs;
    uint8_t *masks = motifs->masks.at + motifs->starts.at[pattern];
    size_t at = 0;
    uint32_t count = read_flank(text, length, &at, masks);
    uint32_t core = read_bases(text, length, &at, 0, masks + count);
    count += core;
    count += read_flank(text, length, &at, masks + count);
    if ((at < length || core == 0) && memchr(text, '<', length))
        return hr_fail(error, HAYRAKE_ERROR_PATTERN, pattern,
                       "exact bases go before or after the rest of a motif, as in ACGT<NGG>");
    if (at < length)
        return refuse_letter(pattern, (uint8_t)text[at], at, error);
    if (core <= motifs->differences)
        return hr_fail(error, HAYRAKE_ERROR_PATTERN, pattern,
                       "a motif of length %u would match everywhere; allow fewer %s",
                       (unsigned)core, motifs->edits ? "edits" : "mismatches");
    memset(masks + count, 0, HR_LOAD_MARGIN);
    motifs->starts.at[pattern + 1] = motifs->starts.at[pattern] + count;
    /* A site that is found from a piece lies up to three times its edits out of place. */
    wildcards->widest = HR_MAX(wildcards->widest, count + 4 * motifs->differences + 1);
    return HAYRAKE_OK;
}

/* Comparisons in place of a table, so that the compiler turns a fixed count into vector code. */
HR_INLINE void encode(uint8_t *restrict bases, const uint8_t *restrict letters, size_t length,
                      uint8_t line_end)
{
#pragma GCC unroll 1 /* unrolled, it would stay scalar */
    for (size_t at = 0; at < length; at++) {
        uint8_t letter = letters[at] | LOWER_CASE;
        uint8_t base = letter == 'a' ? HR_A : 0;
        base |= letter == 'c' ? HR_C : 0;
        base |= letter == 'g' ? HR_G : 0;
        base |= (uint8_t)(letter | 1) == 'u' ? HR_T : 0; /* or 't' */
        base |= letters[at] == '\n' ? line_end : 0;
        bases[at] = base ? base : HR_NO_BASE;
    }
}

void hr_encode_bases(uint8_t *restrict bases, const uint8_t *restrict letters, size_t length,
                     uint8_t line_end)
{
    enum { GROUP = 16 };
    if (length < GROUP) {
        encode(bases, letters, length, line_end);
        return;
    }
    for (size_t at = 0; at < length - GROUP; at += GROUP)
        encode(bases + at, letters + at, GROUP, line_end);
    encode(bases + length - GROUP, letters + length - GROUP, GROUP, line_end);
}
