/* Kernels for short texts, where one mispredicted branch on the length is much of the time.
 * Included by kernels.h. */

#ifdef HAS_MASKED_LOADS
/* Copies at most WIDTH bytes, and then zeros up to WIDTH. Returns the copy. */
OPERATION bytes copy_part(uint8_t *to, const uint8_t *from, size_t length, uint8_t case_bit)
{
    bytes text = load_first(from, length);
    text |= (bytes)(text - 'A' < 26) & case_bit;
    memcpy(to, &text, WIDTH);
    return text;
}

KERNEL bool copy_padded(uint8_t *to, const uint8_t *from, size_t length, bool lower)
{
    uint8_t case_bit = lower ? 0x20 : 0;
    size_t at = 0;
    bytes seen = {0};
    if (length <= WIDTH) {
        seen = copy_part(to, from, length, case_bit);
        memset(to + WIDTH, 0, HR_SHORT_MARGIN);
        return nonzero_bytes(seen & 0x80) == 0;
    }
    for (; at + 2 * (size_t)WIDTH < length; at += WIDTH)
        seen |= copy_part(to + at, from + at, WIDTH, case_bit);
    size_t first = HR_MIN(length - at, (size_t)WIDTH);
    seen |= copy_part(to + at, from + at, first, case_bit);
    seen |= copy_part(to + at + WIDTH, from + at + first, length - at - first, case_bit);
    memset(to + at + 2 * (size_t)WIDTH, 0, HR_SHORT_MARGIN);
    return nonzero_bytes(seen & 0x80) == 0;
}
#else
typedef uint8_t sixteen_bytes __attribute__((vector_size(16)));

/* Copies the first and the last `size` of `length` bytes, which covers up to twice the size.
 * Returns the bits that they have. */
OPERATION sixteen_bytes copy_ends(uint8_t *to, const uint8_t *from, size_t length, size_t size,
                                  uint8_t case_bit)
{
    sixteen_bytes seen = {0};
#pragma GCC unroll 2
    for (size_t end = 0; end < 2; end++) {
        sixteen_bytes text = {0};
        memcpy(&text, from + end * (length - size), size);
        text |= (sixteen_bytes)(text - 'A' < 26) & case_bit;
        memcpy(to + end * (length - size), &text, size);
        seen |= text;
    }
    return seen;
}

KERNEL bool copy_padded(uint8_t *to, const uint8_t *from, size_t length, bool lower)
{
    uint8_t case_bit = lower ? 0x20 : 0;
    memset(to + length, 0, HR_SHORT_MARGIN);
    sixteen_bytes seen = {0};
    if (length >= 16) {
        /* Most lines take the same two turns. */
        for (size_t at = 0; at < HR_MAX(length, 64); at += 32) {
            size_t first = HR_MIN(at, length - 16);
            seen |= copy_ends(to + first, from + first, HR_MIN(length - first, 32), 16, case_bit);
        }
    } else if (length >= 8) {
        seen |= copy_ends(to, from, length, 8, case_bit);
    } else if (length >= 4) {
        seen |= copy_ends(to, from, length, 4, case_bit);
    } else if (length > 0) {
        seen |= copy_ends(to, from, length, 1, case_bit);
        seen |= copy_ends(to + length / 2, from + length / 2, 1, 1, case_bit);
    }
    uint64_t halves[2];
    memcpy(halves, &seen, sizeof halves);
    return ((halves[0] | halves[1]) & UINT64_C(0x8080808080808080)) == 0;
}
#endif
