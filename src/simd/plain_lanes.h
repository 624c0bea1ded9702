/* The operations on four lanes that need no instruction of their own. */

#define TARGET

enum { LANES = 4 };
typedef uint32_t numbers __attribute__((vector_size(16)));
typedef uint8_t bytes __attribute__((vector_size(16)));

HR_INLINE numbers gather(const void *table, size_t scale, const uint32_t *indices)
{
    const uint8_t *from = table;
    return (numbers){hr_load32(from + scale * indices[0]), hr_load32(from + scale * indices[1]),
                     hr_load32(from + scale * indices[2]), hr_load32(from + scale * indices[3])};
}

HR_INLINE void gather_units(const hr_unit *units, const uint32_t *slots, numbers *low,
                            numbers *high)
{
    hr_unit a = units[slots[0]];
    hr_unit b = units[slots[1]];
    hr_unit c = units[slots[2]];
    hr_unit d = units[slots[3]];
    *low = (numbers){(uint32_t)a, (uint32_t)b, (uint32_t)c, (uint32_t)d};
    *high = (numbers){(uint32_t)(a >> 32), (uint32_t)(b >> 32), (uint32_t)(c >> 32),
                      (uint32_t)(d >> 32)};
}

HR_INLINE numbers max_numbers(numbers a, numbers b)
{
    return a + ((b - a) & (numbers)(b > a));
}

HR_INLINE numbers keep_equal(numbers a, numbers b, numbers vector)
{
    return vector & (numbers)(a == b);
}

HR_INLINE numbers add_pairs(numbers a, numbers b)
{
    return (numbers){a[0], a[2], b[0], b[2]} + (numbers){a[1], a[3], b[1], b[3]};
}

HR_INLINE numbers running_sums(numbers vector)
{
    vector += (numbers){0, vector[0], vector[1], vector[2]};
    return vector + (numbers){0, 0, vector[0], vector[1]};
}

HR_INLINE bytes repeat16(const uint8_t *table)
{
    bytes vector;
    memcpy(&vector, table, sizeof vector);
    return vector;
}

HR_INLINE bytes gather16(const uint8_t *text, const size_t *offsets)
{
    return repeat16(text + offsets[0]);
}

HR_INLINE bytes spread(const uint8_t *text, size_t stride)
{
    (void)stride; /* four windows fit one load */
    return repeat16(text);
}
