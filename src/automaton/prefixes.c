/* Numbers the terminals, links each to its longest prefix, and decides where each tail begins. In
 * sorted order all of that follows from how much each key shares with its two neighbours. */
#include "automaton/stages.h"

enum {
    /* A shorter tail saves too little to pay for the slower steps. */
    LEAST_TAIL = 3,
    /* Shallow states are the most visited, and slots are faster. To keep them out of its tails,
     * down to this depth at most, a set may spend this many slots and one more for every few keys.
     */
    DEEPEST_SPARE_SLOT = 9,
    SPARE_SLOTS = 1024,
    KEYS_PER_SPARE_SLOT = 3,
    SAMPLED_KEYS = 512,
    PREFETCH_DISTANCE = 16
};

/* Sets next[length] to the first terminal of each length. */
static void count_lengths(const hr_automaton *automaton, uint32_t *next)
{
    for (uint32_t id = 0; id < hr_string_count(&automaton->keys); id++)
        next[hr_string_length(&automaton->keys, id)]++;
    for (uint32_t length = 1, first = 1; length <= automaton->shape.longest; length++) {
        uint32_t count = next[length];
        next[length] = first;
        first += count;
    }
}

/* Writes the terminal `own` for a key, given that of the key before it. */
static void add_terminal(hr_automaton *automaton, uint32_t own, uint32_t before, hr_sorted_key key,
                         uint32_t length)
{
    hr_terminal *terminals = automaton->terminals.at;
    uint32_t prefix = before;
    while (terminals[prefix].length > key.shared)
        prefix = terminals[prefix].prefix;
    assert(prefix < own);
    uint32_t chain = HR_MIN(terminals[prefix].chain + 1u, (uint32_t)HR_LONG_CHAIN);
    terminals[own] = (hr_terminal){.length = length,
                                   .pattern = key.id,
                                   .prefix = prefix & HR_TERMINAL_MASK,
                                   .chain = chain & HR_LONG_CHAIN};
    automaton->shape.longest_chain = HR_MAX(automaton->shape.longest_chain, chain);
    automaton->shape.has_equal_keys |= key.shared == length;
}

static uint32_t segments_for(uint32_t places)
{
    return (places + HR_SEGMENT_PLACES - 1) / HR_SEGMENT_PLACES;
}

/* The greatest depth to which the set can afford to push its heads down. */
static uint32_t choose_least_head(const hr_strings *keys, const hr_sorted_key *sorted)
{
    uint32_t count = hr_string_count(keys);
    uint32_t step = count / SAMPLED_KEYS + 1;
    uint64_t spared[DEEPEST_SPARE_SLOT + 1] = {0}; /* slots at each depth that tails would spare */
    for (uint32_t i = 0; i < count; i += step) {
        uint32_t head = HR_MAX(sorted[i].shared, sorted[i + 1].shared) + 1;
        uint32_t length = hr_string_length(keys, sorted[i].id);
        for (uint32_t depth = head + 1;
             head + LEAST_TAIL <= length && depth <= HR_MIN(length, (uint32_t)DEEPEST_SPARE_SLOT);
             depth++)
            spared[depth] += step;
    }
    uint32_t depth = 1;
    for (uint64_t spent = 0; depth < DEEPEST_SPARE_SLOT; depth++)
        if ((spent += spared[depth + 1]) > SPARE_SLOTS + count / KEYS_PER_SPARE_SLOT)
            break;
    return depth;
}

/* Returns how many segments the tails take. */
static size_t list_descents(hr_automaton *automaton, const hr_sorted_key *sorted, uint32_t *next,
                            hr_descents *descents, size_t *slots)
{
    const hr_strings *keys = &automaton->keys;
    uint32_t count = hr_string_count(keys);
    uint32_t least_head = automaton->shape.least_head = choose_least_head(keys, sorted);
    uint32_t segments = 0;
    descents->count = 0;
    *slots = automaton->shape.states = 1;
    for (uint32_t i = 0, terminal = 0, shared = 0; i < count; i++) {
        if (i + PREFETCH_DISTANCE < count)
            __builtin_prefetch(&keys->offsets.at[sorted[i + PREFETCH_DISTANCE].id]);
        uint32_t length = hr_string_length(keys, sorted[i].id);
        uint32_t before = terminal;
        add_terminal(automaton, terminal = next[length]++, before, sorted[i], length);
        shared = sorted[i].shared < length ? sorted[i].shared : shared;
        if (sorted[i + 1].shared == length && hr_string_length(keys, sorted[i + 1].id) == length)
            continue; /* the last of equal keys stands for them all */

        uint32_t head = HR_MAX(HR_MAX(shared, sorted[i + 1].shared) + 1, least_head);
        bool has_tail = head + LEAST_TAIL <= length && segments <= HR_OFFSET_MASK;
        hr_descent own = {.offset = keys->offsets.at[sorted[i].id],
                          .remaining = has_tail ? head : length,
                          .ending = has_tail ? HR_ENDS_IN_TAIL | segments : terminal};
        /* Until the segments exist, `state` remembers whose they are. */
        own.state = terminal;
        descents->at[descents->count++] = own;
        segments += has_tail ? segments_for(length - head) : 0;
        *slots += own.remaining - shared;
        automaton->shape.states += length - shared;
    }
    return segments;
}

static void fill_segments(hr_automaton *automaton, const hr_descents *descents)
{
    for (hr_descent *key = descents->at; key < descents->at + descents->count; key++) {
        uint32_t terminal = key->state;
        key->state = HR_ROOT;
        if (!(key->ending & HR_ENDS_IN_TAIL))
            continue;
        uint32_t first = key->ending & ~HR_ENDS_IN_TAIL;
        uint32_t places = automaton->terminals.at[terminal].length - key->remaining;
        uint32_t last = first * HR_SEGMENT_PLACES + places - 1;
        for (uint32_t i = 0; i < segments_for(places); i++)
            automaton->segments.at[first + i] =
                (hr_segment){.terminal = terminal & HR_TERMINAL_MASK};
        automaton->terminals.at[terminal].last_place = last;
        hr_set_bit(automaton->tail_outputs.at, last);
    }
}

bool hr_make_terminals(hr_automaton *automaton, const hr_sorted_key *sorted,
                       const hayrake_allocator *allocator, hr_descents *descents, size_t *slots)
{
    size_t count = hr_string_count(&automaton->keys);
    hr_numbers next = {0};
    if (!HR_NEW(allocator, descents, count) ||
        !HR_NEW(allocator, &automaton->terminals, count + 1) ||
        !HR_NEW_ZEROED(allocator, &next, (size_t)automaton->shape.longest + 1))
        return false;
    automaton->terminals.at[0] = (hr_terminal){0};
    count_lengths(automaton, next.at);
    size_t segments = list_descents(automaton, sorted, next.at, descents, slots);
    hr_free_array(allocator, &next);
    if (segments > 0 && (!HR_NEW(allocator, &automaton->segments, segments) ||
                         !HR_NEW_ZEROED(allocator, &automaton->tail_outputs, segments)))
        return false;
    fill_segments(automaton, descents);
    return true;
}
