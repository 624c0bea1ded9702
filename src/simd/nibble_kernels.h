/* The sieves that test every position with a few shuffles or comparisons. Included by kernels.h.
 * Looking up nibbles with byte shuffles is the idea of Hyperscan's Shufti and Teddy.
 * Only the nibble sieve prefetches: the others are so fast that it would get in the CPU's way. */

enum {
    /* Masks in a pass: long enough to spread its fixed cost, short enough for the stack. */
    MASK_BATCH = 64,
    /* While passes are rare, this many positions share a branch on them ... */
    RARE_STEP = 256,
    /* ... which pays as long as it is taken less than once in this many, after a few to spare. */
    RARE_SPACING = 512,
    SPARE_BRANCHES = 2
};

/* A sieve as the loops below take it. Its kind and width are constants where they are inlined. */
typedef struct {
    enum { IN_SET, LIKE_SET, LONE, NIBBLES } kind;
    uint32_t width, groups; /* the width is how many bytes are compared or looked up */
    const hr_byte_set *restrict set;
    const hr_nibble_sieve *restrict sieve;
} position_test;

#ifndef HAS_OWN_NIBBLES
OPERATION bytes load_nibbles(const uint8_t *text, uint32_t at)
{
    return load_bytes(text + at) & 15;
}
#endif

/* Not zero in the lanes of the positions that pass. */
OPERATION bytes test_vector(position_test test, const uint8_t *text)
{
    const hr_nibble_sieve *sieve = test.sieve;
    if (test.kind == IN_SET) {
        bytes own = load_bytes(text);
        return shuffle(repeat16(test.set->by_low), own & 15) &
               shuffle(repeat16(test.set->by_high), own >> 4);
    }
    if (test.kind == LIKE_SET)
        return (bytes)((load_bytes(text) & test.set->shared_bits) == test.set->shared_value);
    if (test.kind == LONE) {
        bytes differing = {0};
#pragma GCC unroll 3
        for (size_t i = 0; i < test.width; i++)
            differing |=
                load_bytes(text + sieve->lone_places[i] % HR_LONE_REACH) ^ sieve->lone_bytes[i];
        return (bytes)(differing == 0);
    }
    bytes any = {0};
#pragma GCC unroll 4
    for (uint32_t group = 0; group < test.groups; group++) {
        bytes alive = ~(bytes){0};
#pragma GCC unroll 8
        for (uint32_t at = 0; at < test.width; at++)
            alive &= shuffle(repeat16(sieve->buckets[group][at]), load_nibbles(text, at));
        any |= alive;
    }
    return any;
}

/* Which of 64 positions pass. */
OPERATION uint64_t test_64(position_test test, const uint8_t *text)
{
    uint64_t mask = 0;
#pragma GCC unroll 4
    for (size_t part = 0; part < 64; part += WIDTH)
        mask |= nonzero_bytes(test_vector(test, text + part)) << part;
    return mask;
}

/* The masks that have a bit set. Keeping only those spares a branch that nobody could predict. */
typedef struct {
    uint64_t masks[MASK_BATCH];
    uint32_t firsts[MASK_BATCH];
} mask_batch;

/* Tests the positions from `at` on, a batch at most, and returns how many masks it has kept. */
OPERATION size_t keep_masks(position_test test, const uint8_t *text, size_t at, size_t count,
                            mask_batch *batch)
{
    size_t kept = 0;
#pragma GCC unroll 1
    for (size_t end = HR_MIN(count, at + MASK_BATCH * (size_t)64); at < end; at += 64) {
        if (test.kind == NIBBLES)
            prefetch_text(text + at);
        uint64_t mask = test_64(test, text + at);
        batch->masks[kept] = mask;
        batch->firsts[kept] = (uint32_t)at;
        kept += mask != 0;
    }
    return kept;
}

/* Each number of groups has a loop of its own, which keeps its tables in registers. */
OPERATION size_t keep_masks_by_groups(position_test test, const uint8_t *text, size_t at,
                                      size_t count, mask_batch *batch)
{
#define WITH_GROUPS(groups)                                                                        \
    keep_masks((position_test){NIBBLES, test.width, groups, .sieve = test.sieve}, text, at, count, \
               batch)
    return test.groups == 1   ? WITH_GROUPS(1)
           : test.groups == 2 ? WITH_GROUPS(2)
           : test.groups == 3 ? WITH_GROUPS(3)
                              : WITH_GROUPS(HR_MOST_GROUPS);
#undef WITH_GROUPS
}

/* Sifts the positions from `at` on. */
OPERATION size_t sift_from(position_test test, const uint8_t *text, size_t at, size_t count,
                           uint32_t *passed)
{
    if (count - at <= 64) {
        uint64_t mask = test_64(test, text + at);
        return list_bits(mask & UINT64_MAX >> (64 - (count - at)), (uint32_t)at, passed);
    }
    size_t found = 0;
    for (; at < count; at += MASK_BATCH * (size_t)64) {
        mask_batch batch;
        size_t kept = test.kind == NIBBLES ? keep_masks_by_groups(test, text, at, count, &batch)
                                           : keep_masks(test, text, at, count, &batch);
        for (size_t i = 0; i < kept; i++)
            found += list_several_bits(batch.masks[i], 3, batch.firsts[i], passed + found);
    }
    return trim_list(passed, found, count);
}

/* Sifts from `*at` on for as long as a `rough` test seldom passes: a branch on that then costs less
 * than keeping the masks. */
OPERATION size_t sift_rare(position_test rough, position_test test, const uint8_t *text, size_t *at,
                           size_t count, uint32_t *passed)
{
    size_t next = *at;
    size_t found = 0;
    for (size_t branches = 0; next + RARE_STEP < count; next += RARE_STEP) {
        bytes any = {0};
#pragma GCC unroll 16
        for (size_t part = 0; part < RARE_STEP; part += WIDTH)
            any |= test_vector(rough, text + next + part);
        if (HR_UNLIKELY(nonzero_bytes(any))) {
            if (++branches > SPARE_BRANCHES + (next - *at) / RARE_SPACING)
                break;
            for (size_t first = next; first < next + RARE_STEP; first += 64)
                found += list_several_bits(test_64(test, text + first), 2, (uint32_t)first,
                                           passed + found);
        }
    }
    *at = next;
    return found;
}

/* Sifts behind a rough test, then behind the test itself, then with masks, as passes turn out more
 * common. The loops are bound by loads, so those from `aligned` on are kept within cache lines. */
OPERATION size_t sift_in_stages(position_test rough, position_test test, const uint8_t *aligned,
                                const uint8_t *text, size_t count, uint32_t *passed)
{
    size_t at = 0;
    size_t found = 0;
    if (count > RARE_SPACING) {
        at = 64 - (uintptr_t)aligned % 64;
        found = sift_from(test, text, 0, at, passed);
    }
    /* In a key this short, no two bytes are likely to be rare. */
    if (test.kind != LONE || test.sieve->width > HR_LONE_BYTES)
        found += sift_rare(rough, test, text, &at, count, passed + found);
    found += sift_rare(test, test, text, &at, count, passed + found);
    return found + sift_from(test, text, at, count, passed + found);
}

KERNEL size_t sift_bytes(const hr_byte_set *set, const uint8_t *text, size_t count,
                         uint32_t *passed)
{
    const hr_byte_set own = *set;
    return sift_in_stages((position_test){LIKE_SET, .set = &own},
                          (position_test){IN_SET, .set = &own}, text, text, count, passed);
}

OPERATION size_t sift_lone(const hr_nibble_sieve *restrict sieve, const uint8_t *text, size_t count,
                           uint32_t *passed)
{
    position_test rough = {LONE, HR_LONE_BYTES - 1, .sieve = sieve};
    position_test test = {LONE, HR_LONE_BYTES, .sieve = sieve};
    return sift_in_stages(rough, test, text + sieve->lone_places[0] % HR_LONE_REACH, text, count,
                          passed);
}

KERNEL size_t sift_nibbles(const hr_nibble_sieve *restrict sieve, const uint8_t *text, size_t count,
                           uint32_t *passed)
{
    if (sieve->is_lone)
        return sift_lone(sieve, text, count, passed);
#define WITH_WIDTH(width)                                                                          \
    case width:                                                                                    \
        return sift_from((position_test){NIBBLES, width, sieve->groups, .sieve = sieve}, text, 0,  \
                         count, passed)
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
