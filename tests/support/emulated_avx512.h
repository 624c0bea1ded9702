/* The AVX-512 intrinsics in plain C, so that any x86 machine can test that kernel: SIMDe's, and
 * those that Debian's SIMDe lacks. */
#ifndef TESTS_SUPPORT_EMULATED_AVX512_H
#define TESTS_SUPPORT_EMULATED_AVX512_H

#define SIMDE_ENABLE_NATIVE_ALIASES
#include <simde/x86/avx512.h>

#include <string.h>

#ifndef _mm512_cvtepu32_epi64
static inline __m512i _mm512_cvtepu32_epi64(__m256i vector)
{
    uint32_t narrow[8];
    uint64_t wide[8];
    memcpy(narrow, &vector, sizeof narrow);
    for (size_t i = 0; i < 8; i++)
        wide[i] = narrow[i];
    return _mm512_loadu_si512(wide);
}
#endif

#ifndef _mm512_i32gather_epi32
static inline __m512i _mm512_i32gather_epi32(__m512i indices, const void *base, int scale)
{
    int32_t lanes[16];
    memcpy(lanes, &indices, sizeof lanes);
    for (size_t i = 0; i < 16; i++)
        memcpy(&lanes[i], (const char *)base + (int64_t)lanes[i] * scale, sizeof *lanes);
    return _mm512_loadu_si512(lanes);
}
#endif

#ifndef _mm512_i64gather_epi64
static inline __m512i _mm512_i64gather_epi64(__m512i indices, const void *base, int scale)
{
    int64_t lanes[8];
    memcpy(lanes, &indices, sizeof lanes);
    for (size_t i = 0; i < 8; i++)
        memcpy(&lanes[i], (const char *)base + lanes[i] * scale, sizeof *lanes);
    return _mm512_loadu_si512(lanes);
}
#endif

#endif
