/* Takes the pieces of motifs in a view, and keeps the look-ups in the indexes in step with them, so
 * that few sites wait to be put in order. */
#ifndef HR_WILDCARD_MOTIF_SEARCH_H
#define HR_WILDCARD_MOTIF_SEARCH_H

#include "wildcard/motif_lookup.h"

typedef struct {
    hr_motif_check check;
    int64_t next, limit;               /* the places of the view that are still to be looked up */
    HR_ARRAY(hr_lookup_memory) memory; /* one, if there is an index */
} hr_motif_search;

/* The first three fields of `check` are set and the rest is zero. False if memory runs out. */
bool hr_motif_search_init(hr_motif_search *search, const hayrake_allocator *allocator);
void hr_motif_search_free(hr_motif_search *search, const hayrake_allocator *allocator);

/* Between the first and the last of these come the pieces that start in [start, limit), in order.
 */
void hr_begin_motif_view(hr_motif_search *search, size_t start, size_t limit);
hayrake_status hr_take_motif_piece(hr_motif_search *search, hr_piece piece, size_t at);
hayrake_status hr_end_motif_view(hr_motif_search *search);

#endif
