/* XXH64, from its specification. It runs at the speed of memory with no vector code. */
#include "image/image.h"

static const uint64_t PRIME1 = 0x9E3779B185EBCA87, PRIME2 = 0xC2B2AE3D27D4EB4F,
                      PRIME3 = 0x165667B19E3779F9, PRIME4 = 0x85EBCA77C2B2AE63;

HR_INLINE uint64_t rotate_left(uint64_t word, unsigned bits)
{
    return word << bits | word >> (64 - bits);
}

HR_INLINE uint64_t absorb(uint64_t lane, uint64_t word)
{
    return rotate_left(lane + word * PRIME2, 31) * PRIME1;
}

hr_checksum hr_checksum_start(void)
{
    return (hr_checksum){.lanes = {PRIME1 + PRIME2, PRIME2, 0, -PRIME1}};
}

void hr_checksum_add(hr_checksum *sum, const uint8_t *bytes, size_t length)
{
    hr_checksum own = *sum;
    for (size_t at = 0; at < length; at += sizeof own.lanes) {
        hr_prefetch_ahead(bytes + at);
#pragma GCC unroll 4
        for (size_t lane = 0; lane < 4; lane++)
            own.lanes[lane] = absorb(own.lanes[lane], hr_load64(bytes + at + 8 * lane));
    }
    own.length += length;
    *sum = own;
}

uint64_t hr_checksum_value(const hr_checksum *sum)
{
    const uint64_t *lanes = sum->lanes;
    uint64_t hash = rotate_left(lanes[0], 1) + rotate_left(lanes[1], 7) +
                    rotate_left(lanes[2], 12) + rotate_left(lanes[3], 18);
    for (size_t lane = 0; lane < 4; lane++)
        hash = (hash ^ absorb(0, lanes[lane])) * PRIME1 + PRIME4;
    hash += sum->length;
    hash = (hash ^ hash >> 33) * PRIME2;
    hash = (hash ^ hash >> 29) * PRIME3;
    return hash ^ hash >> 32;
}
