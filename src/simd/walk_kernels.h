/* The walk's kernels. Included by kernels.h. */

/* Sets the count, and fills the last vector with starts that have fallen out. */
OPERATION void close_frontier(hr_frontier *frontier, size_t count)
{
    frontier->count = count;
    store_numbers(frontier->slots + count, (numbers){0});
    store_numbers(frontier->bytes + count, (numbers){0});
}

/* Completes a frontier that has its starts and their bytes. */
OPERATION void begin_at_root(uint32_t root_base, hr_frontier *frontier, size_t count)
{
    hr_frontier out = *frontier;
    numbers origins = lane_numbers();
    for (size_t i = 0; i < count; i += LANES, origins += LANES) {
        store_numbers(out.terminals + i, (numbers){0});
        store_numbers(out.origins + i, origins);
        store_numbers(out.slots + i, (load_numbers(out.bytes + i) & 0xFF) + root_base);
    }
    close_frontier(frontier, count);
}

KERNEL void enter_trie(const uint8_t *first_bytes, uint32_t root_base, const uint8_t *text,
                       size_t count, hr_frontier *frontier)
{
    bytes low_rows = repeat16(first_bytes);
    bytes high_rows = repeat16(first_bytes + 16);
    bytes bits = single_bits();
    bytes picks = window_picks(1, 0, 4);
    hr_frontier out = *frontier;
    numbers starts = lane_numbers();
    size_t kept = 0;
    for (size_t at = 0; at < count; at += WIDTH) {
        prefetch_text(text + at);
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
            numbers ahead = (numbers)shuffle(spread(text + at + part, 1), picks);
            compress(out.starts + kept, starts, mask);
            compress(out.bytes + kept, ahead, mask);
            kept += count_lanes(mask);
        }
    }
    begin_at_root(root_base, frontier, trim_list(out.starts, kept, count));
}

KERNEL void enter_listed(uint32_t root_base, const uint8_t *text, hr_frontier *frontier)
{
    hr_frontier out = *frontier;
    store_numbers(out.starts + out.count, (numbers){0});
    for (size_t i = 0; i < out.count; i += LANES)
        store_numbers(out.bytes + i, gather(text, 1, out.starts + i));
    begin_at_root(root_base, frontier, out.count);
}

OPERATION void descend_as(const hr_unit *units, hr_frontier own, bool is_plain)
{
    const numbers zeros = {0};
    for (size_t i = 0; i < own.count; i += LANES) {
        numbers low;
        numbers high;
        gather_units(units, own.slots + i, &low, &high);
        numbers ahead = load_numbers(own.bytes + i);
        numbers mismatch = low ^ (ahead & 0xFF);
        numbers offsets = high >> (HR_OFFSET_SHIFT - 32);
        numbers terminals = low >> HR_TERMINAL_SHIFT;
        if (!is_plain)
            terminals = (terminals | high << (32 - HR_TERMINAL_SHIFT)) & HR_TERMINAL_MASK;
        numbers reached = keep_equal(mismatch & (HR_ACCEPTS | 0xFF), zeros + HR_ACCEPTS, terminals);
        numbers stop = mismatch & 0xFF;
        if (!is_plain) {
            numbers tails = keep_equal(mismatch & (HR_HAS_TAIL | HR_ACCEPTS | 0xFF),
                                       zeros + HR_HAS_TAIL, offsets | HR_REACHED_TAIL);
            reached |= tails;
            stop |= tails;
        }
        /* A longer key has a higher terminal. */
        store_numbers(own.terminals + i, max_numbers(load_numbers(own.terminals + i), reached));
        ahead = keep_equal(stop, zeros, ahead >> 8);
        numbers bases = load_numbers(own.slots + i) + offsets - HR_OFFSET_BIAS;
        store_numbers(own.slots + i, keep_equal(stop, zeros, bases + (ahead & 0xFF)));
        store_numbers(own.bytes + i, ahead);
    }
}

KERNEL void descend(const hr_unit *units, const hr_frontier *frontier, bool is_plain)
{
    if (is_plain)
        descend_as(units, *frontier, true);
    else
        descend_as(units, *frontier, false);
}

KERNEL void thin_out(const hr_frontier *frontier, const uint8_t *text, hr_frontier *next)
{
    hr_frontier in = *frontier;
    hr_frontier out = *next;
    size_t kept = 0;
    for (size_t i = 0; i < in.count; i += LANES) {
        numbers bases = load_numbers(in.slots + i) - (load_numbers(in.bytes + i) & 0xFF);
        uint32_t alive =
            nonzero_numbers(bases % HR_BASE_PERIOD); /* neither fallen out nor a leaf */
        compress(out.starts + kept, load_numbers(in.starts + i), alive);
        compress(out.terminals + kept, load_numbers(in.terminals + i), alive);
        compress(out.origins + kept, load_numbers(in.origins + i), alive);
        compress(out.slots + kept, bases, alive);
        kept += count_lanes(alive);
    }
    store_numbers(out.starts + kept, (numbers){0});
    for (size_t i = 0; i < kept; i += LANES) {
        numbers ahead = gather(text, 1, out.starts + i);
        store_numbers(out.bytes + i, ahead);
        store_numbers(out.slots + i, load_numbers(out.slots + i) + (ahead & 0xFF));
    }
    close_frontier(next, kept);
}

KERNEL size_t list_tails(const hr_hits *hits, uint32_t *indices)
{
    hr_hits own = *hits;
    numbers lanes = lane_numbers();
    size_t count = 0;
    for (size_t i = 0; i < own.count; i += LANES, lanes += LANES) {
        uint32_t mask = nonzero_numbers(load_numbers(own.terminals + i) & HR_REACHED_TAIL);
        compress(indices + count, lanes, mask);
        count += count_lanes(mask);
    }
    return trim_list(indices, count, own.count);
}
