/* The filter's sieves. Included by kernels.h. */

enum {
    /* Positions a pass: long enough to overlap cache misses, short enough for the stack. */
    PROBE_BATCH = 256,
    MASK_BATCH = 64,
    /* A block with more passes than this mispredicts a branch on them too often. */
    RARE_PASSES = 8,
    /* A larger Bloom filter is beyond the second cache, where prefetches overlap better than loads.
     */
    CACHED_INDEX_BITS = 16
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

OPERATION size_t list_bits(uint64_t mask, uint32_t first, uint32_t *list)
{
    size_t count = 0;
    for (; mask; mask &= mask - 1)
        list[count++] = first + (uint32_t)__builtin_ctzll(mask);
    return count;
}

/* The same, `several` a turn whether they are there or not: most masks then take one turn. */
OPERATION size_t list_several_bits(uint64_t mask, size_t several, uint32_t first, uint32_t *list)
{
    size_t count = (size_t)__builtin_popcountll(mask);
    do {
#pragma GCC unroll 6
        for (size_t i = 0; i < several; i++, mask &= mask - 1)
            *list++ = first + (uint32_t)__builtin_ctzll(mask | UINT64_C(1) << 63);
    } while (mask);
    return count;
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

/* What to look for in the Bloom filter, for a batch of windows. */
typedef struct {
    uint32_t indices[PROBE_BATCH + LANES];
    uint32_t bits[PROBE_BATCH + LANES];
} probes;

OPERATION void set_probes(probes *batch, size_t at, words hashes, words shift)
{
    store_words(batch->indices + at, hashes >> shift);
    store_words(batch->bits + at, (words)shuffle(single_bits(), (bytes)HR_BIT_NUMBERS(hashes)));
}

/* hr_hash_window for `count` close windows of `parts` 32-bit words. With `one_load`, four whole
 * windows lie within 16 bytes. */
OPERATION void hash_close_windows(const hr_window_sieve *sieve, uint32_t parts, bool one_load,
                                  const uint8_t *text, size_t count, probes *batch)
{
    uint32_t stride = sieve->stride;
    words shift = (words){0} + (32 - sieve->index_bits);
    bytes picks[HR_WIDEST_WINDOW / 4];
    for (uint32_t part = 0; part < parts; part++)
        picks[part] = window_picks(stride, one_load ? 4 * part : 0, sieve->window - 4 * part);
    for (size_t i = 0; i < count; i += LANES, text += (size_t)LANES * stride) {
        prefetch_text(text);
        words hashes = {0};
#pragma GCC unroll 4
        for (size_t part = 0; part < parts; part++)
            hashes +=
                (words)shuffle(spread(text + (one_load ? 0 : 4 * part), stride), picks[part]) *
                HR_MIXERS[part];
        set_probes(batch, i, hashes, shift);
    }
}

/* The same for far windows, each of which takes a load of its own. */
OPERATION void hash_far_windows(const hr_window_sieve *sieve, const uint8_t *text, size_t count,
                                probes *batch)
{
    size_t stride = sieve->stride;
    const size_t offsets[] = {0, 4 * stride, 8 * stride, 12 * stride};
    words shift = (words){0} + (32 - sieve->index_bits);
    words mixers = (words)repeat16((const uint8_t *)HR_MIXERS);
    words byte_numbers = (lane_numbers() & 3) * 0x04040404 + 0x03020100;
    bytes within = (bytes)((bytes)byte_numbers < (uint8_t)sieve->window);
    for (size_t i = 0; i < count; i += LANES, text += LANES * stride) {
#pragma GCC unroll 4
        for (size_t line = 0; line < LANES / 4; line++)
            prefetch_text(text + line * 4 * stride);
        words terms[4];
#pragma GCC unroll 4
        for (size_t k = 0; k < 4; k++)
            terms[k] = (words)(gather16(text + k * stride, offsets) & within) * mixers;
        set_probes(batch, i,
                   add_pairs(add_pairs(terms[0], terms[1]), add_pairs(terms[2], terms[3])), shift);
    }
}

OPERATION void hash_windows(const hr_window_sieve *sieve, const uint8_t *text, size_t count,
                            probes *batch)
{
    uint32_t window = sieve->window;
    if (sieve->stride > HR_LONGEST_SHUFFLED_STRIDE) {
        hash_far_windows(sieve, text, count, batch);
    } else if (window <= 4) {
        hash_close_windows(sieve, 1, false, text, count, batch);
    } else if (window <= 8 && 3 * sieve->stride + window <= 16) {
        hash_close_windows(sieve, 2, true, text, count, batch);
    } else if (window <= 8) {
        hash_close_windows(sieve, 2, false, text, count, batch);
    } else if (window <= 12) {
        hash_close_windows(sieve, 3, false, text, count, batch);
    } else {
        hash_close_windows(sieve, 4, false, text, count, batch);
    }
}

/* Which of up to 64 probes pass, and perhaps some after them. */
OPERATION uint64_t test_probes(const uint32_t *bloom, const probes *batch, size_t first,
                               size_t count)
{
    uint64_t mask = 0;
    for (size_t i = 0; i < count; i += LANES) {
        words missing = load_words(batch->bits + first + i) &
                        ~gather(bloom, sizeof *bloom, batch->indices + first + i);
        mask |= (uint64_t)equal_words(missing, (words){0}) << i;
    }
    return mask;
}

/* Tests a batch against the Bloom filter, and lists the probes that pass, counting from `first`. */
OPERATION size_t list_passes(const hr_window_sieve *sieve, const uint32_t *bloom,
                             const probes *batch, size_t size, uint32_t first, uint32_t *passed)
{
    bloom += sieve->first_word;
    if (sieve->index_bits > CACHED_INDEX_BITS)
#pragma GCC unroll 4
        for (size_t i = 0; i < size; i++)
            __builtin_prefetch(bloom + batch->indices[i]);
    if (size <= 64)
        return list_bits(test_probes(bloom, batch, 0, size) & UINT64_MAX >> (64 - size), first,
                         passed);
    uint64_t masks[PROBE_BATCH / 64];
    for (size_t at = 0; at < size; at += 64)
        masks[at / 64] = at + 64 <= size ? test_probes(bloom, batch, at, 64)
                                         : test_probes(bloom, batch, at, size - at) &
                                               UINT64_MAX >> (64 - size % 64);
    size_t found = 0;
    for (uint32_t at = 0; at < size; at += 64)
        found += list_several_bits(masks[at / 64], 6, first + at, passed + found);
    return found;
}

/* Into the second cache, since the first is busy with this block. */
OPERATION void prefetch_range(uintptr_t address, size_t length)
{
    for (size_t at = 0; at < length; at += 64)
        __builtin_prefetch((const void *)(address + at), 0, 2); // NOLINT(*-int-to-ptr)
}

KERNEL size_t sift_windows(const hr_window_sieve *sieve, const uint32_t *bloom, const uint8_t *text,
                           size_t count, uint32_t *passed, uintptr_t upcoming)
{
    _Alignas(WIDTH) probes batch;
    size_t found = 0;
    for (size_t first = 0; first < count; first += PROBE_BATCH) {
        size_t size = HR_MIN(count - first, (size_t)PROBE_BATCH);
        if (upcoming)
            prefetch_range(upcoming + first * sieve->stride, size * sieve->stride);
        hash_windows(sieve, text + first * sieve->stride, size, &batch);
        found += list_passes(sieve, bloom, &batch, size, (uint32_t)first, passed + found);
    }
    return found;
}

/* hr_hash_window for the four places from each position * stride. */
OPERATION void hash_places(const hr_window_sieve *sieve, const uint8_t *text,
                           const uint32_t *positions, size_t count, uint32_t stride, probes *batch)
{
    enum { PARTS = HR_WIDEST_WINDOW / 4 };
    words shift = (words){0} + (32 - sieve->index_bits);
    bytes picks[PARTS];
    for (uint32_t part = 0; part < PARTS; part++)
        picks[part] = window_picks(1, 4 * part, sieve->window - HR_MIN(4 * part, sieve->window));
    for (size_t i = 0; i < count; i += LANES / 4) {
        size_t offsets[LANES / 4];
#pragma GCC unroll 4
        for (size_t k = 0; k < LANES / 4; k++)
            offsets[k] = (size_t)positions[i + k] * stride;
        bytes windows = gather16(text, offsets);
        words hashes = {0};
#pragma GCC unroll 4
        for (size_t part = 0; part < PARTS; part++)
            hashes += (words)shuffle(windows, picks[part]) * HR_MIXERS[part];
        set_probes(batch, 4 * i, hashes, shift);
    }
}

KERNEL size_t sift_places(const hr_window_sieve *sieve, const uint32_t *bloom, const uint8_t *text,
                          const uint32_t *positions, size_t count, uint32_t stride,
                          uint32_t *passed)
{
    _Alignas(WIDTH) probes batch;
    uint32_t passes[PROBE_BATCH + HR_OVERWRITE];
    size_t found = 0;
    for (size_t first = 0; first < count; first += PROBE_BATCH / 4) {
        size_t size = HR_MIN(count - first, (size_t)PROBE_BATCH / 4);
        for (uint32_t phase = 0; phase < stride; phase += 4) {
            hash_places(sieve, text + phase, positions + first, size, stride, &batch);
            size_t listed = list_passes(sieve, bloom, &batch, 4 * size, 0, passes);
            for (size_t i = 0; i < listed; i++) {
                uint32_t own = phase + passes[i] % 4;
                passed[found] = positions[first + passes[i] / 4] * stride + own;
                found += own < stride;
            }
        }
    }
    return found;
}
