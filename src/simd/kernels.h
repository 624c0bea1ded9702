/* Makes the table of kernels KERNELS, called NAME, from a back end's operations.
 *
 * A back end defines TARGET (its function attribute), LANES, and the vector types `numbers` (LANES
 * of uint32_t) and `bytes` (as wide), on which C's operators work. Masks have one bit a lane.
 *
 *   gather(table, scale, indices)      in lane i, the number scale * indices[i] bytes into the
 * table gather_units(units, slots, lo, hi) the same for the two halves of 64-bit units
 *   max_numbers(a, b)                    the greater in each lane
 *   keep_equal(a, b, vector)           the vector in the lanes where a equals b, and else 0
 *   add_pairs(a, b)                    in each 16 bytes: a0 + a1, a2 + a3, b0 + b1, b2 + b3
 *   running_sums(vector)               in each lane, the sum of it and those before
 *   equal_numbers(a, b)                  a mask
 *   compress(to, vector, mask)         stores the mask's lanes at `to`, then anything up to LANES
 *   spread(text, stride)               in each 16 bytes, the text from its first lane's window on
 *   gather16(text, offsets)            in the i-th 16 bytes, the text from offsets[i] on
 *   repeat16(table)                    16 bytes, over and over
 *   shuffle(table, indices)            each index, 0 to 15, in its own 16 bytes; 0x80 gives 0
 *   nonzero_bytes(vector)              a mask
 *   load_nibbles(text, at)             with HAS_OWN_NIBBLES: the low ones from `at`, 0 to 7, on
 *   load_first(text, length)           with HAS_MASKED_LOADS: that many bytes alone, then zeros */
#include "simd/simd.h"

#define OPERATION HR_INLINE TARGET
#define KERNEL static TARGET

enum { WIDTH = sizeof(bytes) };

OPERATION numbers load_numbers(const uint32_t *from)
{
    numbers vector;
    memcpy(&vector, from, sizeof vector);
    return vector;
}

OPERATION void store_numbers(uint32_t *to, numbers vector)
{
    memcpy(to, &vector, sizeof vector);
}

OPERATION bytes load_bytes(const uint8_t *from)
{
    bytes vector;
    memcpy(&vector, from, sizeof vector);
    return vector;
}

OPERATION numbers lane_numbers(void)
{
    static const uint32_t in_order[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    return load_numbers(in_order);
}

OPERATION size_t count_lanes(uint32_t mask)
{
    return (size_t)__builtin_popcount(mask);
}

OPERATION uint32_t nonzero_numbers(numbers vector)
{
    return equal_numbers(vector, (numbers){0}) ^ ((1u << LANES) - 1);
}

/* The shuffle that picks from a spread text `length` bytes, at most 4, from `first` on in each
 * window. */
OPERATION bytes window_picks(uint32_t stride, uint32_t first, uint32_t length)
{
    uint32_t unused = length ? ~(uint32_t)hr_byte_mask(length) : UINT32_MAX;
    numbers picks =
        (lane_numbers() & 3) * (stride * 0x01010101) + (first * 0x01010101 + 0x03020100);
    return (bytes)((picks & ~unused) | (unused & 0x80808080));
}

/* Byte i is 1 << i % 8, for shuffles. */
OPERATION bytes single_bits(void)
{
    static const uint8_t bits[16] = {1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128};
    return repeat16(bits);
}

/* Far enough ahead to hide memory's latency, near enough to stay in the first cache. */
enum { TEXT_PREFETCH = 8192 };

OPERATION void prefetch_text(const uint8_t *text)
{
    /* Integer arithmetic: the address may lie past the buffer, which a prefetch does not mind. */
    __builtin_prefetch((const void *)((uintptr_t)text + TEXT_PREFETCH)); // NOLINT(*-int-to-ptr)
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

/* Drops the entries from `limit` on, which a last, partly filled vector may have added. */
OPERATION size_t trim_list(const uint32_t *list, size_t count, size_t limit)
{
    while (count > 0 && list[count - 1] >= limit)
        count--;
    return count;
}

#include "simd/hit_kernels.h"
#ifndef HAS_OWN_SIEVES
#include "simd/nibble_kernels.h"
#include "simd/window_kernels.h"
#endif
#include "simd/short_kernels.h"
#include "simd/text_kernels.h"
#include "simd/walk_kernels.h"

#ifndef SHORT_KERNELS
#define SHORT_KERNELS KERNELS
#endif

const hr_kernels KERNELS = {
    .name = NAME,
    .for_short_texts = &SHORT_KERNELS,
    .sift_bytes = sift_bytes,
    .sift_nibbles = sift_nibbles,
    .sift_windows = sift_windows,
    .sift_spans = sift_spans,
    .sift_places = sift_places,
    .enter_trie = enter_trie,
    .enter_listed = enter_listed,
    .descend = descend,
    .thin_out = thin_out,
    .list_tails = list_tails,
    .collect = collect,
    .drop_empty = drop_empty,
    .unfold_chains = unfold_chains,
    .copy_padded = copy_padded,
    .lower_ascii = lower_ascii,
    .sift_characters = sift_characters,
    .sift_repeats = sift_repeats,
    .drop_bytes = drop_bytes,
    .drop_ascii = drop_ascii,
    .count_continuations = count_continuations,
};
