#include "wildcard/motif_search.h"

bool hr_motif_search_init(hr_motif_search *search, const hayrake_allocator *allocator)
{
    return search->check.motifs->indexes.count == 0 || HR_NEW_ZEROED(allocator, &search->memory, 1);
}

void hr_motif_search_free(hr_motif_search *search, const hayrake_allocator *allocator)
{
    hr_free_array(allocator, &search->memory);
}

void hr_begin_motif_view(hr_motif_search *search, size_t start, size_t limit)
{
    const hr_motifs *motifs = search->check.motifs;
    hr_begin_checks(&search->check);
    search->limit = (int64_t)limit;
    search->next = motifs->indexes.count > 0 ? (int64_t)start : INT64_MAX;
    /* A window whose first bases are deleted would have begun before the text. */
    if (search->next == 0 && motifs->edits)
        search->next -= motifs->differences;
}

/* All the pieces before `place` have been checked. */
static hayrake_status look_up_before(hr_motif_search *search, int64_t place)
{
    hayrake_status status = HAYRAKE_OK;
    while (search->next < place && status == HAYRAKE_OK) {
        int64_t count = HR_MIN(search->limit - search->next, HR_LOOKUP_BLOCK);
        status = hr_look_up_block(search->memory.at, &search->check, search->next, (size_t)count);
        search->next += count;
        uint64_t checked = search->check.view->offset + (uint64_t)HR_MIN(search->next, place);
        if (status == HAYRAKE_OK)
            status = hr_order_release(search->check.order, checked);
    }
    return status;
}

hayrake_status hr_take_motif_piece(hr_motif_search *search, hr_piece piece, size_t at)
{
    hayrake_status status = look_up_before(search, (int64_t)at);
    return status == HAYRAKE_OK
               ? hr_check_motif(&search->check, piece.part, (int64_t)at - piece.offset)
               : status;
}

hayrake_status hr_end_motif_view(hr_motif_search *search)
{
    return look_up_before(search, search->limit);
}
