/* Leads from offsets in the folded text back to the original.
 *
 * The map is a queue of stretches. In most, both texts advance byte for byte, so text that folds in
 * place costs nothing. Where characters are ignored, a stretch has a bit for each byte. A character
 * whose length changes is a stretch of its own. Offsets are kept modulo 2^32, which is enough
 * because only the recent ones are asked for.
 *
 *     original   x _ y ß z        stretch   folded  original
 *     folded     x   y ss z          1         0        0      kept 101
 *                                    2         2        3      indivisible
 *                                    3         4        5
 *
 * The invariant: every stretch has at least one byte of each text. The trade-off: finding one is a
 * search, which matches in order of start keep short by going on from the last. */
#ifndef HR_OFFSET_MAP_H
#define HR_OFFSET_MAP_H

#include "text/bits.h"

typedef struct {
    uint32_t folded, original; /* where it starts; in the folded text it ends at the next one */
    int32_t surplus;      /* original bytes to add at its end: accents, or a change of length */
    uint32_t indivisible; /* it is one original character */
    uint64_t kept;        /* unless 0, which bytes from `original` on are in the folded text */
} hr_stretch;

/* The stretches [first, count) are in use, and entry `count` holds where the last one ends. */
typedef struct {
    HR_ARRAY(hr_stretch) stretches;
    size_t first, count;
} hr_offset_map;

HR_INLINE const hr_stretch *hr_first_stretch(const hr_offset_map *map)
{
    return map->stretches.at + map->first;
}

HR_INLINE bool hr_not_after(uint32_t offset, uint32_t other)
{
    return (int32_t)(other - offset) >= 0;
}

/* So many are searched with no branch: steps against mispredictions. A power of two. */
enum { HR_NEAR_STRETCHES = 16 };

/* The stretch that holds the byte at `folded`, which is `from` or a later one. The time is
 * logarithmic in how much later. */
HR_INLINE const hr_stretch *hr_find_stretch(const hr_offset_map *map, const hr_stretch *from,
                                            uint64_t folded)
{
    size_t left = (size_t)(map->stretches.at + map->count - from);
    if (left > HR_NEAR_STRETCHES &&
        !hr_not_after(from[HR_NEAR_STRETCHES].folded, (uint32_t)folded)) {
#pragma GCC unroll 4
        for (size_t step = HR_NEAR_STRETCHES / 2; step > 0; step /= 2)
            from += step & -(size_t)hr_not_after(from[step].folded, (uint32_t)folded);
        return from;
    }
    size_t step = 1;
    for (; step < left && hr_not_after(from[step].folded, (uint32_t)folded); step *= 2) {
        from += step;
        left -= step;
    }
    for (left = HR_MIN(left, step); left > 1; left -= left / 2)
        from += hr_not_after(from[left / 2].folded, (uint32_t)folded) ? left / 2 : 0;
    return from;
}

/* The stretch that holds the last byte of a span; nearly always that of its first. */
HR_INLINE const hr_stretch *hr_last_stretch(const hr_offset_map *map, const hr_stretch *first,
                                            uint64_t end)
{
    first += !hr_not_after((uint32_t)end, first[1].folded);
    return hr_not_after((uint32_t)end, first[1].folded) ? first
                                                        : hr_find_stretch(map, first, end - 1);
}

/* Whether an offset in or at the end of a stretch lies between two original characters. */
HR_INLINE bool hr_is_edge(const hr_stretch *stretch, uint64_t folded)
{
    return !stretch->indivisible || (uint32_t)folded == stretch[0].folded ||
           (uint32_t)folded == stretch[1].folded;
}

/* Where the byte at `folded` came from; within a character, the start of that. `newest` is how much
 * of the original has been folded. */
HR_INLINE uint64_t hr_original_start(const hr_stretch *stretch, uint64_t folded, uint64_t newest)
{
    uint32_t ahead = stretch->indivisible ? 0 : (uint32_t)folded - stretch->folded;
    if (stretch->kept)
        ahead = hr_nth_bit(stretch->kept, ahead);
    return newest - (uint32_t)((uint32_t)newest - stretch->original - ahead);
}

/* The same for an end, from the stretch that holds the byte before it. */
HR_INLINE uint64_t hr_original_end(const hr_stretch *stretch, uint64_t folded, uint64_t newest)
{
    uint32_t ahead = (uint32_t)folded - stretch->folded;
    if (stretch->kept)
        ahead = hr_nth_bit(stretch->kept, ahead - 1) + 1;
    ahead += (uint32_t)folded == stretch[1].folded ? (uint32_t)stretch->surplus : 0;
    return newest - (uint32_t)((uint32_t)newest - stretch->original - ahead);
}

/* The other way, in a text of less than 2^32 bytes: how many folded bytes come from the characters
 * before `original`, which lies past the start of `from`. The time is linear in how far. */
HR_INLINE uint32_t hr_folded_before(const hr_offset_map *map, const hr_stretch *from,
                                    uint64_t original)
{
    while (from + 1 < map->stretches.at + map->count && from[1].original < original)
        from++;
    uint32_t ahead = from->indivisible ? UINT32_MAX : (uint32_t)original - from->original;
    if (from->kept)
        ahead = hr_count_bits(from->kept & UINT64_MAX >> (64 - HR_MIN(ahead, 64)));
    return from->folded + HR_MIN(ahead, from[1].folded - from->folded);
}

#endif
