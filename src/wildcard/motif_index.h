/* An index proposes places for a large set of motifs, by a *window* of equal length from each.
 *
 * A window is packed into one number, two bits a base, and cut into s segments. With k differences
 * s - k of them are unchanged, though it is not known which, so there is a hash *table* for each
 * way to leave out k. For a million windows of 16 bases and one mismatch:
 *
 *     s = 2   xxxxxxxx........  ........xxxxxxxx                        30 windows met at each base
 *     s = 4   xxxxxxxxxxxx....  xxxxxxxx....xxxx  xxxx....xxxxxxxx ...  0.24, in four tables
 *
 * More segments thus trade memory and look-ups against windows met in vain. This is the scheme of
 * Manku, Jain and Das Sarma ("Detecting near-duplicates for web crawling", 2007).
 *
 * With edits, the *groups* of kept segments may lie out of place against each other. A segment with
 * j edits can be counted as j neighbouring segments left out, so two groups are never out of place
 * by more bases than there are segments between them. A table is looked up for each such shift. */
#ifndef HR_WILDCARD_MOTIF_INDEX_H
#define HR_WILDCARD_MOTIF_INDEX_H

#include "wildcard/motifs.h"

enum {
    HR_LONGEST_WINDOW = 32,
    HR_MOST_TABLES = 64,
    HR_MOST_INDEXED_DIFFERENCES = 6 /* with more, the segments are too short to be of use */
};

/* One spelling of a motif's window. */
typedef struct {
    uint8_t bases[8]; /* a 64-bit number, with the first base lowest */
    uint32_t motif;
} hr_entry;

typedef struct {
    uint64_t mask;
    uint32_t most_shift; /* against the group before it */
} hr_group;

typedef struct {
    uint64_t mask; /* of the bases that are kept: the key */
    uint32_t group_count;
    uint32_t shiftings; /* the ways in which the groups can be shifted */
    hr_group groups[HR_MOST_INDEXED_DIFFERENCES + 1];
    HR_ARRAY(uint64_t) filter; /* a Bloom filter, with both bits of a key in one number */
    hr_numbers buckets;        /* the first entry of each, and the end of the last */
    HR_ARRAY(hr_entry) entries;
} hr_table;

struct hr_motif_index {
    uint32_t length;                     /* of its windows */
    uint32_t filter_shift, bucket_shift; /* from a key's hash to its places in a table */
    HR_ARRAY(hr_table) tables;
};

/* HR_A ... HR_T as 0 to 3. Anything else becomes some base too, which the check then refuses. */
HR_INLINE uint64_t hr_packed_base(uint8_t base)
{
    return (uint64_t)((base >> 1) - (base >> 3)) & 3;
}

/* The bits of the first `count` bases. */
HR_INLINE uint64_t hr_bases_mask(uint32_t count)
{
    return count == 0 ? 0 : UINT64_MAX >> (64 - 2 * count);
}

/* The top bits give the place in the filter, and the bucket. A product carries only upwards, so the
 * upper half of the key is folded down first. */
HR_INLINE uint64_t hr_hash_key(uint64_t key)
{
    return (key ^ key >> 32) * UINT64_C(0x9e3779b97f4a7c15);
}

/* The first or second bit of a key in its number of the filter, from the hash's lower bits. */
HR_INLINE uint32_t hr_filter_bit(uint64_t hash, uint32_t which)
{
    return (uint32_t)(hash >> (26 + 6 * which)) % 64;
}

/* The ways to keep all but `differences` of `segments`, as sets of bits: the one after `kept`, or
 * the first after 0, or 0 after the last. */
uint32_t hr_next_kept(uint32_t kept, uint32_t segments, uint32_t differences);

/* A table without entries, for windows of `length`. */
hr_table hr_lay_out_table(uint32_t length, uint32_t segments, uint32_t kept, bool edits);

/* Builds `index`, which is zero. False if memory runs out; it must be freed either way. */
bool hr_build_index(hr_motif_index *index, const hr_motifs *motifs, uint32_t length,
                    uint32_t segments, const hr_entry *entries, size_t count,
                    const hayrake_allocator *allocator);
void hr_free_index(hr_motif_index *index, const hayrake_allocator *allocator);

#endif
