/* Keeps a position from one chunk to the next, in as few bytes as it can.
 *
 * A position with its buffers takes hundreds of kilobytes, and a scanner has one. A flow borrows it
 * for each chunk, and in between is in one of these forms:
 *
 *     carry      just the last few bytes of the text, for the short way of skim.h
 *     record     what record.h writes, within the flow or else in memory of its own
 *     position   a position of its own, sized for what it holds
 *     resident   the scanner's own flow alone: it is still in the scanner's position
 *
 * Reading a record costs time for each held byte, so a long one that is fed short chunks becomes a
 * position instead. That is what keeps the time linear.
 *
 * Invariant: all that can fail is done before anything is delivered. A record's size is known only
 * afterwards, so the scanner keeps a spare block for the largest that the chunk could leave, and
 * gives that away if the allocator has nothing. */
#ifndef HR_FLOW_H
#define HR_FLOW_H

#include "search/skim.h"

enum { HR_FLOW_BYTES = 32 };

struct hayrake_flow {
    const hayrake_matcher *matcher;
    uint64_t received;  /* bytes of the text so far */
    uint64_t signature; /* of the scanners that may take the next chunk; 0 for any */
    uint8_t form;
    uint8_t size; /* of `bytes`; or the status that has stopped it */
    union {
        hr_carry carry;
        uint8_t bytes[HR_FLOW_BYTES];
        hr_bytes record;
        struct {
            hr_position *at;
            hr_run_cursor *runs; /* for each layer, or NULL */
            size_t room;         /* for held bytes and a chunk together */
        } own;
    };
};

_Static_assert(sizeof(hayrake_flow) <= 64, "hayrake.h promises it");

/* What a scanner lends to flows. */
typedef struct {
    hr_workspace work;
    hr_position position;
    hayrake_flow own;
    uint64_t signature; /* of the job, the mode, the flags and the groups; never 0 */
    bool skims;
    hr_bytes spare;
} hr_lender;

/* Feeds a flow of the caller's, or the lender's own. The arguments are valid. */
hayrake_status hr_feed_flow(hayrake_flow *flow, hr_lender *lender, const uint8_t *chunk,
                            size_t length, bool last);

/* Makes the flow as new. */
void hr_clear_flow(hayrake_flow *flow);

#endif
