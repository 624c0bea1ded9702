/* Eight lanes from plain loads, for both x86 back ends. That beats the gather instructions on Zen 2
 * and Zen 4, and is not slowed by Intel's microcode against Downfall. */

HR_INLINE TARGET __m256i load_two_numbers(const uint8_t *table, size_t scale,
                                          const uint32_t *indices)
{
    return _mm256_blend_epi32(_mm256_set1_epi32((int)hr_load32(table + scale * indices[0])),
                              _mm256_set1_epi32((int)hr_load32(table + scale * indices[1])), 0xAA);
}

HR_INLINE TARGET __m256i load_eight_numbers(const void *table, size_t scale,
                                            const uint32_t *indices)
{
    __m256i low = _mm256_blend_epi32(load_two_numbers(table, scale, indices),
                                     load_two_numbers(table, scale, indices + 2), 0xCC);
    __m256i high = _mm256_blend_epi32(load_two_numbers(table, scale, indices + 4),
                                      load_two_numbers(table, scale, indices + 6), 0xCC);
    return _mm256_blend_epi32(low, high, 0xF0);
}

HR_INLINE TARGET __m128 load_two_units(const hr_unit *units, const uint32_t *slots)
{
    __m128 first = (__m128)_mm_loadl_epi64((const void *)&units[slots[0]]);
    return _mm_loadh_pi(first, (const void *)&units[slots[1]]);
}

/* Those of slots 0, 1, 4 and 5, as a shuffle within each half wants them. */
HR_INLINE TARGET __m256 load_four_units(const hr_unit *units, const uint32_t *slots)
{
    return _mm256_set_m128(load_two_units(units, slots + 4), load_two_units(units, slots));
}

HR_INLINE TARGET __m256i load_two_halves(const uint8_t *text, const size_t *offsets)
{
    return _mm256_loadu2_m128i((const void *)(text + offsets[1]),
                               (const void *)(text + offsets[0]));
}
