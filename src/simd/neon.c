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

HR_INLINE void compress(uint32_t *to, numbers vector, uint32_t mask)
{
    enum { A = 0x03020100, B = 0x07060504, C = 0x0B0A0908, D = 0x0F0E0D0C }; /* each lane's bytes */
    static const numbers picks[16] = {{A},    {A},       {B},       {A, B},      {C},    {A, C},
                                      {B, C}, {A, B, C}, {D},       {A, D},      {B, D}, {A, B, D},
                                      {C, D}, {A, C, D}, {B, C, D}, {A, B, C, D}};
    bytes packed = shuffle((bytes)vector, (bytes)picks[mask]);
    memcpy(to, &packed, sizeof packed);
}

HR_INLINE uint64_t nonzero_bytes(bytes vector)
{
    bytes weights = {1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128};
    uint8x16_t bits = (uint8x16_t)((bytes)(vector != 0) & weights);
    return vaddv_u8(vget_low_u8(bits)) | (uint64_t)vaddv_u8(vget_high_u8(bits)) << 8;
}

#include "simd/kernels.h"
#endif
