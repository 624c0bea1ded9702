#include "automaton/bounds.h"

enum {
    /* The window is the shortest that begins a key in all but this many of the sampled tails, those
     * aside that even the longest would: states that must be linked against suffixes tried in vain.
     */
    SAMPLED_TAILS = 32,
    SPARED_TAILS = 2,
    SAMPLED_STATES = 64,
    /* If fewer tails have only shorter suffixes than the window, it does not pay. */
    LEAST_SERVED_ONE_IN = 4
};

/* The longest suffix, up to the most that a bound can be, among the first states of a tail's key.
 */
static uint32_t longest_suffix(const hr_automaton *automaton, const hr_tail *tail)
{
    const hr_terminal *key = hr_tail_key(automaton, tail->place);
    const uint8_t *labels = hr_string(&automaton->keys, key->pattern) + 1;
    uint32_t length = HR_MIN(key->length - 1, (uint32_t)SAMPLED_STATES);
    uint32_t longest = 0;
    for (uint32_t start = 0; start < length; start++)
        while (longest < HR_MIN(length - start, (uint32_t)HR_LONGEST_SHORT_SUFFIX) &&
               hr_descend(automaton, HR_ROOT, labels + start, longest + 1) != HR_ROOT)
            longest++;
    return longest;
}

static uint32_t choose_window(const hr_automaton *automaton, const hr_tails *tails)
{
    uint32_t counts[HR_LONGEST_SHORT_SUFFIX + 1] = {0};
    uint32_t sampled = 0;
    for (size_t i = 0; i < tails->count; i += tails->count / SAMPLED_TAILS + 1, sampled++)
        counts[longest_suffix(automaton, &tails->at[i])]++;
    uint32_t window = HR_MIN(automaton->shape.shortest - 1, (uint32_t)HR_LONGEST_SHORT_SUFFIX);
    uint32_t served = 0;
    for (uint32_t length = 0; length < window; length++)
        served += counts[length];
    if (served * LEAST_SERVED_ONE_IN < sampled)
        return 0;
    for (uint32_t spared = 0; window > 1 && (spared += counts[window - 1]) <= SPARED_TAILS;)
        window--;
    return window;
}

HR_INLINE uint64_t hash_window(const hr_first_windows *bloom, const uint8_t *bytes)
{
    return (hr_load64(bytes) & bloom->masks[0]) * 0x9E3779B97F4A7C15 +
           (hr_load64(bytes + 8) & bloom->masks[1]) * 0xC2B2AE3D27D4EB4F;
}

/* The high bits of a hash pick its cell, and the next fifteen three bits of that. */
HR_INLINE uint32_t bits_of(const hr_first_windows *bloom, uint64_t hash)
{
    uint64_t next = hash >> (bloom->shift - 15);
    return 1u << (next & 31) | 1u << (next >> 5 & 31) | 1u << (next >> 10 & 31);
}

bool hr_note_first_windows(hr_first_windows *bloom, const hr_automaton *automaton,
                           const hr_tails *tails, const hayrake_allocator *allocator)
{
    const hr_strings *keys = &automaton->keys;
    uint32_t window = tails->count > 0 ? choose_window(automaton, tails) : 0;
    if (window == 0)
        return true;
    uint32_t cell_bits = hr_ceil_log2(hr_string_count(keys) + 1);
    hr_first_windows own = {window,
                            64 - cell_bits,
                            {hr_byte_mask(window), window > 8 ? hr_byte_mask(window - 8) : 0},
                            {0}};
    if (!HR_NEW_ZEROED(allocator, &own.cells, (size_t)1 << cell_bits))
        return false;
    for (uint32_t id = 0; id < hr_string_count(keys); id++) {
        uint64_t hash = hash_window(&own, hr_string(keys, id));
        own.cells.at[hash >> own.shift] |= bits_of(&own, hash);
    }
    *bloom = own;
    return true;
}

/* Gives the same bound to `count` places from `first` on, which have none yet. */
static void set_bounds(hr_automaton *automaton, uint32_t first, uint32_t count, uint32_t bound)
{
    for (uint32_t place = first, end = first + count, taken; place < end; place += taken) {
        hr_segment *segment = &automaton->segments.at[place / HR_SEGMENT_PLACES];
        uint32_t within = place % HR_SEGMENT_PLACES;
        taken = HR_MIN(end - place, HR_SEGMENT_PLACES - within);
        if (!segment->is_deep)
            segment->suffixes |= bound * 0x11111111 >> 4 * (HR_SEGMENT_PLACES - taken)
                                                           << 4 * within;
        for (uint32_t i = 0; segment->is_deep && i < taken; i++)
            automaton->deep_links.at[segment->suffixes + within + i] = HR_BOUND_ONLY + bound;
    }
}

void hr_bound_suffixes(hr_automaton *automaton, const hr_first_windows *bloom, hr_tail *tail)
{
    const hr_first_windows own = *bloom;
    assert(tail->link_depth < own.window);
    /* A window that begins before the present suffix begins no key, and may lie outside this one.
     */
    uint32_t count = HR_MIN(own.window - 1 - tail->link_depth, tail->remaining);
    const uint8_t *window = automaton->keys.bytes.at + tail->offset - tail->link_depth;
    hr_state link = HR_ROOT;
    for (; count < tail->remaining; count++, window++) {
        uint64_t hash = hash_window(&own, window);
        if (HR_UNLIKELY((bits_of(&own, hash) & ~own.cells.at[hash >> own.shift]) == 0) &&
            (link = hr_descend(automaton, HR_ROOT, window, own.window)) != HR_ROOT)
            break;
    }
    set_bounds(automaton, tail->place, count, own.window - 1);
    if (link != HR_ROOT)
        set_bounds(automaton, tail->place + count++, 1, own.window);
    *tail = (hr_tail){tail->offset + count, tail->place + count, tail->remaining - count, link,
                      own.window};
}
