/* Checks the filter of an image. What its sieves pass does not matter: every suspect is compared
 * with its key. */
#include "image/image.h"

static bool between(uint32_t value, uint32_t least, uint32_t most)
{
    return value >= least && value <= most;
}

/* Whether a table of 2^bits words that begins at `at` lies within `words`. */
static bool table_fits(const hr_numbers *words, uint32_t at, uint32_t bits)
{
    return between(bits, 1, 31) && at + (UINT64_C(1) << bits) <= words->count;
}

static bool windows_are_sound(const hr_filter *filter, const hr_window_sieve *sieve,
                              uint32_t widest)
{
    return between(sieve->window, 1, widest) && between(sieve->stride, 1, HR_LONGEST_STRIDE) &&
           table_fits(&filter->bloom, sieve->first_cell, sieve->index_bits);
}

static bool nibbles_are_sound(const hr_nibble_sieve *sieve)
{
    return between(sieve->groups, 1, HR_MOST_GROUPS) && between(sieve->width, 1, HR_MOST_NIBBLES);
}

static bool sieve_is_sound(const hr_filter *filter, const hr_tier *tier)
{
    if (tier->nibbles.groups || tier->nibbles.is_lone)
        return nibbles_are_sound(&tier->nibbles);
    return windows_are_sound(filter, &tier->windows, HR_WIDEST_WINDOW) &&
           windows_are_sound(filter, &tier->places, HR_WIDEST_PLACE_WINDOW) &&
           tier->alphabet.span <= HR_LONGEST_SPAN;
}

static bool tier_is_sound(const hr_filter *filter, const hr_tier *tier, size_t terminals)
{
    return tier->first < tier->end && tier->end <= terminals && tier->reach <= HR_MOST_REACH &&
           between(tier->anchor_length, 1, HR_WIDEST_WINDOW + HR_LONGEST_STRIDE - 1) &&
           table_fits(&filter->buckets, tier->first_bucket, tier->bucket_bits) &&
           sieve_is_sound(filter, tier);
}

/* A bucket is followed only if it holds a tag, and must then name an anchor. */
static bool buckets_are_sound(const hr_filter *filter)
{
    uint32_t tag_bits = filter->shape.tag_bits;
    if (!between(tag_bits, 1, 31) || filter->anchors.count > HAYRAKE_MAX_PATTERNS)
        return false;
    uint32_t tag_mask = (1u << tag_bits) - 1;
    for (size_t i = 0; i < HR_COUNT_OF(filter->shape.tags); i++)
        if (!between(filter->shape.tags[i], 1, tag_mask))
            return false;
    const uint32_t *buckets = filter->buckets.at;
    uint32_t anchors = (uint32_t)filter->anchors.count;
    uint32_t faults = 0;
    for (size_t i = 0; i < filter->buckets.count; i++)
        faults |= ((buckets[i] & tag_mask) != 0) & (buckets[i] >> tag_bits >= anchors);
    return !faults;
}

static bool anchors_are_sound(const hayrake_matcher *matcher)
{
    const hr_anchor *anchors = matcher->filter.anchors.at;
    size_t count = matcher->filter.anchors.count;
    const hr_automaton *automaton = &matcher->automaton;
    size_t key_bytes = hr_keys(matcher)->bytes.count - HR_STRING_PADDING;
    uint32_t faults = count == 0 || anchors[count - 1].has_next;
    for (size_t i = 0; i < count; i++) {
        hr_anchor anchor = anchors[i];
        if (HR_UNLIKELY(anchor.terminal == 0 || anchor.terminal >= automaton->terminals.count))
            return false;
        uint32_t length = automaton->terminals.at[anchor.terminal].length;
        faults |= length != hr_key_length_of(&anchor, automaton->terminals.at);
        faults |= (anchor.last >= length) | ((uint64_t)anchor.key + length > key_bytes);
        faults |= anchor.has_next > 1;
    }
    return !faults;
}

static bool marks_are_sound(const hr_filter_shape *shape)
{
    const hr_marks *marks = &shape->marks;
    if (marks->count > HR_MOST_MARK_SETS || (marks->count > 0 && shape->pace == 0))
        return false;
    for (uint32_t i = 0; i < marks->count; i++)
        if (!between(marks->sets[i].farthest, marks->sets[i].nearest, HR_MOST_REACH) ||
            (marks->sets[i].has_unmarked && !nibbles_are_sound(&marks->unmarked)))
            return false;
    return true;
}

bool hr_filter_is_sound(const hayrake_matcher *matcher)
{
    const hr_filter *filter = &matcher->filter;
    if (filter->shape.tier_count > HR_MOST_TIERS || !marks_are_sound(&filter->shape))
        return false;
    for (uint32_t i = 0; i < filter->shape.tier_count; i++)
        if (!tier_is_sound(filter, &filter->shape.tiers[i], matcher->automaton.terminals.count))
            return false;
    return filter->shape.tier_count == 0 ||
           (buckets_are_sound(filter) && anchors_are_sound(matcher));
}
