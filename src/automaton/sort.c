/* A stable radix sort of the keys, seven bytes at a time. */
#include "automaton/stages.h"

enum {
    DIGEST_BYTES = 7,
    GOES_ON = DIGEST_BYTES + 1,
    /* Below this many items, insertion beats clearing and summing 256 counters. */
    SMALL_RANGE = 40
};

/* The digest holds the key's next bytes, most significant first, and in its low byte how many of
 * them there are, or GOES_ON. Digests then compare as the keys do. */
typedef struct {
    uint64_t digest;
    hr_sorted_key key;
} item;

/* Items whose keys agree on their first `depth` bytes. */
typedef struct {
    uint32_t first, count, depth;
} range;

static uint64_t digest_of(const uint8_t *bytes, uint32_t remaining)
{
    if (remaining == 0)
        return 0;
    uint64_t next = hr_load64(bytes) & hr_byte_mask(HR_MIN(remaining, DIGEST_BYTES));
    return __builtin_bswap64(next) | HR_MIN(remaining, GOES_ON);
}

static uint32_t digest_length(uint64_t digest)
{
    return HR_MIN((uint8_t)digest, DIGEST_BYTES);
}

static void sort_by_insertion(item *items, uint32_t count)
{
    for (uint32_t next = 1; next < count; next++) {
        item moved = items[next];
        uint32_t at = next;
        for (; at > 0 && items[at - 1].digest > moved.digest; at--)
            items[at] = items[at - 1];
        items[at] = moved;
    }
}

/* Recurses once for each byte of a digest at most. */
static void sort_by_digest(item *items, item *spare, uint32_t count) // NOLINT(misc-no-recursion)
{
    if (count < SMALL_RANGE) {
        sort_by_insertion(items, count);
        return;
    }
    uint64_t differing = 0;
    for (uint32_t i = 1; i < count; i++)
        differing |= items[i].digest ^ items[0].digest;
    if (differing == 0)
        return;

    int shift = (63 - __builtin_clzll(differing)) & ~7;
    uint32_t ends[256] = {0};
    for (uint32_t i = 0; i < count; i++)
        ends[(uint8_t)(items[i].digest >> shift)]++;
    for (uint32_t byte = 0, total = 0; byte < 256; byte++) {
        uint32_t size = ends[byte];
        ends[byte] = total;
        total += size;
    }
    for (uint32_t i = 0; i < count; i++)
        spare[ends[(uint8_t)(items[i].digest >> shift)]++] = items[i];
    memcpy(items, spare, count * sizeof *items);

    for (uint32_t byte = 0, first = 0; first < count; first = ends[byte++])
        if (ends[byte] - first > 1)
            sort_by_digest(items + first, spare, ends[byte] - first);
}

static void read_digests(item *items, uint32_t count, const hr_strings *keys, uint32_t depth)
{
    for (uint32_t i = 0; i < count; i++) {
        uint32_t id = items[i].key.id;
        items[i].digest =
            digest_of(hr_string(keys, id) + depth, hr_string_length(keys, id) - depth);
    }
}

/* How many bytes two unequal digests share. */
static uint32_t shared_bytes(uint64_t left, uint64_t right)
{
    uint32_t equal = (uint32_t)__builtin_clzll(left ^ right) / 8;
    return HR_MIN(equal, HR_MIN(digest_length(left), digest_length(right)));
}

/* Sorts the range by its next digests, and adds to `unsorted` the parts that those do not settle.
 */
static size_t sort_range(item *items, item *spare, range whole, const hr_strings *keys,
                         range *unsorted)
{
    item *part = items + whole.first;
    uint32_t shared_by_first = part->key.shared;
    read_digests(part, whole.count, keys, whole.depth);
    sort_by_digest(part, spare, whole.count);
    size_t added = 0;
    for (uint32_t first = 0, end; first < whole.count; first = end) {
        uint64_t digest = part[first].digest;
        part[first].key.shared = first > 0
                                     ? whole.depth + shared_bytes(part[first - 1].digest, digest)
                                     : shared_by_first;
        for (end = first + 1; end < whole.count && part[end].digest == digest; end++)
            part[end].key.shared = whole.depth + digest_length(digest);
        if (end - first > 1 && (uint8_t)digest == GOES_ON)
            unsorted[added++] =
                (range){whole.first + first, end - first, whole.depth + DIGEST_BYTES};
    }
    return added;
}

bool hr_sort_keys(const hr_strings *keys, const hayrake_allocator *allocator,
                  hr_sorted_keys *sorted)
{
    uint32_t count = hr_string_count(keys);
    HR_ARRAY(item) items = {0};
    HR_ARRAY(range) unsorted = {0};
    bool allocated = HR_NEW(allocator, sorted, (size_t)count + 1) &&
                     HR_NEW(allocator, &items, 2 * (size_t)count) &&
                     HR_NEW(allocator, &unsorted, count / 2 + 1);
    if (allocated) {
        for (uint32_t id = 0; id < count; id++)
            items.at[id].key = (hr_sorted_key){id, 0};
        unsorted.at[0] = (range){.count = count};
        for (size_t waiting = count > 0; waiting-- > 0;)
            waiting += sort_range(items.at, items.at + count, unsorted.at[waiting], keys,
                                  unsorted.at + waiting);
        for (uint32_t i = 0; i < count; i++)
            sorted->at[i] = items.at[i].key;
        sorted->at[count] = (hr_sorted_key){0};
    }
    hr_free_array(allocator, &items);
    hr_free_array(allocator, &unsorted);
    return allocated;
}
