/* A motif is a row of classes of bases, and may be found with a few *differences*: mismatches, or
 * edits. Two ways propose where it may lie, and one check decides.
 *
 * Both ways cut a motif into *segments*. Two differences cannot spoil all of three segments, so a
 * site of ACGTAC|GGATCA|TTGACC holds one of them unchanged. In a small set, the segments give
 * pieces. In a large set every place of the text would have many pieces, so its motifs go into an
 * *index*, which looks up several segments at once.
 *
 *   motif_plan.c      which motifs go where
 *   motif_search.c    a piece, or a block of text -> sites
 *   motif_pieces.c    a motif -> its pieces
 *   motif_windows.c   a motif -> the bases that an index takes of it
 *   motif_index.c     building an index
 *   motif_lookup.c    a block of text -> the places that an index proposes
 *   motif_check.c     a proposed place -> sites with mismatches, or by way of:
 *   motif_edits.c     sites with edits
 *   motif.c           letters -> bases */
#ifndef HR_WILDCARD_MOTIFS_H
#define HR_WILDCARD_MOTIFS_H

#include "wildcard/arrays.h"

/* Motifs and their texts hold one bit for each base, so that a class is a mask. */
enum {
    HR_A = 1,
    HR_C = 2,
    HR_G = 4,
    HR_T = 8,
    HR_ANY_BASE = HR_A | HR_C | HR_G | HR_T,
    HR_NO_BASE = 16, /* in a text: any other letter */
    HR_BORDER = 32,  /* in a text: what no site takes in; its margins, and perhaps its line ends */
    HR_EXACT = 64    /* in a motif: added to the bases at either end that take no difference */
};

typedef struct hr_motif_index hr_motif_index;

typedef struct {
    hr_bytes masks;       /* end to end, between two HR_LOAD_MARGINs */
    hr_numbers starts;    /* of each motif in `masks`, and the end of the last */
    uint32_t differences; /* the most that a site has */
    bool edits;           /* they may be insertions and deletions too */
    HR_ARRAY(hr_motif_index) indexes;
    hr_bytes window_starts; /* by motif: where the bases begin that an index has of it */
    double cost;            /* of a search: nanoseconds for each base of random text, roughly */
} hr_motifs;

typedef struct {
    const uint8_t *masks;
    uint32_t length;
} hr_motif;

HR_INLINE hr_motif hr_motif_at(const hr_motifs *motifs, uint32_t id)
{
    const uint32_t *start = &motifs->starts.at[id];
    return (hr_motif){motifs->masks.at + start[0], start[1] - start[0]};
}

/* How many bases a mask admits. */
HR_INLINE uint32_t hr_class_size(uint8_t mask)
{
    return (uint32_t)(UINT64_C(0x4332322132212110) >> 4 * (mask & HR_ANY_BASE)) & 15;
}

/* A 1 in each of eight bytes where the text's base is not in the motif's class. */
HR_INLINE uint64_t hr_differing(const uint8_t *bases, const uint8_t *masks)
{
    const uint64_t ones = 0x0101010101010101;
    /* Adding 15 carries into bit 4 of each byte where the two have a base in common. */
    return ~((hr_load64(bases) & hr_load64(masks)) + 15 * ones) >> 4 & ones;
}

/* How many of a motif's bases the text lacks, or any number above `limit`. */
HR_INLINE uint32_t hr_count_mismatches(const uint8_t *bases, hr_motif motif, uint32_t limit)
{
    uint32_t mismatches = 0;
    for (uint32_t at = 0; at < motif.length && mismatches <= limit; at += 8) {
        uint64_t differing =
            hr_differing(bases + at, motif.masks + at) & hr_byte_mask(motif.length - at);
        mismatches += (uint32_t)(differing * 0x0101010101010101 >> 56);
    }
    return mismatches;
}

/* A motif in three: the exact bases before and after, and the core, which takes the differences. */
typedef struct {
    hr_motif before, core, after;
} hr_flanked_motif;

HR_INLINE hr_flanked_motif hr_split_flanks(hr_motif motif)
{
    uint32_t start = 0;
    uint32_t end = motif.length;
    while (motif.masks[start] & HR_EXACT)
        start++;
    while (motif.masks[end - 1] & HR_EXACT)
        end--;
    return (hr_flanked_motif){{motif.masks, start},
                              {motif.masks + start, end - start},
                              {motif.masks + end, motif.length - end}};
}

/* Whether a site may have its core at [start, end): between the flanks, and with no border. */
HR_INLINE bool hr_core_fits(const hr_flanked_motif *motif, const uint8_t *start, const uint8_t *end)
{
    return hr_count_mismatches(start - motif->before.length, motif->before, 0) == 0 &&
           hr_count_mismatches(end, motif->after, 0) == 0 &&
           !memchr(start, HR_BORDER, (size_t)(end - start));
}

#endif
