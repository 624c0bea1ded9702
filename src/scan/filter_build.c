/* Fills the sieves and the hash table of anchors. */
#include "scan/filter.h"
#include "scan/nibbles.h"

/* Enough to cover a trip to memory. */
enum { PREFETCH_DISTANCE = 32, QUEUE_LENGTH = 128 };

/* A filter that is unlikely to win is still built for a small set, in case the text suits it. */
enum { MOST_KEYS_FOR_SPARE_FILTER = 8192 };

/* Windows that lie further apart cost less than testing every byte does. */
enum { LONGEST_STRIDE_FOR_ALPHABET = 6 };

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
    uint32_t compared = HR_MIN(key->length, 8u);
    return (hr_anchor){.key = own->keys->offsets.at[key->pattern],
                       .terminal = terminal,
                       .offset = own->offsets[terminal - own->tier->first],
                       .last = (uint8_t)HR_MIN(key->length - compared, (uint32_t)UINT8_MAX),
                       .spare_bits = (uint8_t)(8 * (8 - compared))};
}

/* Picks the key's rarest bytes. One that equals or adjoins an earlier pick tells less. */
static void pick_lone_bytes(hr_nibble_sieve *sieve, const uint8_t *key, uint32_t length)
{
    for (size_t i = 0; i < HR_LONE_BYTES; i++) {
        uint64_t least = UINT64_MAX;
        for (uint32_t place = 0; place < HR_MIN(length, (uint32_t)HR_LONE_REACH); place++) {
            /* On text of the key's own script, a lead byte is the commonest of all. */
            uint64_t frequency = hr_usual_frequency(key[place] >= 0xC2 ? ' ' : key[place]);
            for (size_t earlier = 0; earlier < i; earlier++) {
                uint32_t distance = place - sieve->lone_places[earlier];
                frequency *= distance == 0 ? 1u << 16 : distance + 1 <= 2 ? 4 : 1;
                frequency *= key[place] == sieve->lone_bytes[earlier] ? 4 : 1;
            }
            if (frequency < least) {
                least = frequency;
                sieve->lone_places[i] = (uint8_t)place;
                sieve->lone_bytes[i] = key[place];
            }
        }
    }
}

/* Bits on their way into a Bloom filter: they wait here while their cells are fetched. */
typedef struct {
    uint32_t *bloom;
    size_t count;
    uint32_t cells[QUEUE_LENGTH + HR_LONGEST_STRIDE], hashes[QUEUE_LENGTH + HR_LONGEST_STRIDE];
} bloom_queue;

static void empty_queue(bloom_queue *queue)
{
    for (size_t i = 0, count = queue->count; i < count; i++)
        queue->bloom[queue->cells[i]] |= hr_bloom_bits(queue->hashes[i]);
    queue->count = 0;
}

HR_INLINE void add_to_windows(hr_window_sieve sieve, bloom_queue *queue, const uint8_t *anchor)
{
    size_t count = queue->count;
    for (uint32_t at = 0; at < sieve.stride; at++, count++) {
        uint32_t hash = queue->hashes[count] = hr_hash_window(&sieve, anchor + at);
        queue->cells[count] = (uint32_t)hr_bloom_cell(&sieve, hash);
        __builtin_prefetch(queue->bloom + queue->cells[count]);
    }
    queue->count = count;
    if (count >= QUEUE_LENGTH)
        empty_queue(queue);
}

/* Each row of printable ASCII is exact; the controls share one, and so does all beyond ASCII. */
static void set_alphabet(hr_tier *tier, const bool *is_used)
{
    hr_byte_set *set = &tier->alphabet.bytes;
    for (uint32_t byte = 0; byte < 256; byte++) {
        set->by_high[byte / 16] = (uint8_t)(1 << (HR_MIN(HR_MAX(byte / 16, 1u), 8u) - 1));
        set->by_low[byte % 16] |= is_used[byte] ? set->by_high[byte / 16] : 0;
    }
    if (tier->windows.window && tier->windows.stride <= LONGEST_STRIDE_FOR_ALPHABET &&
        !is_used[' '])
        tier->alphabet.span = HR_MIN(tier->anchor_length, (uint32_t)HR_LONGEST_SPAN);
}

/* Enters every anchor in the sieve, and lists their hashes. */
static void fill_sieve(const tier_builder *own, uint64_t *hashes)
{
    hr_tier *tier = own->tier;
    bool is_used[256] = {0};
    uint32_t span = HR_MIN(tier->anchor_length, (uint32_t)HR_LONGEST_SPAN);
    bloom_queue queue = {.bloom = own->filter->bloom.at};
    for (uint32_t terminal = tier->first; terminal < tier->end; terminal++) {
        hr_prefetch_key(own->automaton, own->keys, terminal, 1);
        if (!hr_is_distinct(own->automaton, terminal))
            continue;
        hr_anchor anchor = anchor_of(own, terminal);
        const uint8_t *bytes = own->keys->bytes.at + anchor.key + anchor.offset;
        tier->reach = HR_MAX(tier->reach, (uint32_t)anchor.offset);
        if (tier->nibbles.is_lone)
            pick_lone_bytes(&tier->nibbles, bytes, own->automaton->terminals.at[terminal].length);
        else if (tier->nibbles.groups)
            hr_add_to_nibbles(&tier->nibbles, bytes);
        add_to_windows(tier->windows, &queue, bytes);
        if (tier->places.first_cell != tier->windows.first_cell)
            add_to_windows(tier->places, &queue, bytes);
        for (uint32_t at = 0; at < span; at++)
            is_used[bytes[at]] = true;
        *hashes++ = hr_hash_anchor(bytes, tier->anchor_length, tier->bucket_bits);
    }
    empty_queue(&queue);
    set_alphabet(tier, is_used);
}

/* Sorts the anchors into their buckets by counting. */
static void fill_buckets(const tier_builder *own, uint32_t first_anchor, const uint64_t *hashes)
{
    const hr_tier *tier = own->tier;
    const hr_filter_shape *shape = &own->filter->shape;
    uint32_t *buckets = own->filter->buckets.at + tier->first_bucket;
    const uint64_t *last = hashes + tier->keys - 1;
    for (size_t i = 0; i < tier->keys; i++)
        buckets[hashes[i] >> 8]++;
    for (uint32_t bucket = 0, end = first_anchor; bucket < 1u << tier->bucket_bits; bucket++) {
        end += buckets[bucket];
        buckets[bucket] = end << shape->tag_bits;
    }
    /* Each bucket fills from its end, and so is left pointing at its first anchor. */
    for (uint32_t terminal = tier->first; terminal < tier->end; terminal++) {
        if (!hr_is_distinct(own->automaton, terminal))
            continue;
        if (last - hashes >= PREFETCH_DISTANCE) {
            __builtin_prefetch(
                &own->keys->offsets
                     .at[own->automaton->terminals.at[terminal + PREFETCH_DISTANCE].pattern]);
            __builtin_prefetch(&buckets[hashes[PREFETCH_DISTANCE] >> 8]);
            __builtin_prefetch(
                &own->filter->anchors
                     .at[buckets[hashes[PREFETCH_DISTANCE / 2] >> 8] >> shape->tag_bits]);
        }
        uint64_t hash = *hashes++;
        uint32_t *bucket = &buckets[hash >> 8];
        hr_anchor anchor = anchor_of(own, terminal);
        anchor.has_next = *bucket << (32 - shape->tag_bits) != 0;
        *bucket = (*bucket - (1u << shape->tag_bits)) | shape->tags[(uint8_t)hash];
        own->filter->anchors.at[*bucket >> shape->tag_bits] = anchor;
    }
}

/* Deals out the pairs of the bits that an anchor's index leaves free. */
static void make_tags(hr_filter_shape *shape, uint32_t anchors)
{
    uint32_t bits = shape->tag_bits = 32 - hr_ceil_log2((uint64_t)anchors + 2);
    for (uint32_t tag = 0; tag < HR_COUNT_OF(shape->tags); tag++)
        shape->tags[tag] = 1u << tag % bits | 1u << (tag + 1 + tag / bits % (bits - 1)) % bits;
}

static void reserve_cells(hr_window_sieve *sieve, uint32_t *cells)
{
    sieve->first_cell = *cells;
    *cells += sieve->window ? 1u << sieve->index_bits : 0;
}

static bool allocate_tables(hr_filter *filter, const hayrake_allocator *allocator)
{
    uint32_t bloom = 0;
    uint32_t buckets = 0;
    uint32_t anchors = 0;
    for (uint32_t i = 0; i < filter->shape.tier_count; i++) {
        hr_tier *tier = &filter->shape.tiers[i];
        tier->first_bucket = buckets;
        reserve_cells(&tier->windows, &bloom);
        if (tier->places.window == tier->windows.window && tier->windows.stride == 1)
            tier->places = tier->windows;
        else
            reserve_cells(&tier->places, &bloom);
        buckets += 1u << tier->bucket_bits;
        anchors += tier->keys;
    }
    make_tags(&filter->shape, anchors);
    return HR_NEW_ZEROED(allocator, &filter->bloom, bloom) &&
           HR_NEW_ZEROED(allocator, &filter->buckets, buckets) &&
           HR_NEW(allocator, &filter->anchors, anchors);
}

bool hr_build_filter(hr_filter *filter, const hr_automaton *automaton, hr_effort effort,
                     const hayrake_allocator *allocator)
{
    const hr_strings *keys = &automaton->keys;
    hr_bytes offsets = {0};
    HR_ARRAY(uint64_t) hashes = {0};
    bool built = allocate_tables(filter, allocator) &&
                 HR_NEW(allocator, &offsets, automaton->terminals.count) &&
                 HR_NEW(allocator, &hashes, automaton->terminals.count);
    uint32_t first_anchor = 0;
    for (uint32_t i = 0; built && i < filter->shape.tier_count; i++) {
        hr_tier *tier = &filter->shape.tiers[i];
        built = hr_choose_anchors(tier, automaton, effort, allocator, offsets.at);
        if (built) {
            tier_builder own = {filter, tier, automaton, keys, offsets.at};
            fill_sieve(&own, hashes.at);
            fill_buckets(&own, first_anchor, hashes.at);
        }
        first_anchor += tier->keys;
    }
    hr_free_array(allocator, &offsets);
    hr_free_array(allocator, &hashes);
    return built;
}

bool hr_make_filter(hr_filter *filter, const hr_automaton *automaton, hr_effort effort,
                    const hayrake_allocator *allocator)
{
    const hr_strings *keys = &automaton->keys;
    hr_plan_filter(&filter->shape, automaton, effort);
    if (filter->shape.pace > 0)
        hr_choose_marks(&filter->shape.marks, automaton);
    if (filter->shape.goes_first ||
        (effort == HR_THOROUGH && hr_string_count(keys) <= MOST_KEYS_FOR_SPARE_FILTER))
        return hr_build_filter(filter, automaton, effort, allocator);
    filter->shape.tier_count = 0;
    return true;
}

void hr_free_filter(hr_filter *filter, const hayrake_allocator *allocator)
{
    hr_free_array(allocator, &filter->bloom);
    hr_free_array(allocator, &filter->buckets);
    hr_free_array(allocator, &filter->anchors);
}
