/* A table for shuffles that pack the chosen ones of eight lanes. */
#ifndef HR_PACKED_LANES_H
#define HR_PACKED_LANES_H

#include <stdint.h>

/* For each mask, the numbers of its lanes, a byte each. */
#define LANE(mask, lane)                                                                           \
    ((uint64_t)((mask) >> (lane)&1) * (lane) << 8 * __builtin_popcount((mask) % (1 << (lane))))
#define PACK(m)                                                                                    \
    (LANE(m, 1) | LANE(m, 2) | LANE(m, 3) | LANE(m, 4) | LANE(m, 5) | LANE(m, 6) | LANE(m, 7))
#define PACK4(m) PACK(m), PACK((m) + 1), PACK((m) + 2), PACK((m) + 3)
#define PACK16(m) PACK4(m), PACK4((m) + 4), PACK4((m) + 8), PACK4((m) + 12)
#define PACK64(m) PACK16(m), PACK16((m) + 16), PACK16((m) + 32), PACK16((m) + 48)
static const uint64_t packed_lanes[256] = {PACK64(0), PACK64(64), PACK64(128), PACK64(192)};

#endif
