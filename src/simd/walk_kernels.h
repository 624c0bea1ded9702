/* The walk's kernels. Included by kernels.h. */

KERNEL void enter_trie(const uint8_t *first_bytes, uint32_t root_base, const uint8_t *text,
                       size_t count, hr_frontier *frontier)
{
    bytes low_rows = repeat16(first_bytes);
    bytes high_rows = repeat16(first_bytes + 16);
    bytes bits = single_bits();
    bytes picks = window_picks(1, 4);
    hr_frontier out = *frontier;
    words starts = lane_numbers();
    size_t kept = 0;
    for (size_t at = 0; at < count; at += WIDTH) {
        bytes first = load_bytes(text + at);
        bytes column = first & 0x8F;
        bytes rows = shuffle(low_rows, column) | shuffle(high_rows, column ^ 0x80);
        uint64_t entering = nonzero_bytes(rows & shuffle(bits, first >> 4));
        if (entering == 0) {
            starts += WIDTH;
            continue;
        }
#pragma GCC unroll 4
        for (size_t part = 0; part < WIDTH; part += LANES, starts += LANES) {
            uint32_t mask = (uint32_t)(entering >> part) & ((1u << LANES) - 1);
            words ahead = (words)shuffle(spread(text + at + part, 1), picks);
            compress(out.starts + kept, starts, mask);
            compress(out.bytes + kept, ahead, mask);
            kept += count_lanes(mask);
        }
    }
    frontier->count = trim_list(out.starts, kept, count);
    for (size_t i = 0; i < frontier->count; i += LANES)
        store_words(out.slots + i, (load_words(out.bytes + i) & 0xFF) + root_base);
}

KERNEL void descend(const hr_unit *units, hr_frontier *frontier, hr_hits *accepted)
{
    hr_frontier own = *frontier;
    hr_hits out = *accepted;
    /* The spare lanes try the root's slot, whose label is not 0. */
    store_words(own.slots + own.count, (words){0});
    store_words(own.bytes + own.count, (words){0});
    size_t kept = 0;
    size_t found = 0;
    for (size_t i = 0; i < own.count; i += LANES) {
        words low;
        words high;
        gather_units(units, own.slots + i, &low, &high);
        words starts = load_words(own.starts + i);
        words ahead = load_words(own.bytes + i);
        words mismatch = (low ^ (ahead & 0xFF)) & (HR_ACCEPTS | 0xFF);

        uint32_t accepting = equal_words(mismatch, (words){0} + HR_ACCEPTS);
        words terminals =
            (low >> HR_OUTPUT_SHIFT | high << (32 - HR_OUTPUT_SHIFT)) & HR_OUTPUT_MASK;
        compress(out.starts + found, starts, accepting);
        compress(out.terminals + found, terminals, accepting);
        found += count_lanes(accepting);

        words bases = load_words(own.slots + i) + (high >> (HR_OFFSET_SHIFT - 32)) - HR_OFFSET_BIAS;
        uint32_t alive = equal_words(mismatch & 0xFF, (words){0}) &
                         ~equal_words(bases % HR_BASE_PERIOD, (words){0} + HR_LEAF_BASE);
        ahead >>= 8;
        compress(own.starts + kept, starts, alive);
        compress(own.slots + kept, bases + (ahead & 0xFF), alive);
        compress(own.bytes + kept, ahead, alive);
        kept += count_lanes(alive);
    }
    frontier->count = kept;
    accepted->count = found;
}

KERNEL void collect(uint32_t *terminal_at, size_t count, hr_hits *hits)
{
    hr_hits out = *hits;
    words starts = lane_numbers();
    size_t found = 0;
    for (size_t at = 0; at < count; at += LANES, starts += LANES) {
        words terminals = load_words(terminal_at + at);
        store_words(terminal_at + at, (words){0});
        uint32_t mask = equal_words(terminals, (words){0}) ^ ((1u << LANES) - 1);
        compress(out.starts + found, starts, mask);
        compress(out.terminals + found, terminals, mask);
        found += count_lanes(mask);
    }
    hits->count = found;
}
