/* The AVX-512 back end (F and BW); kernels.h describes the operations. */
#include "simd/simd.h"

#ifdef __x86_64__
#ifdef HAYRAKE_EMULATE_AVX512 /* so that any x86 machine can test this file */
#include "support/emulated_avx512.h"
#define TARGET
#else
#include <immintrin.h>
#define TARGET __attribute__((target("avx512f,avx512bw,bmi,bmi2,popcnt")))
#define SHORT_KERNELS hr_avx2_kernels
#endif

#define NAME "avx512"
#define KERNELS hr_avx512_kernels

enum { LANES = 16 };
typedef uint32_t numbers __attribute__((vector_size(64)));
typedef uint8_t bytes __attribute__((vector_size(64)));

#include "simd/x86_gathers.h"

HR_INLINE TARGET __m512i join(__m256i low, __m256i high)
{
    return _mm512_inserti64x4(_mm512_castsi256_si512(low), high, 1);
}

HR_INLINE TARGET numbers gather(const void *table, size_t scale, const uint32_t *indices)
{
    return (numbers)join(load_eight_numbers(table, scale, indices),
                         load_eight_numbers(table, scale, indices + 8));
}

HR_INLINE TARGET void gather_units(const hr_unit *units, const uint32_t *slots, numbers *low,
                                   numbers *high)
{
    __m512 a = (__m512)join((__m256i)load_four_units(units, slots),
                            (__m256i)load_four_units(units, slots + 8));
    __m512 b = (__m512)join((__m256i)load_four_units(units, slots + 2),
                            (__m256i)load_four_units(units, slots + 10));
    *low = (numbers)_mm512_shuffle_ps(a, b, 0x88);
    *high = (numbers)_mm512_shuffle_ps(a, b, 0xDD);
}

HR_INLINE TARGET numbers max_numbers(numbers a, numbers b)
{
    return (numbers)_mm512_max_epu32((__m512i)a, (__m512i)b);
}

HR_INLINE TARGET numbers keep_equal(numbers a, numbers b, numbers vector)
{
    return (numbers)_mm512_maskz_mov_epi32(_mm512_cmpeq_epi32_mask((__m512i)a, (__m512i)b),
                                           (__m512i)vector);
}

HR_INLINE TARGET numbers add_pairs(numbers a, numbers b)
{
    return (numbers)_mm512_shuffle_ps((__m512)a, (__m512)b, 0x88) +
           (numbers)_mm512_shuffle_ps((__m512)a, (__m512)b, 0xDD);
}

HR_INLINE TARGET numbers running_sums(numbers vector)
{
    numbers lanes = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
#pragma GCC unroll 4
    for (uint32_t back = 1; back < LANES; back *= 2)
        vector += (numbers)_mm512_maskz_permutexvar_epi32((uint16_t)(0xFFFF << back),
                                                          (__m512i)(lanes - back), (__m512i)vector);
    return vector;
}

HR_INLINE TARGET uint32_t equal_numbers(numbers a, numbers b)
{
    return _mm512_cmpeq_epi32_mask((__m512i)a, (__m512i)b);
}

/* In a register, then stored: the form that compresses to memory is microcoded on Zen 4. The form
 * that zeroes the other lanes waits there for whatever its register held before. */
HR_INLINE TARGET void compress(uint32_t *to, numbers vector, uint32_t mask)
{
    __m512i own = (__m512i)vector;
    _mm512_storeu_si512(to, _mm512_mask_compress_epi32(own, (uint16_t)mask, own));
}

HR_INLINE TARGET bytes spread(const uint8_t *text, size_t stride)
{
    numbers quarter = {0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3};
    numbers within = {0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3};
    numbers picks = quarter * (uint32_t)stride + within;
    return (bytes)_mm512_permutexvar_epi32((__m512i)picks, _mm512_loadu_si512(text));
}

HR_INLINE TARGET bytes gather16(const uint8_t *text, const size_t *offsets)
{
    return (bytes)join(load_two_halves(text, offsets), load_two_halves(text, offsets + 2));
}

HR_INLINE TARGET bytes repeat16(const uint8_t *table)
{
    return (bytes)_mm512_broadcast_i32x4(_mm_loadu_si128((const void *)table));
}

HR_INLINE TARGET bytes shuffle(bytes table, bytes indices)
{
    return (bytes)_mm512_shuffle_epi8((__m512i)table, (__m512i)indices);
}

HR_INLINE TARGET uint64_t nonzero_bytes(bytes vector)
{
    return _mm512_test_epi8_mask((__m512i)vector, (__m512i)vector);
}

#ifndef HAYRAKE_EMULATE_AVX512
/* Every `at` shares the same two loads. One for each would cross a cache line, and on Zen 5 that
 * costs a third of the speed when the text comes from memory. */
#define HAS_OWN_NIBBLES
HR_INLINE TARGET bytes load_nibbles(const uint8_t *text, uint32_t at)
{
    __m512i near = _mm512_loadu_si512(text) & _mm512_set1_epi8(15);
    __m512i far = _mm512_loadu_si512(text + 16) & _mm512_set1_epi8(15);
#define FROM(place) at == (place) ? _mm512_alignr_epi8(far, near, place)
    return (bytes)(FROM(1) : FROM(2) : FROM(3) : FROM(4) : FROM(5) : FROM(6) : FROM(7) : near);
#undef FROM
}

#define HAS_MASKED_LOADS
HR_INLINE TARGET bytes load_first(const uint8_t *text, size_t length)
{
    return (bytes)_mm512_maskz_loadu_epi8(_bzhi_u64(UINT64_MAX, (uint32_t)length), text);
}
#endif

#include "simd/kernels.h"
#endif
