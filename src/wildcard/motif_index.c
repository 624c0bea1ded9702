#include "wildcard/motif_index.h"

enum {
    /* 8 to 16 bits of the filter for each entry: more pass fewer keys, and fit the cache less. */
    ENTRIES_A_NUMBER = 8,
    /* A small filter is in the cache anyway, so it may as well be nearly empty. */
    SMALLEST_FILTER = 4096,
    ENTRIES_A_BUCKET = 2,
    PREFETCH_DISTANCE = 16
};

uint32_t hr_next_kept(uint32_t kept, uint32_t segments, uint32_t differences)
{
    if (kept == 0)
        return (1U << (segments - differences)) - 1;
    /* The next higher number with as many bits (HAKMEM 175). */
    uint32_t carried = kept + (kept & -kept);
    kept = carried | (kept ^ carried) >> (2 + __builtin_ctz(kept));
    return kept >> segments ? 0 : kept;
}

hr_table hr_lay_out_table(uint32_t length, uint32_t segments, uint32_t kept, bool edits)
{
    assert(segments <= length && length <= HR_LONGEST_WINDOW);
    hr_table table = {.group_count = 1, .shiftings = 1};
    uint32_t left_out = 0;
    for (uint32_t i = 0; i < segments; i++) {
        if (!(kept >> i & 1)) {
            left_out++;
            continue;
        }
        if (edits && left_out > 0 && table.mask != 0) {
            table.groups[table.group_count++].most_shift = left_out;
            table.shiftings *= 2 * left_out + 1;
        }
        left_out = 0;
        uint64_t mask =
            hr_bases_mask((i + 1) * length / segments) & ~hr_bases_mask(i * length / segments);
        table.groups[table.group_count - 1].mask |= mask;
        table.mask |= mask;
    }
    return table;
}

static uint64_t hash_of(const hr_table *table, const hr_entry *entry)
{
    return hr_hash_key(hr_load64(entry->bases) & table->mask);
}

/* A counting sort by bucket. Its loads lie all over large arrays, so they are fetched ahead. */
static void fill_table(const hr_motif_index *index, hr_table *table, const hr_entry *entries,
                       size_t count)
{
    uint32_t *buckets = table->buckets.at;
    for (size_t i = 0; i < count; i++) {
        uint64_t hash = hash_of(table, &entries[i]);
        table->filter.at[hash >> index->filter_shift] |=
            UINT64_C(1) << hr_filter_bit(hash, 0) | UINT64_C(1) << hr_filter_bit(hash, 1);
        buckets[hash >> index->bucket_shift]++;
    }
    for (size_t i = 1; i < table->buckets.count; i++)
        buckets[i] += buckets[i - 1];
    for (size_t i = count; i-- > 0;) {
        if (i >= 2 * (size_t)PREFETCH_DISTANCE) {
            const hr_entry *near = &entries[i - PREFETCH_DISTANCE];
            const hr_entry *far = near - PREFETCH_DISTANCE;
            __builtin_prefetch(&buckets[hash_of(table, far) >> index->bucket_shift]);
            __builtin_prefetch(table->entries.at +
                               buckets[hash_of(table, near) >> index->bucket_shift] - 1);
        }
        table->entries.at[--buckets[hash_of(table, &entries[i]) >> index->bucket_shift]] =
            entries[i];
    }
    assert(buckets[0] == 0 && buckets[table->buckets.count - 1] == count);
}

bool hr_build_index(hr_motif_index *index, const hr_motifs *motifs, uint32_t length,
                    uint32_t segments, const hr_entry *entries, size_t count,
                    const hayrake_allocator *allocator)
{
    /* There are no more keys than the longest of them has spellings. */
    uint32_t key_bases = length - motifs->differences * (length / segments);
    uint64_t keys = HR_MIN(count, hr_bases_mask(key_bases));
    uint32_t filter_bits = hr_ceil_log2(HR_MAX(keys / ENTRIES_A_NUMBER, SMALLEST_FILTER));
    uint32_t bucket_bits = hr_ceil_log2(keys < count ? 2 * keys : count / ENTRIES_A_BUCKET + 2);
    index->length = length;
    index->filter_shift = 64 - filter_bits;
    index->bucket_shift = 64 - bucket_bits;
    for (uint32_t kept = 0; (kept = hr_next_kept(kept, segments, motifs->differences));) {
        hr_table *table = HR_EXTEND(allocator, &index->tables, 1);
        if (!table)
            return false;
        *table = hr_lay_out_table(length, segments, kept, motifs->edits);
        if (!HR_NEW_ZEROED(allocator, &table->filter, (size_t)1 << filter_bits) ||
            !HR_NEW_ZEROED(allocator, &table->buckets, ((size_t)1 << bucket_bits) + 1) ||
            !HR_NEW(allocator, &table->entries, count))
            return false;
        fill_table(index, table, entries, count);
    }
    return true;
}

void hr_free_index(hr_motif_index *index, const hayrake_allocator *allocator)
{
    for (size_t i = 0; i < index->tables.count; i++) {
        hr_free_array(allocator, &index->tables.at[i].filter);
        hr_free_array(allocator, &index->tables.at[i].buckets);
        hr_free_array(allocator, &index->tables.at[i].entries);
    }
    hr_free_array(allocator, &index->tables);
}
