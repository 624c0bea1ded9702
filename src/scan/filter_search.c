/* The filter: sift, look up, confirm. Where matches are rare, most positions can be ruled out by a
 * test much cheaper than a step of the automaton, and most need not be looked at at all.
 *
 * Say the key `haystack` has the anchor "aystac", and the sieve has a stride of 3. Its Bloom filter
 * holds the windows "ayst", "ysta" and "stac", and is asked about every third position of the text:
 * wherever the key lies, one of those is asked about. The three places where the anchor could then
 * begin are hashed whole and looked up. The bucket names the key, and says that it begins a byte
 * earlier; it is compared there. Sampling the text so is from Fredriksson and Grabowski (2005), and
 * the tiers of sieves and confirmations follow Hyperscan (Wang and others, 2019).
 *
 * A sieve may pass too much but never too little, and each suspect is compared with its key, so no
 * table but the keys can make a wrong hit. Text that is full of anchors makes it slow, hence its
 * budget. Each stage is a pass over a list with no branch on what it loads, so that the cache
 * misses of a block overlap. */
#include "scan/methods.h"

/* Rough cycles, for the budget. */
enum { LOOKUP_WORK = 5, CONFIRM_WORK = 12, PASS_WORK = 24, BYTES_PER_CYCLE = 8 };

/* A tier with more buckets is beyond the second cache, so its loads are prefetched in passes. */
enum { CACHED_BUCKET_BITS = 15 };

/* No more places than this are looked up sooner than they are sifted. */
enum { FEW_PLACES = 16 };

enum {
    /* The groups of places that show whether a block suits the alphabet: their cost against chance.
     */
    TRIED_GROUPS = 128,
    /* Finding a group and testing its places takes as long as testing so many windows. */
    PROBES_PER_GROUP = 6
};

typedef struct {
    hr_suspect *at;
    size_t count;
} suspects;

/* Places in the text where an anchor may lie: the `stride` from each position * stride on. */
typedef struct {
    const uint32_t *positions;
    size_t count;
    uint32_t stride;
} passes;

/* Whether testing each place of so many groups beats testing the windows of all the places. */
static bool spans_pay(const hr_tier *tier, size_t groups, size_t places)
{
    return groups * PROBES_PER_GROUP * tier->windows.stride < places;
}

/* The first sieve of a tier of many keys. */
static passes sift_many(const hr_finder *finder, const hr_tier *tier, const hr_block *block,
                        uint32_t places)
{
    const hr_kernels *kernels = finder->kernels;
    uint32_t *passed = finder->lists[2];
    uintptr_t upcoming = finder->upcoming ? finder->upcoming + (uintptr_t)block->offset : 0;
    if (tier->alphabet.span) {
        uint32_t groups = (places + HR_GROUP_PLACES - 1) / HR_GROUP_PLACES;
        uint32_t tried = HR_MIN(groups, (uint32_t)TRIED_GROUPS);
        size_t count = kernels->sift_spans(&tier->alphabet, block->text, tried, passed, 0);
        if (spans_pay(tier, count, tried * HR_GROUP_PLACES)) {
            if (tried < groups)
                count = kernels->sift_spans(&tier->alphabet, block->text, groups, passed, upcoming);
            return (passes){passed, count, HR_GROUP_PLACES};
        }
    }
    /* The window at the last of `stride` places lies within an anchor at any of them. */
    uint32_t stride = tier->windows.stride;
    size_t count =
        kernels->sift_windows(&tier->windows, finder->filter->bloom.at, block->text + stride - 1,
                              (places + stride - 1) / stride, passed, upcoming);
    return (passes){passed, count, stride};
}

static passes sift(const hr_finder *finder, const hr_tier *tier, const hr_block *block)
{
    const hr_kernels *kernels = finder->kernels;
    uint32_t *passed = finder->lists[2];
    size_t places = HR_MIN(block->starts + tier->reach, block->readable - tier->anchor_length + 1);
    if (tier->nibbles.groups)
        return (passes){passed, kernels->sift_nibbles(&tier->nibbles, block->text, places, passed),
                        1};
    passes first = sift_many(finder, tier, block, (uint32_t)places);
    if (first.count * first.stride <= FEW_PLACES || first.stride < HR_LEAST_SIFTED_PLACES)
        return first;
    memset(passed + first.count, 0, HR_MOST_LANES / 4 * sizeof *passed);
    size_t count = kernels->sift_places(&tier->places, finder->filter->bloom.at, block->text,
                                        passed, first.count, first.stride, finder->lists[3]);
    return (passes){finder->lists[3], count, 1};
}

HR_INLINE void look_up_as(const hr_filter *filter, const hr_tier *tier, uint32_t anchor_length,
                          const uint8_t *text, const uint32_t *passed, size_t count,
                          uint32_t stride, suspects *out)
{
    const uint32_t *buckets = filter->buckets.at + tier->first_bucket;
    uint32_t bucket_bits = tier->bucket_bits;
    const uint32_t *tags = filter->shape.tags;
    hr_suspect *found = out->at;
    if (bucket_bits > CACHED_BUCKET_BITS)
        for (uint32_t phase = 0; phase < stride; phase++)
            for (size_t i = 0; i < count; i++)
                __builtin_prefetch(&buckets[hr_hash_anchor(text + (passed[i] * stride + phase),
                                                           anchor_length, bucket_bits) >>
                                            8]);
    size_t kept = 0;
    for (uint32_t phase = 0; phase < stride; phase++) {
        for (size_t i = 0; i < count; i++) {
            uint32_t place = passed[i] * stride + phase;
            uint64_t hash = hr_hash_anchor(text + place, anchor_length, bucket_bits);
            uint32_t bucket = buckets[hash >> 8];
            found[kept] = (hr_suspect){place, bucket};
            kept += (tags[(uint8_t)hash] & ~bucket) == 0;
        }
    }
    uint32_t tag_bits = filter->shape.tag_bits;
    for (size_t i = 0; i < kept; i++) {
        found[i].anchor >>= tag_bits;
        __builtin_prefetch(&filter->anchors.at[found[i].anchor]);
    }
    out->count = kept;
}

static void look_up(const hr_filter *filter, const hr_tier *tier, const uint8_t *text,
                    const uint32_t *passed, size_t count, uint32_t stride, suspects *out)
{
    /* The calls compile to loops of their own, none of which tests the anchor's length. */
    uint32_t length = tier->anchor_length;
    if (length <= 8)
        look_up_as(filter, tier, length, text, passed, count, stride, out); // NOLINT(*-clone)
    else if (length <= 16)
        look_up_as(filter, tier, length, text, passed, count, stride, out);
    else
        look_up_as(filter, tier, length, text, passed, count, stride, out);
}

static void prefetch_keys(const hr_finder *finder, const suspects *waiting)
{
    for (size_t i = 0; i < waiting->count; i++) {
        const hr_anchor *anchor = &finder->filter->anchors.at[waiting->at[i].anchor];
        __builtin_prefetch(finder->keys + anchor->key);
        __builtin_prefetch(finder->keys + anchor->key + anchor->last + 7);
        __builtin_prefetch((const uint8_t *)(anchor + 2) - 1);
    }
}

_Static_assert(UINT8_MAX + 8 < HR_BLOCK_MARGIN, "the ends of any anchor's key are in the margin");

/* Compares the ends of each suspect's key with the text, and lists as `likely` those that agree.
 * The suspects move on to the next anchors of their buckets. It is kept out of line, where it has
 * the registers to itself. */
__attribute__((noinline)) static void compare_ends(const hr_finder *finder, const hr_block *block,
                                                   suspects *waiting, suspects *likely)
{
    const hr_anchor *anchors = finder->filter->anchors.at;
    const uint8_t *keys = finder->keys;
    const uint8_t *text = block->text;
    uint32_t starts = (uint32_t)block->starts;
    assert(waiting->count <= finder->capacity + HR_MOST_REACH + HR_LONGEST_STRIDE);
    hr_suspect *kept = waiting->at;
    hr_suspect *found = likely->at;
    for (const hr_suspect *next = kept, *end = next + waiting->count; next < end; next++) {
        hr_suspect own = *next;
        const hr_anchor *anchor = &anchors[own.anchor];
        uint32_t start = HR_MIN(own.place - anchor->offset, starts); /* also if before the block */
        const uint8_t *key = keys + anchor->key;
        const uint8_t *there = text + start;
        uint64_t differing = (hr_load64(there) ^ hr_load64(key)) |
                             (hr_load64(there + anchor->last) ^ hr_load64(key + anchor->last));
        *found = *kept = own;
        found += differing << anchor->spare_bits % 64 == 0;
        kept->anchor++;
        kept += anchor->has_next;
    }
    waiting->count = (size_t)(kept - waiting->at);
    likely->count = (size_t)(found - likely->at);
}

/* Keeps the longest key at each start; of two terminals there, that is the higher. */
static uint64_t confirm(hr_finder *finder, const hr_block *block, const suspects *likely,
                        uint64_t budget)
{
    const hr_terminal *terminals = finder->automaton->terminals.at;
    uint64_t work = 0;
    for (size_t i = 0; i < likely->count; i++) {
        hr_anchor anchor = finder->filter->anchors.at[likely->at[i].anchor];
        uint32_t start = likely->at[i].place - anchor.offset;
        size_t length = hr_key_length_of(&anchor, terminals);
        if (HR_UNLIKELY(start >= block->starts || length > block->readable - start))
            continue;
        if (length > HR_ENDS_LENGTH) {
            work += length / BYTES_PER_CYCLE;
            if (work > budget)
                break;
            if (memcmp(block->text + start, finder->keys + anchor.key, length) != 0)
                continue;
        }
        __builtin_prefetch(&terminals[anchor.terminal]);
        finder->terminal_at[start] = HR_MAX(finder->terminal_at[start], anchor.terminal);
        finder->has_terminal[start / 64] |= UINT64_C(1) << start % 64;
    }
    return work;
}

static void list_hits(hr_finder *finder, size_t starts)
{
    hr_hits hits = finder->hits;
    uint64_t *has_terminal = finder->has_terminal;
    uint32_t *marked = finder->lists[0];
    size_t groups = 0;
    for (uint32_t group = 0; group < (starts + 63) / 64; group++) {
        marked[groups] = group;
        groups += has_terminal[group] != 0;
    }
    /* Two bits a turn, the second perhaps absent: most groups then take exactly one turn. */
    size_t found = 0;
    for (size_t i = 0; i < groups; i++) {
        uint64_t bits = has_terminal[marked[i]];
        has_terminal[marked[i]] = 0;
        do {
#pragma GCC unroll 2
            for (int turn = 0; turn < 2; turn++) {
                hits.starts[found] =
                    marked[i] * 64 + (uint32_t)__builtin_ctzll(bits | UINT64_C(1) << 63);
                found += bits != 0;
                bits &= bits - 1;
            }
        } while (bits);
    }
    for (size_t i = 0; i < found; i++) {
        hits.terminals[i] = finder->terminal_at[hits.starts[i]];
        finder->terminal_at[hits.starts[i]] = 0;
    }
    finder->hits.count = found;
}

/* With one key the sieve's passes are in order, and need no look-up. */
static uint64_t filter_lone_key(hr_finder *finder, const hr_block *block, uint64_t budget)
{
    hr_anchor anchor = finder->filter->anchors.at[0];
    const uint8_t *key = finder->keys + anchor.key;
    size_t length = hr_key_length_of(&anchor, finder->automaton->terminals.at);
    hr_hits hits = finder->hits;
    finder->hits.count = 0;
    if (block->readable < length)
        return 0;
    const uint8_t *text = block->text;
    size_t passed = finder->kernels->sift_nibbles(
        &finder->filter->shape.tiers[0].nibbles, text,
        HR_MIN(block->starts, block->readable - length + 1), hits.starts);
    uint64_t work = passed;
    uint64_t head = hr_load64(key);
    uint64_t mask = hr_byte_mask(length);
    size_t found = 0;
    for (size_t i = 0; i < passed; i++) {
        uint32_t start = hits.starts[i];
        bool equal = ((hr_load64(text + start) ^ head) & mask) == 0;
        if (length > sizeof head && equal) {
            if ((work += length / BYTES_PER_CYCLE) > budget)
                break;
            equal = memcmp(text + start, key, length) == 0;
        }
        hits.starts[found] = start;
        hits.terminals[found] = anchor.terminal;
        found += equal;
    }
    finder->hits.count = found;
    return work;
}

uint64_t hr_filter_block(hr_finder *finder, const hr_block *block, uint64_t budget)
{
    const hr_filter *filter = finder->filter;
    if (filter->shape.tier_count == 1 && filter->shape.tiers[0].nibbles.is_lone)
        return filter_lone_key(finder, block, budget);
    uint64_t work = 0;
    size_t found = 0;
    for (uint32_t i = 0; i < filter->shape.tier_count && work <= budget; i++) {
        const hr_tier *tier = &filter->shape.tiers[i];
        if (block->readable < tier->anchor_length)
            continue;
        passes passed = sift(finder, tier, block);
        if (passed.count == 0)
            continue;
        suspects waiting = {(hr_suspect *)finder->lists[0], 0};
        look_up(filter, tier, block->text, passed.positions, passed.count, passed.stride, &waiting);
        work += passed.count * passed.stride * LOOKUP_WORK;
        while (waiting.count > 0 && (work += PASS_WORK + waiting.count * CONFIRM_WORK) <= budget) {
            suspects likely = {(hr_suspect *)finder->hits.starts, 0};
            if (tier->bucket_bits > CACHED_BUCKET_BITS)
                prefetch_keys(finder, &waiting);
            compare_ends(finder, block, &waiting, &likely);
            work += confirm(finder, block, &likely, budget - work);
            found += likely.count;
        }
    }
    finder->hits.count = 0;
    if (found > 0)
        list_hits(finder, block->starts);
    return work;
}
