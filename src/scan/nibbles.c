#include "scan/nibbles.h"

/* How many strings of nibbles a bucket would pass with `anchor` in it, less those it passes now. */
static uint64_t cost_of_joining(const hr_nibble_sieve *sieve, uint32_t bucket,
                                const uint8_t *anchor)
{
    uint64_t before = 1;
    uint64_t after = 1;
    for (uint32_t at = 0; at < sieve->width; at++) {
        const uint8_t *row = sieve->buckets[bucket / 8][at];
        uint32_t nibbles = 0;
        for (uint32_t nibble = 0; nibble < 16; nibble++)
            nibbles += row[nibble] >> bucket % 8 & 1u;
        before *= nibbles;
        after *= nibbles + !(row[anchor[at] % 16] >> bucket % 8 & 1);
    }
    return after - before;
}

void hr_add_to_nibbles(hr_nibble_sieve *sieve, const uint8_t *anchor)
{
    uint32_t best = 0;
    uint64_t least = UINT64_MAX;
    for (uint32_t bucket = 0; bucket < 8 * sieve->groups; bucket++) {
        uint64_t cost = cost_of_joining(sieve, bucket, anchor);
        best = cost < least ? bucket : best;
        least = HR_MIN(least, cost);
    }
    for (uint32_t at = 0; at < sieve->width; at++)
        sieve->buckets[best / 8][at][anchor[at] % 16] |= (uint8_t)(1 << best % 8);
}
