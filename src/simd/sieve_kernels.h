/* The filter's sieves. Included by kernels.h. */

enum {
    /* Far enough ahead to hide memory's latency, near enough to stay in the first cache. */
    TEXT_PREFETCH = 2048,
    /* Positions a pass: long enough to overlap cache misses, short enough for the stack. */
    PROBE_BATCH = 256,
    MASK_BATCH = 64
};

OPERATION void prefetch_text(const uint8_t *text)
{
    /* Integer arithmetic: the address may lie past the buffer, which a prefetch does not mind. */
    __builtin_prefetch((const void *)((uintptr_t)text + TEXT_PREFETCH)); // NOLINT(*-int-to-ptr)
}

/* Which of 64 positions pass. */
OPERATION uint64_t match_nibbles(bytes buckets[][HR_MOST_NIBBLES], uint32_t width, uint32_t groups,
                                 const uint8_t *text)
{
    uint64_t mask = 0;
#pragma GCC unroll 4
    for (size_t part = 0; part < 64; part += WIDTH) {
        bytes any = {0};
#pragma GCC unroll 2
        for (uint32_t group = 0; group < groups; group++) {
            bytes alive = ~(bytes){0};
#pragma GCC unroll 8
            for (uint32_t at = 0; at < width; at++)
                alive &= shuffle(buckets[group][at], load_bytes(text + part + at) & 15);
            any |= alive;
        }
        mask |= nonzero_bytes(any) << part;
    }
    return mask;
}

OPERATION size_t sift_nibbles_of(const hr_nibble_sieve *sieve, uint32_t width, uint32_t groups,
                                 const uint8_t *text, size_t count, uint32_t *passed)
{
    bytes buckets[HR_MOST_GROUPS][HR_MOST_NIBBLES];
    for (uint32_t group = 0; group < groups; group++)
        for (uint32_t at = 0; at < width; at++)
            buckets[group][at] = repeat16(sieve->buckets[group][at]);

    size_t found = 0;
    for (size_t at = 0; at < count;) {
        /* Keeping only the masks with a bit set spares a branch that nobody could predict. */
        uint64_t masks[MASK_BATCH];
        uint32_t firsts[MASK_BATCH];
        size_t kept = 0;
        for (; at < count && kept < MASK_BATCH; at += 64) {
            prefetch_text(text + at);
            uint64_t mask = match_nibbles(buckets, width, groups, text + at);
            masks[kept] = mask;
            firsts[kept] = (uint32_t)at;
            kept += mask != 0;
        }
        for (size_t i = 0; i < kept; i++)
            for (uint64_t mask = masks[i]; mask; mask &= mask - 1)
                passed[found++] = firsts[i] + (uint32_t)__builtin_ctzll(mask);
    }
    return trim_list(passed, found, count);
}

KERNEL size_t sift_nibbles(const hr_nibble_sieve *sieve, const uint8_t *text, size_t count,
                           uint32_t *passed)
{
#define WITH_WIDTH(width)                                                                          \
    case width:                                                                                    \
        return sieve->groups == 1 ? sift_nibbles_of(sieve, width, 1, text, count, passed)          \
                                  : sift_nibbles_of(sieve, width, 2, text, count, passed)
    switch (sieve->width) {
        WITH_WIDTH(1);
        WITH_WIDTH(2);
        WITH_WIDTH(3);
        WITH_WIDTH(4);
        WITH_WIDTH(5);
    default:
        WITH_WIDTH(HR_MOST_NIBBLES);
    }
#undef WITH_WIDTH
}

/* hr_hash_window for `count` close windows of `parts` 32-bit words. */
OPERATION void hash_close_windows(const hr_window_sieve *sieve, uint32_t parts, const uint8_t *text,
                                  size_t count, uint32_t *hashes)
{
    uint32_t stride = sieve->stride;
    bytes whole = window_picks(stride, 4);
    bytes last = window_picks(stride, sieve->window - 4 * (parts - 1));
    for (size_t i = 0; i < count; i += LANES, text += (size_t)LANES * stride) {
        prefetch_text(text);
        words hash = {0};
#pragma GCC unroll 4
        for (size_t part = 0; part < parts; part++)
            hash +=
                (words)shuffle(spread(text + 4 * part, stride), part + 1 < parts ? whole : last) *
                HR_MIX32(part);
        store_words(hashes + i, hash);
    }
}

OPERATION void hash_far_windows(uint32_t window, uint32_t stride, const uint8_t *text, size_t count,
                                uint32_t *hashes)
{
    size_t i = 0;
    for (; i < count; i += 4) {
        prefetch_text(text);
#pragma GCC unroll 4
        for (size_t k = 0; k < 4; k++, text += stride)
            hashes[i + k] = (uint32_t)(hr_hash_ends(text, window) >> 32);
    }
    store_words(hashes + i, (words){0});
}

OPERATION void hash_windows(const hr_window_sieve *sieve, const uint8_t *text, size_t count,
                            uint32_t *hashes)
{
    uint32_t window = sieve->window;
    if (sieve->stride > HR_LONGEST_SHUFFLED_STRIDE) {
        /* The two calls compile to two loops, neither of which tests the window's length. */
        if (window <= 8) // NOLINT(bugprone-branch-clone)
            hash_far_windows(window, sieve->stride, text, count, hashes);
        else
            hash_far_windows(window, sieve->stride, text, count, hashes);
    } else if (window <= 4) {
        hash_close_windows(sieve, 1, text, count, hashes);
    } else if (window <= 8) {
        hash_close_windows(sieve, 2, text, count, hashes);
    } else if (window <= 12) {
        hash_close_windows(sieve, 3, text, count, hashes);
    } else {
        hash_close_windows(sieve, 4, text, count, hashes);
    }
}

KERNEL size_t sift_windows(const hr_window_sieve *sieve, const uint32_t *bloom, const uint8_t *text,
                           size_t count, uint32_t *passed)
{
    uint32_t hashes[PROBE_BATCH + LANES];
    uint32_t indices[PROBE_BATCH];
    uint32_t shift = 32 - sieve->index_bits;
    words one = (words){0} + 1;
    words positions = lane_numbers();
    size_t found = 0;
    for (size_t first = 0; first < count; first += PROBE_BATCH) {
        size_t batch = HR_MIN(count - first, (size_t)PROBE_BATCH);
        hash_windows(sieve, text + first * sieve->stride, batch, hashes);
        for (size_t i = 0; i < batch; i += LANES)
            store_words(indices + i, load_words(hashes + i) >> shift);
        for (size_t i = 0; i < batch; i += LANES, positions += LANES) {
            words bits = HR_BLOOM_BITS(one, load_words(hashes + i));
            uint32_t mask = equal_words(gather(bloom, indices + i) & bits, bits);
            compress(passed + found, positions, mask);
            found += count_lanes(mask);
        }
    }
    return trim_list(passed, found, count);
}
