/* Fills the sieves and the hash table of anchors. */
#include "scan/filter.h"

typedef struct {
    hr_filter *filter;
    hr_tier *tier;
    const hr_automaton *automaton;
    const hr_strings *keys;
    const uint8_t *offsets;
} tier_builder;

static hr_anchor anchor_of(const tier_builder *own, uint32_t terminal)
{
    const hr_terminal *key = &own->automaton->terminals.at[terminal];
    return (hr_anchor){.key = own->keys->offsets.at[key->pattern],
                       .length = key->length & 0x1FFFFFF,
                       .offset = own->offsets[terminal - own->tier->first] & 0x7Fu,
                       .terminal = terminal & HR_OUTPUT_MASK};
}

static const uint8_t *bytes_of(const tier_builder *own, hr_anchor anchor)
{
    return own->keys->bytes.at + anchor.key + anchor.offset;
}

/* How many strings of nibbles a bucket would pass with `anchor` in it, less those it passes now. */
static uint64_t cost_of_joining(const hr_nibble_sieve *sieve, uint32_t bucket,
                                const uint8_t *anchor)
{
    uint64_t before = 1;
    uint64_t after = 1;
    for (uint32_t at = 0; at < sieve->width; at++) {
        const uint8_t *row = sieve->buckets[bucket / 8][at];
        uint32_t nibbles = 0;
        for (uint32_t nibble = 0; nibble < 16; nibble++)
            nibbles += row[nibble] >> bucket % 8 & 1u;
        before *= nibbles;
        after *= nibbles + !(row[anchor[at] % 16] >> bucket % 8 & 1);
    }
    return after - before;
}

static void add_to_nibbles(hr_nibble_sieve *sieve, const uint8_t *anchor)
{
    uint32_t best = 0;
    uint64_t least = UINT64_MAX;
    for (uint32_t bucket = 0; bucket < 8 * sieve->groups; bucket++) {
        uint64_t cost = cost_of_joining(sieve, bucket, anchor);
        best = cost < least ? bucket : best;
        least = HR_MIN(least, cost);
    }
    for (uint32_t at = 0; at < sieve->width; at++)
        sieve->buckets[best / 8][at][anchor[at] % 16] |= (uint8_t)(1 << best % 8);
}

static void add_to_windows(const hr_window_sieve *sieve, uint32_t *bloom, const uint8_t *anchor)
{
    for (uint32_t at = 0; at < sieve->stride; at++) {
        uint32_t hash = hr_hash_window(sieve, anchor + at);
        bloom[hash >> (32 - sieve->index_bits)] |= HR_BLOOM_BITS(1u, hash);
    }
}

/* Sorts the anchors into their buckets by counting. `places` has a word for each terminal. */
static void fill_tier(const tier_builder *own, uint32_t first_anchor, uint32_t *places)
{
    hr_tier *tier = own->tier;
    uint32_t *buckets = own->filter->buckets.at + tier->buckets_at;
    uint32_t tag_bits = own->filter->shape.tag_bits;
    for (uint32_t terminal = tier->first; terminal < tier->end; terminal++) {
        if (!hr_is_distinct(own->automaton, terminal))
            continue;
        hr_anchor anchor = anchor_of(own, terminal);
        const uint8_t *bytes = bytes_of(own, anchor);
        tier->reach = HR_MAX(tier->reach, (uint32_t)anchor.offset);
        if (tier->nibbles.groups)
            add_to_nibbles(&tier->nibbles, bytes);
        else
            add_to_windows(&tier->windows, own->filter->bloom.at + tier->bloom_at, bytes);
        uint64_t hash = hr_hash_ends(bytes, tier->anchor_length);
        uint32_t bucket = hr_bucket_of(hash, tier->bucket_bits);
        places[terminal - tier->first] =
            bucket * tag_bits + hr_tag_of(hash, tier->bucket_bits, tag_bits);
        buckets[bucket]++;
    }
    for (uint32_t bucket = 0, end = first_anchor; bucket < 1u << tier->bucket_bits; bucket++) {
        end += buckets[bucket];
        buckets[bucket] = end << tag_bits;
    }
    /* Each bucket fills from its end, and so is left pointing at its first anchor. */
    for (uint32_t terminal = tier->first; terminal < tier->end; terminal++) {
        if (!hr_is_distinct(own->automaton, terminal))
            continue;
        uint32_t place = places[terminal - tier->first];
        uint32_t *bucket = &buckets[place >> __builtin_ctz(tag_bits)];
        hr_anchor anchor = anchor_of(own, terminal);
        anchor.has_next = *bucket << (32 - tag_bits) != 0;
        *bucket = (*bucket - (1u << tag_bits)) | 1u << (place & (tag_bits - 1));
        own->filter->anchors.at[*bucket >> tag_bits] = anchor;
    }
}

static bool allocate_tables(hr_filter *filter, const hayrake_allocator *allocator)
{
    uint32_t bloom = 0;
    uint32_t buckets = 0;
    uint32_t anchors = 0;
    for (uint32_t i = 0; i < filter->shape.tier_count; i++) {
        hr_tier *tier = &filter->shape.tiers[i];
        tier->bloom_at = bloom;
        tier->buckets_at = buckets;
        bloom += tier->nibbles.groups ? 0 : 1u << tier->windows.index_bits;
        buckets += 1u << tier->bucket_bits;
        anchors += tier->keys;
    }
    filter->shape.tag_bits = anchors < 1u << 16 ? 16 : anchors < 1u << 24 ? 8 : 4;
    return HR_NEW_ZEROED(allocator, &filter->bloom, bloom) &&
           HR_NEW_ZEROED(allocator, &filter->buckets, buckets) &&
           HR_NEW(allocator, &filter->anchors, anchors);
}

bool hr_build_filter(hr_filter *filter, const hr_automaton *automaton, const hr_strings *keys,
                     const hayrake_allocator *allocator)
{
    hr_bytes offsets = {0};
    hr_words places = {0};
    bool built = allocate_tables(filter, allocator) &&
                 HR_NEW(allocator, &offsets, automaton->terminals.count) &&
                 HR_NEW(allocator, &places, automaton->terminals.count);
    uint32_t first_anchor = 0;
    for (uint32_t i = 0; built && i < filter->shape.tier_count; i++) {
        hr_tier *tier = &filter->shape.tiers[i];
        built = hr_choose_anchors(tier, automaton, keys, allocator, offsets.at);
        if (built)
            fill_tier(&(tier_builder){filter, tier, automaton, keys, offsets.at}, first_anchor,
                      places.at);
        first_anchor += tier->keys;
    }
    hr_free_array(allocator, &offsets);
    hr_free_array(allocator, &places);
    return built;
}

void hr_free_filter(hr_filter *filter, const hayrake_allocator *allocator)
{
    hr_free_array(allocator, &filter->bloom);
    hr_free_array(allocator, &filter->buckets);
    hr_free_array(allocator, &filter->anchors);
}
