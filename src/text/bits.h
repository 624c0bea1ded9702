/* Counting and finding bits, with no instruction that an older CPU lacks. */
#ifndef HR_BITS_H
#define HR_BITS_H

#include "base.h"

#define HR_EVERY_BYTE(value) (UINT64_C(0x0101010101010101) * (value))

/* In each byte, how many bits are set up to the end of that byte. */
HR_INLINE uint64_t hr_running_counts(uint64_t bits)
{
    bits -= bits >> 1 & HR_EVERY_BYTE(0x55);
    bits = (bits & HR_EVERY_BYTE(0x33)) + (bits >> 2 & HR_EVERY_BYTE(0x33));
    return HR_EVERY_BYTE((bits + (bits >> 4)) & HR_EVERY_BYTE(0x0F));
}

HR_INLINE uint32_t hr_count_bits(uint64_t bits)
{
    return (uint32_t)(hr_running_counts(bits) >> 56);
}

/* The first byte of ascending counts that exceeds `count`. There is one. */
HR_INLINE uint32_t hr_first_above(uint64_t counts, uint32_t count)
{
    uint64_t above = (counts + HR_EVERY_BYTE(0x7F - count)) & HR_EVERY_BYTE(0x80);
    return (uint32_t)__builtin_ctzll(above) / 8;
}

/* The place of the set bit that has `index` others below it. There is one. */
HR_INLINE uint32_t hr_nth_bit(uint64_t bits, uint32_t index)
{
    uint64_t counts = hr_running_counts(bits);
    uint32_t shift = 8 * hr_first_above(counts, index);
    uint64_t one_a_byte = HR_EVERY_BYTE(bits >> shift & 0xFF) & UINT64_C(0x8040201008040201);
    uint64_t ones = (one_a_byte + HR_EVERY_BYTE(0x7F)) >> 7 & HR_EVERY_BYTE(1);
    return shift + hr_first_above(HR_EVERY_BYTE(ones), index - (counts << 8 >> shift & 0xFF));
}

#endif
