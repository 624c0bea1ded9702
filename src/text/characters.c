#include "text/characters.h"

bool hr_counter_init(hr_character_counter *counter, const hayrake_allocator *allocator,
                     size_t longest_match)
{
    size_t count = (size_t)1 << hr_ceil_log2(longest_match / HR_MILESTONE_SPACING + 2);
    return HR_NEW(allocator, &counter->milestones, count);
}

void hr_counter_advance(hr_character_counter *counter, const hr_original *text, uint64_t offset)
{
    if (offset <= counter->offset)
        return;
    offset = hr_character_start(text, offset);
    counter->characters += hr_characters_between(text, counter->offset, offset);
    counter->offset = offset;
}

static uint64_t place_of(const hr_original *text, uint64_t milestone)
{
    return hr_character_start(text, milestone * HR_MILESTONE_SPACING);
}

/* The characters before `end`, modulo 2^32. A milestone lies between the counter and `end`. */
static uint32_t count_far(hr_character_counter *counter, const hr_original *text, uint64_t end)
{
    uint32_t *ring = counter->milestones.at;
    size_t mask = counter->milestones.count - 1;
    uint64_t first = counter->offset / HR_MILESTONE_SPACING + 1;
    uint64_t last = end / HR_MILESTONE_SPACING;
    if (counter->next_milestone <= first) {
        uint64_t ahead = hr_characters_between(text, counter->offset, place_of(text, first));
        ring[first & mask] = (uint32_t)(counter->characters + ahead);
        counter->next_milestone = first + 1;
    }
    for (uint64_t next; (next = counter->next_milestone) <= last; counter->next_milestone++) {
        uint64_t step = hr_characters_between(text, place_of(text, next - 1), place_of(text, next));
        ring[next & mask] = ring[(next - 1) & mask] + (uint32_t)step;
    }
    return ring[last & mask] + (uint32_t)hr_characters_between(text, place_of(text, last), end);
}

hayrake_match hr_in_characters(hr_character_counter *counter, const hr_original *text,
                               hayrake_match match)
{
    hr_counter_advance(counter, text, match.start);
    uint64_t end = hr_character_end(text, match.start + match.length);
    uint32_t length = end - counter->offset > HR_MILESTONE_SPACING
                          ? count_far(counter, text, end) - (uint32_t)counter->characters
                          : (uint32_t)hr_characters_between(text, counter->offset, end);
    return (hayrake_match){counter->characters, length, match.pattern};
}
