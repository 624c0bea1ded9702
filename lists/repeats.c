/* Finds the rows that a list already has, with a hash table. */
#include "rows.h"

#include <stdlib.h>

enum { LOOK_AHEAD = 16 }; /* rows whose slots are on their way from memory at once */

static inline uint64_t mix(uint64_t hash, uint64_t bits)
{
    hash = (hash ^ bits) * 0x9e3779b97f4a7c15u;
    return hash ^ hash >> 32;
}

static inline uint64_t load(const char *bytes, size_t length)
{
    uint64_t bits = 0;
    memcpy(&bits, bytes, length);
    return bits;
}

/* The last bytes are read as pieces that overlap, which needs no loop over them. */
static inline uint64_t hash_of(uint64_t hash, hl_chunk text)
{
    const char *bytes = text.bytes;
    size_t length = text.length;
    hash = mix(hash, length);
    for (size_t at = 0; at + 8 < length; at += 8)
        hash = mix(hash, load(bytes + at, 8));
    if (length >= 8)
        return mix(hash, load(bytes + length - 8, 8));
    if (length >= 4)
        return mix(hash, load(bytes, 4) << 32 ^ load(bytes + length - 4, 4));
    for (size_t at = 0; at < length; at++)
        hash = mix(hash, (uint8_t)bytes[at]);
    return hash;
}

static bool same_row(hl_column patterns, hl_column labels, const uint32_t *rules, size_t a,
                     size_t b)
{
    return hl_same(hl_cell(patterns, a), hl_cell(patterns, b)) &&
           hl_same(hl_cell(labels, a), hl_cell(labels, b)) && (!rules || rules[a] == rules[b]);
}

bool *hl_repeats(const hl_list *list, unsigned by)
{
    hl_column patterns = list->patterns;
    hl_column labels = by & HL_BY_LABEL ? list->labels : (hl_column){0};
    const uint32_t *rules = by & HL_BY_RULES ? list->rules : NULL;
    size_t count = list->count;
    bool *repeats = calloc(count + 1, sizeof *repeats);

    /* A slot holds a row's number from 1 in its low bits, and part of its hash in the others. */
    size_t size = 2;
    while (size <= count + count / 2)
        size *= 2;
    uint32_t row_bits = (uint32_t)(size - 1);
    uint32_t *slots = repeats ? malloc(size * sizeof *slots) : NULL;
    if (!slots) {
        free(repeats);
        return NULL;
    }
    memset(slots, 0, size * sizeof *slots); /* lazy zero pages would each fault twice */

    for (size_t first = 0; first < count; first += LOOK_AHEAD) {
        size_t batch = count - first < LOOK_AHEAD ? count - first : LOOK_AHEAD;
        uint64_t hashes[LOOK_AHEAD];
        for (size_t i = 0; i < batch; i++) {
            uint64_t hash = hash_of(0, hl_cell(patterns, first + i));
            hashes[i] = mix(labels.items ? hash_of(hash, hl_cell(labels, first + i)) : hash, 0);
            __builtin_prefetch(&slots[hashes[i] & row_bits]);
        }
        for (size_t i = 0, row = first; i < batch; i++, row++) {
            uint32_t tag = (uint32_t)(hashes[i] >> 32) & ~row_bits;
            size_t at = hashes[i] & row_bits;
            while (slots[at] &&
                   !((slots[at] & ~row_bits) == tag &&
                     same_row(patterns, labels, rules, (slots[at] & row_bits) - 1, row)))
                at = (at + 1) & row_bits;
            if (slots[at])
                repeats[row] = true;
            else
                slots[at] = tag | (uint32_t)(row + 1);
        }
    }
    free(slots);
    return repeats;
}
