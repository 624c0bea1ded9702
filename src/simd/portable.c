/* The back end for any CPU, and the plain statement of each operation that kernels.h describes. */
#include "simd/simd.h"

#include "simd/plain_lanes.h"

#define NAME "portable"
#define KERNELS hr_portable_kernels

HR_INLINE uint32_t equal_words(words a, words b)
{
    words bits = (words)(a == b) & (words){1, 2, 4, 8};
    return bits[0] | bits[1] | bits[2] | bits[3];
}

HR_INLINE void compress(uint32_t *to, words vector, uint32_t mask)
{
    for (int lane = 0; lane < LANES; lane++) {
        *to = vector[lane];
        to += mask >> lane & 1;
    }
}

HR_INLINE bytes shuffle(bytes table, bytes indices)
{
    bytes found = indices & 15;
    for (int lane = 0; lane < 16; lane++)
        found[lane] = table[found[lane]];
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

#include "simd/kernels.h"
