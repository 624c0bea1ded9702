/* The filter's sieves for many anchors: by windows, by alphabet and by places. Included by
 * kernels.h. */

enum {
    /* Windows in a pass: long enough to overlap cache misses, short enough for the stack. */
    PROBE_BATCH = 256,
    /* A larger Bloom filter is beyond the second cache, where prefetches overlap best. */
    CACHED_INDEX_BITS = 16
};

/* What to look for in the Bloom filter, for a batch of windows. */
typedef struct {
    uint32_t indices[PROBE_BATCH + LANES];
    uint32_t bits[PROBE_BATCH + LANES];
} probes;

OPERATION void set_probes(probes *batch, size_t at, numbers hashes, numbers shift)
{
    store_numbers(batch->indices + at, hashes >> shift);
    store_numbers(batch->bits + at, (numbers)shuffle(single_bits(), (bytes)HR_BIT_NUMBERS(hashes)));
}

/* hr_hash_window for `count` close windows of `parts` 32-bit numbers. With `one_load`, four whole
 * windows lie within 16 bytes. */
OPERATION void hash_close_windows(const hr_window_sieve *sieve, uint32_t parts, bool one_load,
                                  const uint8_t *text, size_t count, probes *batch)
{
    uint32_t stride = sieve->stride;
    numbers shift = (numbers){0} + (32 - sieve->index_bits);
    bytes picks[HR_WIDEST_WINDOW / 4];
    for (uint32_t part = 0; part < parts; part++)
        picks[part] = window_picks(stride, one_load ? 4 * part : 0, sieve->window - 4 * part);
    for (size_t i = 0; i < count; i += LANES, text += (size_t)LANES * stride) {
        prefetch_text(text);
        numbers hashes = {0};
#pragma GCC unroll 4
        for (size_t part = 0; part < parts; part++)
            hashes +=
                (numbers)shuffle(spread(text + (one_load ? 0 : 4 * part), stride), picks[part]) *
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
    numbers shift = (numbers){0} + (32 - sieve->index_bits);
    numbers mixers = (numbers)repeat16((const uint8_t *)HR_MIXERS);
    numbers byte_numbers = (lane_numbers() & 3) * 0x04040404 + 0x03020100;
    bytes within = (bytes)((bytes)byte_numbers < (uint8_t)sieve->window);
    for (size_t i = 0; i < count; i += LANES, text += LANES * stride) {
#pragma GCC unroll 4
        for (size_t line = 0; line < LANES / 4; line++)
            prefetch_text(text + line * 4 * stride);
        numbers terms[4];
#pragma GCC unroll 4
        for (size_t k = 0; k < 4; k++)
            terms[k] = (numbers)(gather16(text + k * stride, offsets) & within) * mixers;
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

/* Which of `count` probes pass: 1 to 64. */
OPERATION uint64_t test_probes(const uint32_t *bloom, const probes *batch, size_t first,
                               size_t count)
{
    uint64_t mask = 0;
    for (size_t i = 0; i < count; i += LANES) {
        numbers missing = load_numbers(batch->bits + first + i) &
                          ~gather(bloom, sizeof *bloom, batch->indices + first + i);
        mask |= (uint64_t)equal_numbers(missing, (numbers){0}) << i;
    }
    return mask & UINT64_MAX >> (64 - count);
}

/* Tests a batch against the Bloom filter, and lists the probes that pass, counting from `first`. */
OPERATION size_t list_passes(const hr_window_sieve *sieve, const uint32_t *bloom,
                             const probes *batch, size_t size, uint32_t first, uint32_t *passed)
{
    bloom += sieve->first_cell;
    if (sieve->index_bits > CACHED_INDEX_BITS)
#pragma GCC unroll 4
        for (size_t i = 0; i < size; i++)
            __builtin_prefetch(bloom + batch->indices[i]);
    if (size <= 64)
        return list_bits(test_probes(bloom, batch, 0, size), first, passed);
    uint64_t masks[PROBE_BATCH / 64];
    for (size_t i = 0; i < size / 64; i++)
        masks[i] = test_probes(bloom, batch, 64 * i, 64);
    if (size % 64)
        masks[size / 64] = test_probes(bloom, batch, size - size % 64, size % 64);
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

/* A bit for each lane, whose four bits of `places` are not all 0. The lanes begin at `first`. */
OPERATION uint32_t nonzero_groups(uint64_t places, uint32_t first)
{
    typedef uint64_t halves __attribute__((vector_size(WIDTH)));
    numbers lanes = lane_numbers() + first;
    numbers pairs = (numbers)shuffle((bytes)((halves){0} + places), (bytes)(lanes / 2));
    return nonzero_numbers(pairs & 15 << lanes % 2 * 4);
}

KERNEL size_t sift_spans(const hr_alphabet *alphabet, const uint8_t *text, size_t count,
                         uint32_t *passed, uintptr_t upcoming)
{
    const hr_byte_set set = alphabet->bytes;
    /* Each shift doubles the span that a bit stands for, until that is long enough. */
    uint32_t shifts[4];
    for (uint32_t i = 0, span = 1; i < HR_COUNT_OF(shifts); span += shifts[i++])
        shifts[i] = HR_MIN(span, alphabet->span - span);
    uint32_t groups = (65 - alphabet->span) / HR_GROUP_PLACES; /* whose spans lie in 64 bytes */
    uint64_t whole = UINT64_MAX >> (64 - groups * HR_GROUP_PLACES);
    size_t found = 0;
    for (size_t next = 0; next < count;) {
        mask_batch batch;
        size_t kept = 0;
        for (size_t end = HR_MIN(count, next + MASK_BATCH * groups); next < end; next += groups) {
            prefetch_text(text + next * HR_GROUP_PLACES);
            if (upcoming)
                prefetch_range(upcoming + next * HR_GROUP_PLACES, 1);
            uint64_t places =
                test_64((position_test){IN_SET, .set = &set}, text + next * HR_GROUP_PLACES);
#pragma GCC unroll 4
            for (size_t i = 0; i < HR_COUNT_OF(shifts); i++)
                places &= places >> shifts[i];
            batch.masks[kept] = places &= whole;
            batch.firsts[kept] = (uint32_t)next;
            kept += places != 0;
        }
        for (size_t i = 0; i < kept; i++) {
#pragma GCC unroll 4
            for (uint32_t first = 0; first < 64 / HR_GROUP_PLACES; first += LANES) {
                uint32_t mask = nonzero_groups(batch.masks[i], first);
                compress(passed + found, lane_numbers() + first + batch.firsts[i], mask);
                found += count_lanes(mask);
            }
        }
    }
    return trim_list(passed, found, count);
}

/* hr_hash_window for the four places from each position * stride. */
OPERATION void hash_places(const hr_window_sieve *sieve, uint32_t parts, const uint8_t *text,
                           const uint32_t *positions, size_t count, uint32_t stride, probes *batch)
{
    numbers shift = (numbers){0} + (32 - sieve->index_bits);
    bytes picks[HR_WIDEST_WINDOW / 4];
    for (uint32_t part = 0; part < parts; part++)
        picks[part] = window_picks(1, 4 * part, sieve->window - HR_MIN(4 * part, sieve->window));
    for (size_t i = 0; i < count; i += LANES / 4) {
        size_t offsets[LANES / 4];
#pragma GCC unroll 4
        for (size_t k = 0; k < LANES / 4; k++)
            offsets[k] = (size_t)positions[i + k] * stride;
        bytes windows = gather16(text, offsets);
        numbers hashes = {0};
#pragma GCC unroll 4
        for (size_t part = 0; part < parts; part++)
            hashes += (numbers)shuffle(windows, picks[part]) * HR_MIXERS[part];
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
            if (sieve->window <= 8)
                hash_places(sieve, 2, text + phase, positions + first, size, stride, &batch);
            else
                hash_places(sieve, 4, text + phase, positions + first, size, stride, &batch);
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
