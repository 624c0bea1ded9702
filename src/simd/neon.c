/* The NEON back end for AArch64; kernels.h describes the operations. */
#include "simd/simd.h"

#ifdef __aarch64__
#include <arm_neon.h>

#include "simd/plain_lanes.h"

#define NAME "neon"
#define KERNELS hr_neon_kernels

HR_INLINE uint32_t equal_numbers(numbers a, numbers b)
{
    return vaddvq_u32((uint32x4_t)((numbers)(a == b) & (numbers){1, 2, 4, 8}));
}

HR_INLINE bytes shuffle(bytes table, bytes indices)
{
    return (bytes)vqtbl1q_u8((uint8x16_t)table, (uint8x16_t)indices);
}

#include "simd/shuffled_compress.h"

HR_INLINE uint64_t nonzero_bytes(bytes vector)
{
    bytes weights = {1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128};
    uint8x16_t bits = (uint8x16_t)((bytes)(vector != 0) & weights);
    return vaddv_u8(vget_low_u8(bits)) | (uint64_t)vaddv_u8(vget_high_u8(bits)) << 8;
}

#include "simd/kernels.h"
#endif
