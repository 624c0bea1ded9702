/* Checks a motif at a place that a piece or an index has proposed. */
#ifndef HR_WILDCARD_MOTIF_CHECK_H
#define HR_WILDCARD_MOTIF_CHECK_H

#include "wildcard/order.h"

/* One site is proposed by several segments. This many checks are remembered, to spare the rest. */
enum { HR_REMEMBERED_CHECKS = 512 };

typedef struct {
    const hr_motifs *motifs;
    const hr_view *view;
    hr_order *order; /* takes the sites */
    uint64_t shift;  /* added to a place in the view, it gives a number that no other place had */
    struct {
        uint64_t place;
        uint32_t motif;
    } remembered[HR_REMEMBERED_CHECKS];
} hr_motif_check;

/* Call it before the first check in each view. */
void hr_begin_checks(hr_motif_check *check);

/* The motif would begin at `start` in the view, if there were no insertion or deletion before the
 * segment that was found. That may be outside the view. */
hayrake_status hr_check_motif(hr_motif_check *check, uint32_t id, int64_t start);

#endif
