/* Kernels on lists of hits. Included by kernels.h. */

KERNEL void collect(uint32_t *terminal_at, size_t count, hr_hits *hits)
{
    hr_hits out = *hits;
    words starts = lane_numbers();
    size_t found = 0;
    for (size_t at = 0; at < count; at += LANES, starts += LANES) {
        words terminals = load_words(terminal_at + at);
        store_words(terminal_at + at, (words){0});
        uint32_t mask = nonzero_words(terminals);
        compress(out.starts + found, starts, mask);
        compress(out.terminals + found, terminals, mask);
        found += count_lanes(mask);
    }
    hits->count = found;
}

/* All ones in the first `count` lanes. */
OPERATION words first_lanes(size_t count)
{
    return (words)(lane_numbers() < (uint32_t)count);
}

KERNEL void drop_empty(hr_hits *hits)
{
    hr_hits own = *hits;
    size_t kept = 0;
    for (size_t i = 0; i < own.count; i += LANES) {
        words terminals = load_words(own.terminals + i) & first_lanes(own.count - i);
        uint32_t mask = nonzero_words(terminals);
        compress(own.starts + kept, load_words(own.starts + i), mask);
        compress(own.terminals + kept, terminals, mask);
        kept += count_lanes(mask);
    }
    hits->count = kept;
}

OPERATION words gather_chain_words(const hr_terminal *terminals, const uint32_t *doubled)
{
    return gather((const uint8_t *)terminals + HR_CHAIN_WORD_AT, sizeof *terminals / 2, doubled);
}

/* Appends the prefixes of the occurrences from `first` on. Each ranks just before its own. */
OPERATION void append_prefixes(hr_occurrences *list, size_t first, words chain_words)
{
    words prefixes = chain_words & ((1u << HR_PREFIX_BITS) - 1);
    uint32_t mask = nonzero_words(prefixes);
    compress(list->starts + list->count, load_words(list->starts + first), mask);
    compress(list->terminals + list->count, 2 * prefixes, mask);
    compress(list->ranks + list->count, load_words(list->ranks + first) - 2, mask);
    list->count += count_lanes(mask);
    store_words(list->terminals + list->count, (words){0}); /* a last vector gathers by these too */
}

/* Enters the hits' own terminals in the list, and leaves ranks free for their chains. Returns how
 * many ranks there are. */
OPERATION size_t rank_hits(const hr_terminal *terminals, hr_hits hits, size_t enough,
                           hr_occurrences *list)
{
    size_t most = HR_MIN(hits.count, enough);
    for (size_t i = 0; i < most; i += LANES)
        store_words(list->terminals + i,
                    2 * load_words(hits.terminals + i) & first_lanes(most - i));
    uint32_t ranks = 0;
    size_t taken = 0;
    for (; taken < most && ranks < enough; taken += LANES) {
        words chain_words = gather_chain_words(terminals, list->terminals + taken);
        words chains = chain_words >> HR_PREFIX_BITS;
        if (HR_UNLIKELY(equal_words(chains, (words){0} + HR_LONG_CHAIN)))
            break;
        words sums = running_sums(chains);
        store_words(list->chain_words + taken, chain_words);
        store_words(list->starts + taken, load_words(hits.starts + taken));
        store_words(list->ranks + taken, 2 * (sums + (ranks - 1)));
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
        append_prefixes(&list, i, load_words(list.chain_words + i));
    for (size_t first = taken, end; (end = list.count) < total; first = end) {
        for (size_t i = first; i < end; i += LANES)
            append_prefixes(
                &list, i, gather_chain_words(terminals, list.terminals + i) & first_lanes(end - i));
    }
    occurrences->count = total;
    return taken;
}
