#include "wildcard/motif_check.h"

#include "wildcard/motif_edits.h"

void hr_begin_checks(hr_motif_check *check)
{
    check->shift += UINT64_C(1) << 30; /* more than a view is long */
}

static bool is_new(hr_motif_check *check, uint32_t id, int64_t start)
{
    uint64_t place = check->shift + (uint64_t)start;
    size_t slot = (place + id * UINT64_C(167)) % HR_REMEMBERED_CHECKS;
    if (check->remembered[slot].place == place && check->remembered[slot].motif == id)
        return false;
    check->remembered[slot].place = place;
    check->remembered[slot].motif = id;
    return true;
}

static hayrake_status add_site(hr_motif_check *check, uint32_t id, const hr_flanked_motif *motif,
                               hr_span core)
{
    const hr_view *view = check->view;
    uint64_t start = view->offset + (uint64_t)(core.start - view->bytes);
    uint64_t end = view->offset + (uint64_t)(core.end - view->bytes);
    return hr_order_add(check->order, (hayrake_site){start - motif->before.length,
                                                     end + motif->after.length, id, core.edits});
}

static hayrake_status check_mismatches(hr_motif_check *check, uint32_t id, hr_motif whole,
                                       int64_t start)
{
    const uint8_t *bases = check->view->bytes + start;
    uint32_t mismatches = hr_count_mismatches(bases, whole, check->motifs->differences);
    if (mismatches > check->motifs->differences || !is_new(check, id, start))
        return HAYRAKE_OK;
    hr_flanked_motif motif = hr_split_flanks(whole);
    bases += motif.before.length;
    hr_span core = {bases, bases + motif.core.length, mismatches};
    return hr_core_fits(&motif, core.start, core.end) ? add_site(check, id, &motif, core)
                                                      : HAYRAKE_OK;
}

static hayrake_status check_edits(hr_motif_check *check, uint32_t id, hr_motif whole, int64_t start)
{
    if (!is_new(check, id, start))
        return HAYRAKE_OK;
    hr_flanked_motif motif = hr_split_flanks(whole);
    hr_span cores[HR_MOST_SPANS];
    size_t count = hr_find_spans(&motif, check->view->bytes + start + motif.before.length,
                                 check->motifs->differences, cores);
    hayrake_status status = HAYRAKE_OK;
    for (size_t i = 0; i < count && status == HAYRAKE_OK; i++)
        status = add_site(check, id, &motif, cores[i]);
    return status;
}

hayrake_status hr_check_motif(hr_motif_check *check, uint32_t id, int64_t start)
{
    const hr_motifs *motifs = check->motifs;
    hr_motif motif = hr_motif_at(motifs, id);
    int64_t overhang = motifs->edits ? motifs->differences : 0;
    if (start < -overhang || start + motif.length > check->view->length + overhang)
        return HAYRAKE_OK;
    return motifs->edits ? check_edits(check, id, motif, start)
                         : check_mismatches(check, id, motif, start);
}
