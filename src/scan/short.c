#include "scan/short.h"

enum {
    /* So few places are looked up sooner than they are sifted. */
    FEW_PLACES = 8,
    /* After comparing so many anchors it gives up, which keeps its time in bounds. */
    MOST_COMPARISONS = 4 * HR_MOST_SHORT_HITS
};

typedef struct {
    const hr_filter *filter;
    const hr_automaton *automaton;
    hr_short_text text;
    hr_short_hits *hits;
    uint32_t comparisons;
} short_scan;

/* Keeps the longest key at each start, in order of start. False if there are too many. */
static bool add_hit(hr_short_hits *hits, uint32_t start, uint32_t terminal)
{
    uint32_t place = hits->count;
    while (place > 0 && hits->starts[place - 1] > start)
        place--;
    if (place > 0 && hits->starts[place - 1] == start) {
        hits->terminals[place - 1] = HR_MAX(hits->terminals[place - 1], terminal);
        return true;
    }
    for (uint32_t later = hits->count; later > place; later--) {
        hits->starts[later] = hits->starts[later - 1];
        hits->terminals[later] = hits->terminals[later - 1];
    }
    hits->starts[place] = start;
    hits->terminals[place] = terminal;
    return ++hits->count <= HR_MOST_SHORT_HITS;
}

/* Both have at least eight bytes to load. */
HR_INLINE bool are_equal(const uint8_t *one, const uint8_t *other, size_t length)
{
    size_t last = HR_MAX(length, 8) - 8;
    uint64_t differing =
        (hr_load64(one) ^ hr_load64(other)) | (hr_load64(one + last) ^ hr_load64(other + last));
    return (differing & hr_byte_mask(length)) == 0 &&
           (length <= 16 || memcmp(one, other, length) == 0);
}

/* Compares the keys of a bucket's anchors with the text. False to give up. */
__attribute__((noinline)) static bool confirm(short_scan *scan, uint32_t place, uint32_t bucket)
{
    const hr_anchor *anchor = &scan->filter->anchors.at[bucket >> scan->filter->shape.tag_bits];
    do {
        HR_COUNT_WORK(1);
        if (++scan->comparisons > MOST_COMPARISONS)
            return false;
        if (anchor->offset > place)
            continue;
        uint32_t start = place - anchor->offset;
        uint32_t key_length = hr_key_length_of(anchor, scan->automaton->terminals.at);
        uint32_t length = HR_MIN(key_length, scan->text.length - start);
        if (!are_equal(scan->text.bytes + start, scan->automaton->keys.bytes.at + anchor->key,
                       length))
            continue;
        if (length < key_length)
            scan->hits->may_grow = true;
        else if (!add_hit(scan->hits, start, anchor->terminal))
            return false;
    } while (anchor++->has_next);
    return true;
}

/* Looks up the places [first, end). */
HR_INLINE bool look_up(short_scan *scan, const hr_tier *tier, uint32_t first, uint32_t end)
{
    const hr_filter *filter = scan->filter;
    const uint32_t *buckets = filter->buckets.at + tier->first_bucket;
    const uint8_t *text = scan->text.bytes;
    uint32_t anchor_length = tier->anchor_length;
    uint32_t bucket_bits = tier->bucket_bits;
    for (uint32_t place = first; place < end; place++) {
        uint64_t hash = hr_hash_anchor(text + place, anchor_length, bucket_bits);
        uint32_t bucket = buckets[hash >> 8];
        if (HR_UNLIKELY((filter->shape.tags[(uint8_t)hash] & ~bucket) == 0) &&
            place + anchor_length <= scan->text.length && !confirm(scan, place, bucket))
            return false;
    }
    return true;
}

HR_INLINE bool scan_tier(short_scan *scan, const hr_tier *tier, const hr_kernels *kernels)
{
    hr_short_text text = scan->text;
    uint32_t end = text.length - tier->anchor_length + 1;
    uint32_t first = HR_MAX(text.seen + 1, tier->anchor_length) - tier->anchor_length;
    uint32_t places = end - first;
    if (places <= FEW_PLACES)
        return look_up(scan, tier, first, end);

    uint32_t passed[HR_LONGEST_SHORT_TEXT + HR_OVERWRITE];
    uint32_t stride = 1;
    size_t count;
    if (tier->nibbles.groups) {
        count = kernels->sift_nibbles(&tier->nibbles, text.bytes + first, places, passed);
    } else {
        /* The window at the last of `stride` places lies within an anchor at any of them. */
        stride = tier->windows.stride;
        count = kernels->sift_windows(&tier->windows, scan->filter->bloom.at,
                                      text.bytes + first + stride - 1,
                                      (places + stride - 1) / stride, passed, 0);
    }
    for (size_t i = 0; i < count; i++) {
        uint32_t place = first + passed[i] * stride;
        if (!look_up(scan, tier, place, place + stride))
            return false;
    }
    return true;
}

bool hr_scan_short(const hr_filter *filter, const hr_automaton *automaton,
                   const hr_kernels *kernels, hr_short_text text, hr_short_hits *hits)
{
    assert(text.length <= HR_LONGEST_SHORT_TEXT && text.seen <= text.length);
    HR_COUNT_WORK(text.length);
    const hr_tier *tier = filter->shape.tiers;
    const hr_tier *end = tier + filter->shape.tier_count;
    hits->count = 0;
    hits->may_grow = tier->nibbles.is_lone; /* that sieve looks past the anchor */
    short_scan scan = {filter, automaton, text, hits, 0};
    for (; tier < end; tier++)
        if (tier->anchor_length <= text.length && !scan_tier(&scan, tier, kernels))
            return false;
    return true;
}
