#include "wildcard/order.h"

static bool by_start(const hr_order *order)
{
    return order->wildcards->options.syntax == HAYRAKE_MOTIFS;
}

/* The repeats of a motif's site are equal, and so follow each other. Sparing the record of each
 * pattern matters where there are millions. */
static bool tracks_patterns(const hr_order *order)
{
    return !by_start(order) || order->wildcards->options.flags & HAYRAKE_ONCE;
}

bool hr_order_init(hr_order *order)
{
    const hayrake_allocator *allocator = &order->wildcards->options.allocator;
    size_t count = tracks_patterns(order) ? order->wildcards->pattern_count : 0;
    order->text = 1;
    return HR_NEW_ZEROED(allocator, &order->last_texts, count) &&
           HR_NEW(allocator, &order->last_ends, count);
}

void hr_order_free(hr_order *order)
{
    const hayrake_allocator *allocator = &order->wildcards->options.allocator;
    hr_free_array(allocator, &order->heap);
    hr_free_array(allocator, &order->last_texts);
    hr_free_array(allocator, &order->last_ends);
}

void hr_order_next_text(hr_order *order)
{
    order->text++;
    order->heap.count = 0;
    order->batched = 0;
    order->previous = (hayrake_site){0};
}

static bool precedes(const hr_order *order, const hayrake_site *a, const hayrake_site *b)
{
    if (a->start != b->start && (a->end == b->end || by_start(order)))
        return a->start < b->start;
    return a->end != b->end ? a->end < b->end : a->pattern < b->pattern;
}

hayrake_status hr_order_add(hr_order *order, hayrake_site site)
{
    if (!HR_EXTEND(&order->wildcards->options.allocator, &order->heap, 1))
        return HAYRAKE_ERROR_MEMORY;
    hayrake_site *heap = order->heap.at;
    size_t hole = order->heap.count - 1;
    for (; hole > 0 && precedes(order, &site, &heap[(hole - 1) / 2]); hole = (hole - 1) / 2)
        heap[hole] = heap[(hole - 1) / 2];
    heap[hole] = site;
    return HAYRAKE_OK;
}

static hayrake_site take_first(hr_order *order)
{
    hayrake_site *heap = order->heap.at;
    hayrake_site first = heap[0];
    size_t count = --order->heap.count;
    size_t hole = 0;
    for (size_t child = 1; child < count; child = 2 * hole + 1) {
        child += child + 1 < count && precedes(order, &heap[child + 1], &heap[child]);
        if (!precedes(order, &heap[child], &heap[count]))
            break;
        heap[hole] = heap[child];
        hole = child;
    }
    heap[hole] = heap[count];
    return first;
}

static bool is_settled(const hr_order *order, const hayrake_site *site, uint64_t position)
{
    return (by_start(order) ? site->start + order->wildcards->widest : site->end) <= position;
}

static bool is_repeat(const hr_order *order, const hayrake_site *site)
{
    if (!tracks_patterns(order))
        return site->pattern == order->previous.pattern && site->end == order->previous.end &&
               site->start == order->previous.start;
    return hr_order_is_done(order, site->pattern) ||
           (order->last_texts.at[site->pattern] == order->text &&
            order->last_ends.at[site->pattern] == site->end);
}

hayrake_status hr_order_release(hr_order *order, uint64_t position)
{
    while (order->heap.count > 0 && is_settled(order, order->heap.at, position)) {
        hayrake_site site = take_first(order);
        assert(order->previous.end == 0 || !precedes(order, &site, &order->previous));
        if (is_repeat(order, &site))
            continue;
        order->previous = site;
        if (tracks_patterns(order)) {
            order->last_texts.at[site.pattern] = order->text;
            order->last_ends.at[site.pattern] = site.end;
        }
        order->batch[order->batched++] = site;
        if (order->batched == HR_SITE_BATCH && hr_order_flush(order) != HAYRAKE_OK)
            return HAYRAKE_STOPPED;
    }
    return HAYRAKE_OK;
}

hayrake_status hr_order_flush(hr_order *order)
{
    size_t count = order->batched;
    order->batched = 0;
    bool stops = count > 0 && order->on_sites(order->batch, count, order->context) != 0;
    return stops ? HAYRAKE_STOPPED : HAYRAKE_OK;
}
