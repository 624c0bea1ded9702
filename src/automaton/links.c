/* The failure link of a state leads to its longest proper suffix in the trie (Aho and Corasick,
 * 1975). That is one step, by the state's label, from the link of its parent: with `she` and `he`,
 * the link of sh is h, and so that of she is he.
 *
 * The step looks only at shallower states, so the links are made a level at a time, those of slots
 * and of tails alike, and all shallower ones are then final. Links lead to scattered states, and
 * one step at a time would wait for memory at each. So a batch of states take each step back
 * together, with no branch on what they load. */
#include "automaton/stages.h"

enum {
    /* States linked together: enough to overlap their cache misses, few enough for the stack. */
    BATCH = 256,
    /* The run lists the outputs of a state by following its failure path. Past this cost it does
     * better with `nesting`, which takes 16 bytes a state. A link costs 1. */
    MOST_LISTING_COST = 72,
    OUTPUT_COST = 3
};

/* Steps that are to be taken together. */
typedef struct {
    hr_state states[BATCH]; /* from which; afterwards, where each has led */
    uint8_t bytes[BATCH];
} steps;

/* Some of a batch, by their indices. */
typedef struct {
    uint16_t at[BATCH];
    size_t count;
} picks;

HR_INLINE void pick_if(picks *list, size_t index, bool wanted)
{
    list->at[list->count] = (uint16_t)index;
    list->count += wanted;
}

/* Tries the children of the `open` slots. Those that have none are added to `failed`, and those
 * that are heads or no slots to `in_tails`. */
static void try_slots(const hr_automaton *automaton, steps *batch, const picks *open, picks *failed,
                      picks *in_tails)
{
    const hr_unit *units = automaton->units.at;
    uint32_t slots = (uint32_t)automaton->units.count;
    hr_state tried[BATCH];
    picks plain;
    size_t plain_count = 0;
    size_t tail_count = 0;
    for (size_t i = 0; i < open->count; i++) {
        uint16_t own = open->at[i];
        hr_state state = batch->states[own];
        hr_state slot = state < slots ? state : HR_ROOT;
        bool is_plain = (state < slots) & !hr_is_head(units[slot]);
        hr_state child = (hr_base(units, slot) + batch->bytes[own]) & -(uint32_t)is_plain;
        __builtin_prefetch(&units[child]);
        tried[plain_count] = child;
        plain.at[plain_count] = in_tails->at[tail_count] = own;
        plain_count += is_plain;
        tail_count += !is_plain;
    }
    in_tails->count = tail_count;
    size_t failed_count = 0;
    for (size_t i = 0; i < plain_count; i++) {
        uint16_t own = plain.at[i];
        hr_state state = batch->states[own];
        uint32_t found = hr_label(units[tried[i]]) == batch->bytes[own];
        batch->states[own] = state ^ ((state ^ tried[i]) & -found);
        failed->at[failed_count] = own;
        failed_count += !found & (state != HR_ROOT);
    }
    failed->count = failed_count;
}

/* The place of the child that a head, or a state of a tail, may have. */
HR_INLINE uint32_t next_place(const hr_automaton *automaton, hr_state state)
{
    bool is_slot = hr_is_slot(automaton, state);
    uint32_t first =
        hr_first_segment(automaton->units.at[is_slot ? state : HR_ROOT]) * HR_SEGMENT_PLACES;
    return is_slot ? first : hr_place_of(automaton, state);
}

/* The same for heads and states of tails. Each pass fetches what the next one reads. */
static void try_tails(const hr_automaton *automaton, steps *batch, picks *open, picks *failed)
{
    const hr_segment *segments[BATCH];
    for (size_t i = 0; i < open->count; i++) {
        segments[i] =
            &automaton->segments
                 .at[next_place(automaton, batch->states[open->at[i]]) / HR_SEGMENT_PLACES];
        __builtin_prefetch(segments[i]);
    }
    size_t count = 0;
    for (size_t i = 0; i < open->count; i++) {
        uint16_t own = open->at[i];
        const hr_segment *segment = segments[i];
        bool fails = hr_is_slot(automaton, batch->states[own]) &
                     (segment->first_nibble != batch->bytes[own] % 16);
        pick_if(failed, own, fails);
        open->at[count] = own;
        segments[count] = segment;
        count += !fails;
    }
    const hr_terminal *terminals = automaton->terminals.at;
    for (size_t i = 0; i < count; i++)
        __builtin_prefetch(&terminals[segments[i]->terminal]);
    for (size_t i = 0; i < count; i++)
        __builtin_prefetch(
            &automaton->keys.offsets.at[terminals[segments[i]->terminal].pattern + 1]);
    for (size_t i = 0; i < count; i++)
        __builtin_prefetch(
            hr_label_at(automaton, next_place(automaton, batch->states[open->at[i]])));
    for (size_t i = 0; i < count; i++) {
        uint16_t own = open->at[i];
        hr_state child = hr_child_in_tail(automaton, batch->states[own], batch->bytes[own]);
        batch->states[own] = child != HR_ROOT ? child : batch->states[own];
        pick_if(failed, own, child == HR_ROOT);
    }
}

/* hr_step for each of the first `count`. */
static void take_steps(const hr_automaton *automaton, steps *batch, size_t count)
{
    picks lists[2];
    picks in_tails;
    picks *open = &lists[0];
    for (open->count = 0; open->count < count; open->count++)
        open->at[open->count] = (uint16_t)open->count;
    for (size_t turn = 1; open->count > 0; turn++) {
        for (size_t i = 0; i < open->count; i++)
            __builtin_prefetch(
                &automaton->units.at[HR_MIN(batch->states[open->at[i]], automaton->units.count)]);
        picks *failed = &lists[turn % 2];
        try_slots(automaton, batch, open, failed, &in_tails);
        if (in_tails.count > 0)
            try_tails(automaton, batch, &in_tails, failed);
        for (size_t i = 0; i < failed->count; i++)
            batch->states[failed->at[i]] = hr_failure(automaton, batch->states[failed->at[i]]);
        open = failed;
    }
}

typedef struct {
    hr_automaton *automaton;
    const hayrake_allocator *allocator;
    /* For each state, the cost of listing the outputs behind it; made when the first has any. */
    hr_bytes costs;
    uint32_t most_cost;
    size_t deep_links; /* in use */
    /* The first slots of the depths from 1 on, for a count without branches. */
    int32_t shallow_levels[HR_LONGEST_SHORT_SUFFIX + 1];
} linker;

/* Notes that the link of `state` has an output. */
static bool inherit_output(linker *own, hr_state state, hr_state link)
{
    hr_automaton *automaton = own->automaton;
    if (!own->costs.at && !HR_NEW_ZEROED(own->allocator, &own->costs, hr_state_limit(automaton)))
        return false;
    uint32_t cost = own->costs.at[link] + (hr_state_terminal(automaton, link) ? OUTPUT_COST : 1u);
    own->costs.at[state] = (uint8_t)HR_MIN(cost, (uint32_t)UINT8_MAX);
    own->most_cost = HR_MAX(own->most_cost, cost);
    if (!hr_is_slot(automaton, state))
        hr_set_bit(automaton->tail_outputs.at, hr_place_of(automaton, state));
    else
        automaton->units.at[state] |= automaton->units.at[state] & HR_ACCEPTS ? 0 : HR_HAS_OUTPUT;
    return true;
}

/* Links the slots [first, end) of a level below the first. */
static bool link_slots(linker *own, hr_state first, hr_state end)
{
    hr_automaton *automaton = own->automaton;
    uint32_t *failure = automaton->failure.at;
    hr_state slots[BATCH];
    steps batch;
    size_t count = 0;
    for (hr_state slot = first; slot < end; slot++) {
        slots[count] = slot;
        batch.states[count] = failure[failure[slot]]; /* that still holds its parent */
        batch.bytes[count] = hr_label(automaton->units.at[slot]);
        count += !hr_is_vacant(automaton->units.at, slot);
    }
    take_steps(automaton, &batch, count);
    for (size_t i = 0; i < count; i++) {
        hr_state link = failure[slots[i]] = batch.states[i];
        assert(hr_depth(automaton, link) < hr_depth(automaton, slots[i]));
        if (hr_state_has_output(automaton, link) && !inherit_output(own, slots[i], link))
            return false;
    }
    return true;
}

/* The depth of `state`, or any number past HR_LONGEST_SHORT_SUFFIX if it is deeper than that. */
HR_INLINE uint32_t shallow_depth(const linker *own, hr_state state)
{
    if (!hr_is_slot(own->automaton, state))
        return hr_depth(own->automaton, state);
    uint32_t depth = 0;
    for (size_t i = 0; i < HR_COUNT_OF(own->shallow_levels); i++)
        depth += own->shallow_levels[i] <= (int32_t)(state ^ 0x80000000u);
    return depth;
}

/* Gives the segment of the key's next place room for whole links, and fills in those before. */
static bool deepen(linker *own, const hr_descent *key)
{
    hr_automaton *automaton = own->automaton;
    uint32_t before = key->place % HR_SEGMENT_PLACES;
    size_t first = own->deep_links;
    own->deep_links += HR_MIN(before + key->remaining, (uint32_t)HR_SEGMENT_PLACES);
    if (own->deep_links > automaton->deep_links.count &&
        !HR_RESIZE(own->allocator, &automaton->deep_links, own->deep_links + own->deep_links / 2))
        return false;
    for (uint32_t i = 0; i < before; i++)
        automaton->deep_links.at[first + i] =
            hr_failure(automaton, hr_state_at(automaton, key->place - before + i));
    hr_segment *segment = &automaton->segments.at[key->place / HR_SEGMENT_PLACES];
    segment->is_deep = true;
    segment->suffixes = (uint32_t)first;
    return true;
}

HR_INLINE bool set_tail_link(linker *own, const hr_descent *key, hr_state link)
{
    hr_automaton *automaton = own->automaton;
    hr_segment *segment = &automaton->segments.at[key->place / HR_SEGMENT_PLACES];
    uint32_t within = key->place % HR_SEGMENT_PLACES;
    uint32_t depth = shallow_depth(own, link);
    if (HR_UNLIKELY(depth > HR_LONGEST_SHORT_SUFFIX && !segment->is_deep) && !deepen(own, key))
        return false;
    if (segment->is_deep)
        automaton->deep_links.at[segment->suffixes + within] = link;
    else
        segment->suffixes |= depth << 4 * within;
    hr_state state = hr_state_at(automaton, key->place);
    assert(hr_failure(automaton, state) == link);
    return depth < HR_MIN(automaton->shape.shortest, HR_LONGEST_SHORT_SUFFIX + 1u) ||
           !hr_state_has_output(automaton, link) || inherit_output(own, state, link);
}

/* Links the next state of `count` tails, and moves those that go on to `kept`, which may be
 * `tails`. Returns the end of those, or NULL when memory runs out. */
static hr_descent *link_tails(linker *own, hr_descent *tails, size_t count, hr_descent *kept)
{
    steps batch;
    for (size_t i = 0; i < count; i++) {
        batch.states[i] = tails[i].state;
        batch.bytes[i] = (uint8_t)tails[i].bytes;
        __builtin_prefetch(&own->automaton->segments.at[tails[i].place / HR_SEGMENT_PLACES], 1);
    }
    take_steps(own->automaton, &batch, count);
    for (size_t i = 0; i < count; i++) {
        hr_descent key = tails[i];
        if (!set_tail_link(own, &key, batch.states[i]))
            return NULL;
        key.state = batch.states[i];
        key.bytes >>= 8;
        key.place++;
        *kept = key;
        kept->remaining--;
        kept += key.remaining > 1;
    }
    return kept;
}

static bool link_levels(linker *own, hr_descents *tails)
{
    hr_automaton *automaton = own->automaton;
    const uint32_t *levels = automaton->levels.at;
    hr_descent *begun = tails->at;   /* the tails before this one are being linked */
    hr_descent *waiting = tails->at; /* those from this one on begin deeper */
    for (uint32_t depth = 2; depth <= automaton->shape.longest; depth++) {
        bool has_slots = depth <= hr_deepest_slot(automaton);
        hr_state end = has_slots ? levels[depth + 1] : (hr_state)automaton->units.count;
        hr_state first = has_slots ? levels[depth] : end;
        for (; waiting < tails->at + tails->count && waiting->state < first; waiting++) {
            *begun = *waiting;
            begun->state = automaton->failure.at[begun->state];
            begun++;
        }
        for (uint32_t count; first < end; first += count)
            if (!link_slots(own, first, first + (count = HR_MIN(end - first, (uint32_t)BATCH))))
                return false;

        size_t active = (size_t)(begun - tails->at);
        if ((depth - 1) % sizeof begun->bytes == 0)
            hr_read_next_bytes(tails->at, active, &automaton->keys);
        begun = tails->at;
        for (size_t done = 0; done < active; done += BATCH)
            if (!(begun = link_tails(own, tails->at + done, HR_MIN(active - done, (size_t)BATCH),
                                     begun)))
                return false;
    }
    assert(begun == tails->at);
    return true;
}

bool hr_link_states(hr_automaton *automaton, hr_descents *tails, const hayrake_allocator *allocator,
                    bool *has_long_lists)
{
    /* The parent of a state at depth 1 is the root, which is its failure link too. */
    linker own = {.automaton = automaton, .allocator = allocator};
    for (uint32_t i = 0; i < HR_COUNT_OF(own.shallow_levels); i++)
        own.shallow_levels[i] =
            (int32_t)(automaton->levels.at[HR_MIN(i, hr_deepest_slot(automaton)) + 1] ^
                      0x80000000u);
    bool linked =
        link_levels(&own, tails) &&
        (own.deep_links == 0 || HR_RESIZE(allocator, &automaton->deep_links, own.deep_links));
    hr_free_array(allocator, &own.costs);
    *has_long_lists = own.most_cost > MOST_LISTING_COST;
    return linked;
}

bool hr_pack_links(hr_automaton *automaton, const hayrake_allocator *allocator)
{
    size_t slots = automaton->units.count;
    if (!HR_RESIZE(allocator, &automaton->units, slots))
        return false;
    if (hr_state_limit(automaton) > HR_FAILURE_MASK)
        return HR_RESIZE(allocator, &automaton->failure, slots);
    hr_unit *units = automaton->units.at;
    hr_terminal *terminals = automaton->terminals.at;
    for (size_t slot = 0; slot < slots; slot++) {
        hr_unit accepts = -(units[slot] / HR_ACCEPTS & 1);
        terminals[hr_unit_terminal(units[slot] & accepts)].failure = automaton->failure.at[slot];
        units[slot] |= (hr_unit)automaton->failure.at[slot] << HR_FAILURE_SHIFT & ~accepts;
    }
    terminals[0].failure = HR_ROOT;
    hr_free_array(allocator, &automaton->failure);
    return true;
}
