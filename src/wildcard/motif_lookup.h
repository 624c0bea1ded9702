/* Looks up a block of text in the indexes, and checks the motifs that they propose.
 *
 * It works in passes, as the matcher's filter does: test every key against a table's Bloom filter,
 * fetch the buckets of those that pass, compare their windows, check what is left. The loads of one
 * pass do not depend on each other, so their cache misses overlap. */
#ifndef HR_WILDCARD_MOTIF_LOOKUP_H
#define HR_WILDCARD_MOTIF_LOOKUP_H

#include "wildcard/motif_check.h"
#include "wildcard/motif_index.h"

enum {
    HR_LOOKUP_BLOCK = 2048, /* fixed costs against the first cache */
    HR_PROPOSALS = 64       /* motifs that are fetched together */
};

/* Working memory. It starts as zero, since keys are tested 64 at a time. */
typedef struct {
    uint64_t
        packed[HR_LOOKUP_BLOCK + 2 * HR_MOST_INDEXED_DIFFERENCES]; /* 32 bases from each place */
    uint16_t places[HR_LOOKUP_BLOCK];                              /* where a window can start */
    uint64_t windows[HR_LOOKUP_BLOCK], keys[HR_LOOKUP_BLOCK];      /* of those */
    uint16_t passed[HR_LOOKUP_BLOCK];                              /* which of those */
    uint32_t firsts[HR_LOOKUP_BLOCK], ends[HR_LOOKUP_BLOCK]; /* their buckets, then those entries */
    size_t proposal_count;
    struct {
        uint32_t motif, place;
    } proposals[HR_PROPOSALS];
} hr_lookup_memory;

/* For the windows that start at up to HR_LOOKUP_BLOCK places of the view, from `start` on. */
hayrake_status hr_look_up_block(hr_lookup_memory *memory, hr_motif_check *check, int64_t start,
                                size_t count);

#endif
