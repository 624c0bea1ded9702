/* The back end for any CPU, and the plain statement of each operation that kernels.h describes. */
#include "simd/simd.h"

#include "simd/plain_lanes.h"

#define NAME "portable"
#define KERNELS hr_portable_kernels

HR_INLINE uint32_t equal_numbers(numbers a, numbers b)
{
    numbers bits = (numbers)(a == b) & (numbers){1, 2, 4, 8};
    return bits[0] | bits[1] | bits[2] | bits[3];
}

HR_INLINE void compress(uint32_t *to, numbers vector, uint32_t mask)
{
    for (int lane = 0; lane < LANES; lane++) {
        *to = vector[lane];
        to += mask >> lane & 1;
    }
}

/* Through arrays: gcc gives each vector that a variable indexes its own copy on the stack. */
HR_INLINE bytes shuffle(bytes table, bytes indices)
{
    bytes found = indices & 15;
    uint8_t entries[16], lanes[16];
    memcpy(entries, &table, sizeof entries);
    memcpy(lanes, &found, sizeof lanes);
    for (int lane = 0; lane < 16; lane++)
        lanes[lane] = entries[lanes[lane]];
    memcpy(&found, lanes, sizeof lanes);
    return found & (bytes)(indices < 0x80);
}

HR_INLINE uint64_t nonzero_bytes(bytes vector)
{
    /* The product gathers the low bits of eight bytes in its top byte. */
    const uint64_t gatherer = 0x0102040810204080;
    bytes ones = (bytes)(vector != 0) & 1;
    uint64_t halves[2];
    memcpy(halves, &ones, sizeof halves);
    return halves[0] * gatherer >> 56 | halves[1] * gatherer >> 56 << 8;
}

/* With no shuffle instruction the sieves are faster byte by byte. */
#define HAS_OWN_SIEVES

static size_t sift_bytes(const hr_byte_set *set, const uint8_t *text, size_t count,
                         uint32_t *passed)
{
    bool is_in[256];
    for (size_t byte = 0; byte < 256; byte++)
        is_in[byte] = hr_is_in_set(set, (uint8_t)byte);
    size_t found = 0;
    for (uint32_t first = 0; first < count; first += 8) {
        bool any = false;
        for (uint32_t i = 0; i < 8; i++)
            any |= is_in[text[first + i]];
        for (uint32_t at = first; any && at < HR_MIN(first + 8, count); at++) {
            passed[found] = at;
            found += is_in[text[at]];
        }
    }
    return found;
}

/* The C library's memchr may have vectors that this back end lacks. */
static size_t sift_lone(const hr_nibble_sieve *sieve, const uint8_t *text, size_t count,
                        uint32_t *passed)
{
    const uint8_t *rarest = text + sieve->lone_places[0] % HR_LONE_REACH;
    const uint8_t *second = text + sieve->lone_places[1] % HR_LONE_REACH;
    size_t found = 0;
    for (const uint8_t *next = rarest;
         (next = memchr(next, sieve->lone_bytes[0], count - (size_t)(next - rarest))) != NULL;
         next++) {
        passed[found] = (uint32_t)(next - rarest);
        found += second[next - rarest] == sieve->lone_bytes[1];
    }
    return found;
}

/* Shift-and: byte i of `alive` has the buckets whose first i + 1 nibbles end at this place. */
static size_t sift_nibbles(const hr_nibble_sieve *sieve, const uint8_t *text, size_t count,
                           uint32_t *passed)
{
    if (sieve->is_lone)
        return sift_lone(sieve, text, count, passed);
    uint64_t columns[HR_MOST_GROUPS][16] = {0};
    for (uint32_t group = 0; group < sieve->groups; group++)
        for (uint32_t at = 0; at < sieve->width; at++)
            for (size_t nibble = 0; nibble < 16; nibble++)
                columns[group][nibble] |= (uint64_t)sieve->buckets[group][at][nibble] << 8 * at;

    uint32_t last = sieve->width - 1;
    uint64_t alive[HR_MOST_GROUPS] = {0};
    size_t found = 0;
    for (uint32_t at = 0; at < count + last; at++) {
        uint64_t any = 0;
        for (size_t group = 0; group < HR_MOST_GROUPS; group++)
            any |= alive[group] = (alive[group] << 8 | 0xFF) & columns[group][text[at] % 16];
        passed[found] = at - last;
        found += any >> 8 * last != 0;
    }
    return found;
}

HR_INLINE bool window_passes(const hr_window_sieve *sieve, const uint32_t *bloom,
                             const uint8_t *text)
{
    uint32_t hash = hr_hash_window(sieve, text);
    return (hr_bloom_bits(hash) & ~bloom[hr_bloom_cell(sieve, hash)]) == 0;
}

static size_t sift_windows(const hr_window_sieve *sieve, const uint32_t *bloom, const uint8_t *text,
                           size_t count, uint32_t *passed, uintptr_t upcoming)
{
    (void)upcoming; /* at this pace the CPU's own prefetching keeps up */
    const hr_window_sieve own = *sieve;
    size_t found = 0;
    for (uint32_t i = 0; i < count; i++, text += own.stride) {
        passed[found] = i;
        found += window_passes(&own, bloom, text);
    }
    return found;
}

static size_t sift_spans(const hr_alphabet *alphabet, const uint8_t *text, size_t count,
                         uint32_t *passed, uintptr_t upcoming)
{
    (void)upcoming;
    const hr_alphabet own = *alphabet;
    uint32_t recent = 0; /* a bit for each byte that is not in the set; the last is lowest */
    uint32_t span_mask = (1u << own.span) - 1;
    for (uint32_t i = 1; i < own.span; i++, text++)
        recent = 2 * recent + !hr_is_in_set(&own.bytes, *text);
    size_t found = 0;
    for (uint32_t i = 0; i < count; i++) {
        bool any = false;
        for (uint32_t place = 0; place < HR_GROUP_PLACES; place++, text++) {
            recent = 2 * recent + !hr_is_in_set(&own.bytes, *text);
            any |= (recent & span_mask) == 0;
        }
        passed[found] = i;
        found += any;
    }
    return found;
}

static size_t sift_places(const hr_window_sieve *sieve, const uint32_t *bloom, const uint8_t *text,
                          const uint32_t *positions, size_t count, uint32_t stride,
                          uint32_t *passed)
{
    const hr_window_sieve own = *sieve;
    size_t found = 0;
    for (size_t i = 0; i < count; i++) {
        for (uint32_t place = positions[i] * stride, end = place + stride; place < end; place++) {
            passed[found] = place;
            found += window_passes(&own, bloom, text + place);
        }
    }
    return found;
}

#include "simd/kernels.h"
