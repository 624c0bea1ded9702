/* Kernels on lists of hits. Included by kernels.h. */

KERNEL void collect(uint32_t *terminal_at, size_t count, hr_hits *hits)
{
    hr_hits out = *hits;
    numbers starts = lane_numbers();
    size_t found = 0;
    for (size_t at = 0; at < count; at += LANES, starts += LANES) {
        numbers terminals = load_numbers(terminal_at + at);
        store_numbers(terminal_at + at, (numbers){0});
        uint32_t mask = nonzero_numbers(terminals);
        compress(out.starts + found, starts, mask);
        compress(out.terminals + found, terminals, mask);
        found += count_lanes(mask);
    }
    hits->count = found;
}

/* All ones in the first `count` lanes. */
OPERATION numbers first_lanes(size_t count)
{
    return (numbers)(lane_numbers() < (uint32_t)count);
}

KERNEL void drop_empty(hr_hits *hits)
{
    hr_hits own = *hits;
    size_t kept = 0;
    for (size_t i = 0; i < own.count; i += LANES) {
        numbers terminals = load_numbers(own.terminals + i) & first_lanes(own.count - i);
        uint32_t mask = nonzero_numbers(terminals);
        compress(own.starts + kept, load_numbers(own.starts + i), mask);
        compress(own.terminals + kept, terminals, mask);
        kept += count_lanes(mask);
    }
    hits->count = kept;
}

OPERATION numbers gather_chain_fields(const hr_terminal *terminals, const uint32_t *doubled)
{
    return gather((const uint8_t *)terminals + HR_CHAIN_FIELDS_AT, sizeof *terminals / 2, doubled);
}

/* Appends the prefixes of the occurrences from `first` on. Each ranks just before its own. */
OPERATION void append_prefixes(hr_occurrences *list, size_t first, numbers chain_fields)
{
    numbers prefixes = chain_fields & ((1u << HR_PREFIX_BITS) - 1);
    uint32_t mask = nonzero_numbers(prefixes);
    compress(list->starts + list->count, load_numbers(list->starts + first), mask);
    compress(list->terminals + list->count, 2 * prefixes, mask);
    compress(list->ranks + list->count, load_numbers(list->ranks + first) - 2, mask);
    list->count += count_lanes(mask);
    store_numbers(list->terminals + list->count,
                  (numbers){0}); /* a last vector gathers by these too */
}

/* Enters the hits' own terminals in the list, and leaves ranks free for their chains. Returns how
 * many ranks there are. */
OPERATION size_t rank_hits(const hr_terminal *terminals, hr_hits hits, size_t enough,
                           hr_occurrences *list)
{
    size_t most = HR_MIN(hits.count, enough);
    for (size_t i = 0; i < most; i += LANES)
        store_numbers(list->terminals + i,
                      2 * load_numbers(hits.terminals + i) & first_lanes(most - i));
    uint32_t ranks = 0;
    size_t taken = 0;
    for (; taken < most && ranks < enough; taken += LANES) {
        numbers chain_fields = gather_chain_fields(terminals, list->terminals + taken);
        numbers chains = chain_fields >> HR_PREFIX_BITS;
        if (HR_UNLIKELY(equal_numbers(chains, (numbers){0} + HR_LONG_CHAIN)))
            break;
        numbers sums = running_sums(chains);
        store_numbers(list->chain_fields + taken, chain_fields);
        store_numbers(list->starts + taken, load_numbers(hits.starts + taken));
        store_numbers(list->ranks + taken, 2 * (sums + (ranks - 1)));
        ranks += sums[LANES - 1];
    }
    list->count = HR_MIN(taken, most);
    return ranks;
}

/* The chains are followed together, a link a pass: a loop for each would be mispredicted. */
KERNEL size_t unfold_chains(const hr_terminal *terminals, const hr_hits *hits, size_t enough,
                            hr_occurrences *occurrences)
{
    hr_occurrences list = *occurrences;
    size_t total = rank_hits(terminals, *hits, enough, &list);
    size_t taken = list.count;
    for (size_t i = 0; i < taken && taken < total; i += LANES)
        append_prefixes(&list, i, load_numbers(list.chain_fields + i));
    for (size_t first = taken, end; (end = list.count) < total; first = end) {
        for (size_t i = first; i < end; i += LANES)
            append_prefixes(&list, i,
                            gather_chain_fields(terminals, list.terminals + i) &
                                first_lanes(end - i));
    }
    occurrences->count = total;
    return taken;
}
