/* The public scanner: a workspace with its job, and a position that it lends to flows. Its own
 * stream is a flow like any other. */
#ifndef HR_SCANNER_H
#define HR_SCANNER_H

#include "search/counts.h"
#include "search/flow.h"

struct hayrake_scanner {
    hr_lender lender;
    uint32_t flags;
    void *context; /* the job's own, for the scanner's own flow */
    hr_counts counts;
    hr_bytes groups;
    uint64_t groups_hash;                /* 0 with all groups on */
    HR_ARRAY(hayrake_scanner *) helpers; /* for the other threads of the pool */
};

#endif
