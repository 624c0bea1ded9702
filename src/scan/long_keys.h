/* Tells quickly whether a text may end in the first HR_LONG_KEY - 1 or more bytes of a longer key.
 *
 * A Bloom filter holds, for each long key, the eight windows of eight bytes that start at its first
 * eight. Wherever such a key starts in the text, one of them thus lies at every eighth position,
 * and testing those costs a step for each eight bytes of the longest key. It may say yes wrongly.
 */
#ifndef HR_LONG_KEYS_H
#define HR_LONG_KEYS_H

#include "automaton/automaton.h"

enum { HR_LONG_KEY = 17 };

/* The filter stays empty if there is no long key, or so many
 * that it would take much memory. False when memory runs out. */
bool hr_note_long_keys(hr_numbers *bloom, const hr_automaton *automaton,
                       const hayrake_allocator *allocator);

HR_INLINE uint64_t hr_hash_eight(const uint8_t *bytes)
{
    return hr_load64(bytes) * 0x9E3779B97F4A7C15;
}

HR_INLINE size_t hr_long_key_entry(const hr_numbers *bloom, uint64_t hash)
{
    return (size_t)((hash >> 32) * bloom->count >> 32);
}

HR_INLINE uint32_t hr_long_key_bits(uint64_t hash)
{
    hash ^= hash >> 32;
    return 1u << (hash & 31) | 1u << (hash >> 5 & 31) | 1u << (hash >> 27 & 31);
}

/* Whether eight bytes may be one of those windows. */
HR_INLINE bool hr_may_lie_in_long_key(const hr_numbers *bloom, const uint8_t *bytes)
{
    uint64_t hash = hr_hash_eight(bytes);
    return (hr_long_key_bits(hash) & ~bloom->at[hr_long_key_entry(bloom, hash)]) == 0;
}

#endif
