/* Puts sites in the order of the interface, drops their repeats and delivers them in batches. */
#ifndef HR_WILDCARD_ORDER_H
#define HR_WILDCARD_ORDER_H

#include "wildcard/wildcard.h"

enum { HR_SITE_BATCH = 256 };

typedef struct {
    const hayrake_wildcards *wildcards;
    hayrake_on_sites on_sites;
    void *context;
    uint64_t text;                 /* the current text's number, from 1 */
    HR_ARRAY(hayrake_site) heap;   /* those that another may yet precede */
    HR_ARRAY(uint64_t) last_texts; /* by pattern: where it was last reported; see tracks_patterns */
    HR_ARRAY(uint64_t) last_ends;
    hayrake_site previous; /* the last that was passed on, or all zero */
    size_t batched;
    hayrake_site batch[HR_SITE_BATCH];
} hr_order;

/* The first three fields are set and the rest is zero. False if memory runs out. */
bool hr_order_init(hr_order *order);
void hr_order_free(hr_order *order);
void hr_order_next_text(hr_order *order);

/* Whether more sites of this pattern would be dropped. */
HR_INLINE bool hr_order_is_done(const hr_order *order, uint32_t pattern)
{
    return order->last_texts.count > 0 && order->last_texts.at[pattern] == order->text &&
           (order->wildcards->options.flags & HAYRAKE_ONCE ||
            order->last_ends.at[pattern] == HR_UNBOUNDED);
}

/* Makes a signature done for the current text. */
HR_INLINE void hr_order_mute(hr_order *order, uint32_t pattern)
{
    order->last_texts.at[pattern] = order->text;
    order->last_ends.at[pattern] = HR_UNBOUNDED;
}

hayrake_status hr_order_add(hr_order *order, hayrake_site site);

/* Passes on the sites that precede any with a piece at `position` or later. */
hayrake_status hr_order_release(hr_order *order, uint64_t position);

/* Delivers what has been passed on. */
hayrake_status hr_order_flush(hr_order *order);

#endif
