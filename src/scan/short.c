#include "scan/short.h"

enum {
    /* So few places are looked up sooner than they are sifted. */
    FEW_PLACES = 8,
    /* The same behind the windows that have passed, for the second sieve ... */
    FEW_PASSED_PLACES = 32,
    /* ... whose list follows room for so many of them. */
    MOST_WINDOWS = HR_LONGEST_SHORT_TEXT / HR_LEAST_SIFTED_PLACES + HR_OVERWRITE,
    /* With more anchors to compare it gives up, which keeps its time in bounds. */
    MOST_SUSPECTS = 4 * HR_MOST_SHORT_HITS
};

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

/* Compares the ends of each suspect's key with the text, as far as that goes, and adds the next
 * anchor of its bucket to the suspects. Those that agree replace the first, with their starts for
 * places. Returns how many they are, or SIZE_MAX to give up. */
HR_INLINE size_t compare_ends(const hr_anchor *anchors, const hr_automaton *automaton,
                              hr_short_text text, hr_suspect *suspects, size_t count)
{
    const uint8_t *keys = automaton->keys.bytes.at;
    size_t found = 0;
    for (size_t i = 0; i < count; i++) {
        HR_COUNT_WORK(1);
        if (count > MOST_SUSPECTS)
            return SIZE_MAX;
        hr_suspect own = suspects[i];
        const hr_anchor *anchor = &anchors[own.anchor];
        suspects[count] = (hr_suspect){own.place, own.anchor + 1};
        count += anchor->has_next;

        uint32_t inside = anchor->offset <= own.place;
        uint32_t start = (own.place - anchor->offset) & -inside;
        size_t length =
            HR_MIN(hr_key_length_of(anchor, automaton->terminals.at), text.length - start);
        size_t last = HR_MAX(length, 8) - 8;
        const uint8_t *key = keys + anchor->key;
        uint64_t differing = (hr_load64(text.bytes + start) ^ hr_load64(key)) |
                             (hr_load64(text.bytes + start + last) ^ hr_load64(key + last));
        suspects[found] = (hr_suspect){start, own.anchor};
        found += inside & (differing << 8 * (last + 8 - length) == 0);
    }
    return found;
}

/* False to give up. */
__attribute__((noinline)) static bool confirm(const hr_anchor *anchors,
                                              const hr_automaton *automaton, hr_short_text text,
                                              hr_suspect *suspects, size_t count,
                                              hr_short_hits *hits)
{
    count = compare_ends(anchors, automaton, text, suspects, count);
    if (count == SIZE_MAX)
        return false;
    for (size_t i = 0; i < count; i++) {
        const hr_anchor *anchor = &anchors[suspects[i].anchor];
        __builtin_prefetch(&automaton->terminals.at[anchor->terminal]);
        uint32_t start = suspects[i].place;
        uint32_t key_length = hr_key_length_of(anchor, automaton->terminals.at);
        uint32_t length = HR_MIN(key_length, text.length - start);
        if (length > HR_ENDS_LENGTH &&
            memcmp(text.bytes + start, automaton->keys.bytes.at + anchor->key, length) != 0)
            continue;
        if (length < key_length)
            hits->may_grow = true;
        else if (!add_hit(hits, start, anchor->terminal))
            return false;
    }
    return true;
}

/* Places where an anchor may lie: the `stride` from first + position * stride on, below `end`. */
typedef struct {
    const uint32_t *positions;
    size_t count;
    uint32_t first, stride, end;
} passes;

/* Adds to `count` suspects, and returns how many they then are. It stops past the most. */
HR_INLINE size_t look_up(const hr_filter *filter, const hr_tier *tier, uint32_t anchor_length,
                         const uint8_t *text, passes passed, hr_suspect *suspects, size_t count)
{
    const uint32_t *buckets = filter->buckets.at + tier->first_bucket;
    uint32_t bucket_bits = tier->bucket_bits;
    for (size_t i = 0; i < passed.count && count <= MOST_SUSPECTS; i++) {
        uint32_t place = passed.first + passed.positions[i] * passed.stride;
        for (uint32_t end = place + passed.stride; place < end; place++) {
            uint64_t hash = hr_hash_anchor(text + place, anchor_length, bucket_bits);
            uint32_t bucket = buckets[hash >> 8];
            if (HR_UNLIKELY((filter->shape.tags[(uint8_t)hash] & ~bucket) == 0) &&
                place < passed.end)
                suspects[count++] = (hr_suspect){place, bucket >> filter->shape.tag_bits};
        }
    }
    return count;
}

HR_INLINE passes sift(const hr_filter *filter, const hr_tier *tier, const hr_kernels *kernels,
                      hr_short_text text, uint32_t *passed)
{
    uint32_t end = text.length - tier->anchor_length + 1;
    uint32_t first = HR_MAX(text.seen + 1, tier->anchor_length) - tier->anchor_length;
    uint32_t places = end - first;
    if (places <= FEW_PLACES) {
        passed[0] = 0;
        return (passes){passed, 1, first, places, end};
    }
    if (tier->nibbles.groups)
        return (passes){passed,
                        kernels->sift_nibbles(&tier->nibbles, text.bytes + first, places, passed),
                        first, 1, end};
    /* The window at the last of `stride` places lies within an anchor at any of them. */
    uint32_t stride = tier->windows.stride;
    size_t count =
        kernels->sift_windows(&tier->windows, filter->bloom.at, text.bytes + first + stride - 1,
                              (places + stride - 1) / stride, passed, 0);
    if (count * stride <= FEW_PASSED_PLACES || stride < HR_LEAST_SIFTED_PLACES)
        return (passes){passed, count, first, stride, end};
    uint32_t *second = passed + MOST_WINDOWS;
    memset(passed + count, 0, HR_MOST_LANES / 4 * sizeof *passed);
    count = kernels->sift_places(&tier->places, filter->bloom.at, text.bytes + first, passed, count,
                                 stride, second);
    return (passes){second, count, first, 1, end};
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
    hr_suspect suspects[MOST_SUSPECTS + HR_LONGEST_STRIDE + 1];
    uint32_t positions[MOST_WINDOWS + HR_LONGEST_SHORT_TEXT + HR_OVERWRITE];
    size_t count = 0;
    for (; tier < end; tier++) {
        uint32_t length = tier->anchor_length;
        if (length > text.length)
            continue;
        passes passed = sift(filter, tier, kernels, text, positions);
        /* The calls compile to loops of their own, and the first does not test the length. */
        if (length <= 8) // NOLINT(*-clone)
            count = look_up(filter, tier, length, text.bytes, passed, suspects, count);
        else
            count = look_up(filter, tier, length, text.bytes, passed, suspects, count);
    }
    return count == 0 || confirm(filter->anchors.at, automaton, text, suspects, count, hits);
}
