/* The filter's sieve for a few anchors. Included by kernels.h. */

enum {
    /* Masks in a pass: long enough to spread its fixed cost, short enough for the stack. */
    MASK_BATCH = 64,
    /* A block with more passes than this mispredicts a branch on them too often. */
    RARE_PASSES = 8
};

/* In place of a width: the sieve compares bytes. */
enum { LONE = 0 };

OPERATION uint64_t match_lone(const hr_nibble_sieve *sieve, const uint8_t *text)
{
    uint64_t failing = 0;
#pragma GCC unroll 4
    for (size_t part = 0; part < 64; part += WIDTH) {
        bytes differing = {0};
#pragma GCC unroll 3
        for (size_t i = 0; i < HR_LONE_BYTES; i++)
            differing |= load_bytes(text + part + sieve->lone_places[i] % HR_MOST_NIBBLES) ^
                         sieve->lone_bytes[i];
        failing |= nonzero_bytes(differing) << part;
    }
    return ~failing;
}

/* Which of 64 positions pass. */
OPERATION uint64_t match_nibbles(const hr_nibble_sieve *sieve, uint32_t width, uint32_t groups,
                                 const uint8_t *text)
{
    if (width == LONE)
        return match_lone(sieve, text);
    uint64_t mask = 0;
#pragma GCC unroll 2
    for (size_t part = 0; part < 64; part += WIDTH) {
        bytes any = {0};
        for (uint32_t group = 0; group < groups; group++) {
            bytes alive = ~(bytes){0};
#pragma GCC unroll 8
            for (uint32_t at = 0; at < width; at++)
                alive &=
                    shuffle(repeat16(sieve->buckets[group][at]), load_bytes(text + part + at) & 15);
            any |= alive;
        }
        mask |= nonzero_bytes(any) << part;
    }
    return mask;
}

/* Sifts the positions from `at` on. */
OPERATION size_t sift_nibbles_of(const hr_nibble_sieve *restrict sieve, uint32_t width,
                                 uint32_t groups, const uint8_t *text, size_t at, size_t count,
                                 uint32_t *passed)
{
    if (count - at <= 64) {
        uint64_t mask = match_nibbles(sieve, width, groups, text + at);
        return list_bits(mask & UINT64_MAX >> (64 - (count - at)), (uint32_t)at, passed);
    }
    size_t found = 0;
    while (at < count) {
        /* Keeping only the masks with a bit set spares a branch that nobody could predict. */
        uint64_t masks[MASK_BATCH];
        uint32_t firsts[MASK_BATCH];
        size_t kept = 0;
        for (size_t end = HR_MIN(count, at + MASK_BATCH * (size_t)64); at < end; at += 64) {
            prefetch_text(text + at);
            uint64_t mask = match_nibbles(sieve, width, groups, text + at);
            masks[kept] = mask;
            firsts[kept] = (uint32_t)at;
            kept += mask != 0;
        }
        for (size_t i = 0; i < kept; i++)
            found += list_several_bits(masks[i], 3, firsts[i], passed + found);
    }
    return trim_list(passed, found, count);
}

/* While passes are rare, a branch costs less than keeping the masks. */
OPERATION size_t sift_lone(const hr_nibble_sieve *restrict sieve, const uint8_t *text, size_t count,
                           uint32_t *passed)
{
    size_t at = 0;
    size_t found = 0;
    for (; at + 128 < count; at += 128) {
        prefetch_text(text + at);
        prefetch_text(text + at + 64);
        uint64_t low = match_lone(sieve, text + at);
        uint64_t high = match_lone(sieve, text + at + 64);
        if (HR_UNLIKELY(low | high)) {
            if (found >= RARE_PASSES)
                break;
            found += list_bits(low, (uint32_t)at, passed + found);
            found += list_bits(high, (uint32_t)at + 64, passed + found);
        }
    }
    return found + sift_nibbles_of(sieve, LONE, 1, text, at, count, passed + found);
}

KERNEL size_t sift_nibbles(const hr_nibble_sieve *sieve, const uint8_t *text, size_t count,
                           uint32_t *passed)
{
    if (sieve->is_lone)
        return sift_lone(sieve, text, count, passed);
#define WITH_WIDTH(width)                                                                          \
    case width:                                                                                    \
        return sieve->groups == 1                                                                  \
                   ? sift_nibbles_of(sieve, width, 1, text, 0, count, passed)                      \
                   : sift_nibbles_of(sieve, width, sieve->groups, text, 0, count, passed)
    switch (sieve->width) {
        WITH_WIDTH(1);
        WITH_WIDTH(2);
        WITH_WIDTH(3);
        WITH_WIDTH(4);
        WITH_WIDTH(5);
        WITH_WIDTH(6);
        WITH_WIDTH(7);
    default:
        WITH_WIDTH(HR_MOST_NIBBLES);
    }
#undef WITH_WIDTH
}
