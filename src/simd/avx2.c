/* The AVX2 back end; kernels.h describes the operations. */
#include "simd/simd.h"

#ifdef __x86_64__
#include "simd/packed_lanes.h"

#include <immintrin.h>

#define NAME "avx2"
#define KERNELS hr_avx2_kernels
#define TARGET __attribute__((target("avx2,bmi,bmi2,popcnt")))

enum { LANES = 8 };
typedef uint32_t numbers __attribute__((vector_size(32)));
typedef uint8_t bytes __attribute__((vector_size(32)));

#include "simd/x86_gathers.h"

HR_INLINE TARGET numbers gather(const void *table, size_t scale, const uint32_t *indices)
{
    return (numbers)load_eight_numbers(table, scale, indices);
}

HR_INLINE TARGET void gather_units(const hr_unit *units, const uint32_t *slots, numbers *low,
                                   numbers *high)
{
    __m256 a = load_four_units(units, slots);
    __m256 b = load_four_units(units, slots + 2);
    *low = (numbers)_mm256_shuffle_ps(a, b, 0x88);
    *high = (numbers)_mm256_shuffle_ps(a, b, 0xDD);
}

HR_INLINE TARGET numbers max_numbers(numbers a, numbers b)
{
    return (numbers)_mm256_max_epu32((__m256i)a, (__m256i)b);
}

HR_INLINE TARGET numbers keep_equal(numbers a, numbers b, numbers vector)
{
    return vector & (numbers)(a == b);
}

HR_INLINE TARGET numbers add_pairs(numbers a, numbers b)
{
    return (numbers)_mm256_shuffle_ps((__m256)a, (__m256)b, 0x88) +
           (numbers)_mm256_shuffle_ps((__m256)a, (__m256)b, 0xDD);
}

HR_INLINE TARGET numbers running_sums(numbers vector)
{
    vector += (numbers)_mm256_slli_si256((__m256i)vector, 4);
    vector += (numbers)_mm256_slli_si256((__m256i)vector, 8);
    __m256i totals = _mm256_shuffle_epi32((__m256i)vector, 0xFF);
    return vector + (numbers)_mm256_permute2x128_si256(totals, totals, 0x08);
}

HR_INLINE TARGET uint32_t equal_numbers(numbers a, numbers b)
{
    return (uint32_t)_mm256_movemask_ps((__m256)(a == b));
}

HR_INLINE TARGET void compress(uint32_t *to, numbers vector, uint32_t mask)
{
    __m256i lanes = _mm256_cvtepu8_epi32(_mm_loadl_epi64((const void *)&packed_lanes[mask]));
    _mm256_storeu_si256((void *)to, _mm256_permutevar8x32_epi32((__m256i)vector, lanes));
}

HR_INLINE TARGET bytes spread(const uint8_t *text, size_t stride)
{
    return (bytes)load_two_halves(text, (size_t[]){0, 4 * stride});
}

HR_INLINE TARGET bytes gather16(const uint8_t *text, const size_t *offsets)
{
    return (bytes)load_two_halves(text, offsets);
}

HR_INLINE TARGET bytes repeat16(const uint8_t *table)
{
    return (bytes)_mm256_broadcastsi128_si256(_mm_loadu_si128((const void *)table));
}

HR_INLINE TARGET bytes shuffle(bytes table, bytes indices)
{
    return (bytes)_mm256_shuffle_epi8((__m256i)table, (__m256i)indices);
}

HR_INLINE TARGET uint64_t nonzero_bytes(bytes vector)
{
    return ~(uint32_t)_mm256_movemask_epi8((__m256i)(vector == 0));
}

#include "simd/kernels.h"
#endif
