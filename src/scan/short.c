#include "scan/short.h"

/* Anchors compared, after which a text is hostile enough for the methods that have a bound. */
enum { MOST_COMPARISONS = 256 };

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

bool hr_scan_short(const hr_filter *filter, const uint8_t *keys, const hr_kernels *kernels,
                   const uint8_t *text, size_t length, hr_short_hits *hits)
{
    uint32_t passed[1024 + HR_OVERWRITE];
    size_t comparisons = 0;
    hits->count = 0;
    for (uint32_t t = 0; t < filter->shape.tier_count; t++) {
        const hr_tier *tier = &filter->shape.tiers[t];
        if (length < tier->anchor_length || length > 1024)
            return length <= 1024;
        size_t places = length - tier->anchor_length + 1;
        uint32_t stride = tier->nibbles.groups ? 1 : tier->windows.stride;
        size_t count =
            tier->nibbles.groups
                ? kernels->sift_nibbles(&tier->nibbles, text, places, passed)
                : kernels->sift_windows(&tier->windows, filter->bloom.at, text + stride - 1,
                                        (places + stride - 1) / stride, passed, 0);
        for (size_t i = 0; i < count * stride; i++) {
            uint32_t place = passed[i / stride] * stride + (uint32_t)(i % stride);
            uint64_t hash = hr_hash_anchor(text + place, tier->anchor_length, tier->bucket_bits);
            uint32_t bucket = filter->buckets.at[tier->first_bucket + (hash >> 8)];
            if (filter->shape.tags[(uint8_t)hash] & ~bucket)
                continue;
            const hr_anchor *anchor = &filter->anchors.at[bucket >> filter->shape.tag_bits];
            do {
                size_t start = (size_t)place - anchor->offset;
                if (++comparisons > MOST_COMPARISONS)
                    return false;
                if (start < length && anchor->length <= length - start &&
                    memcmp(text + start, keys + anchor->key, anchor->length) == 0 &&
                    !add_hit(hits, (uint32_t)start, anchor->terminal))
                    return false;
            } while (anchor++->has_next);
        }
    }
    return true;
}
