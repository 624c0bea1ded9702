/* The failure link of a state leads to its longest proper suffix in the trie (Aho and Corasick,
 * 1975). That is one step, by the state's label, from the link of its parent: with `she` and `he`,
 * the link of sh is h, and so that of she is he.
 *
 * The step looks only at shallower states, so the slots are linked a level at a time, and all the
 * links above that level are then final. A tail need not wait for its own level: it goes on for as
 * long as its links lead into the final part, which for most keys is to the end.
 *
 * Links lead to scattered states, and one step at a time would wait for memory at each. So a batch
 * of states take each step back together, with no branch on what they load. */
#include "automaton/bounds.h"

enum {
    /* States linked together: enough to overlap their cache misses, few enough for the stack. */
    BATCH = 256,
    PREFETCH_DISTANCE = 8,
    /* The run lists the outputs of a state by following its failure path. Past this cost it does
     * better with `nesting`, which takes 20 bytes a state. A link costs 1. */
    MOST_LISTING_COST = 72,
    OUTPUT_COST = 3
};

/* Steps that are to be taken together. */
typedef struct {
    hr_state states[BATCH]; /* from which; afterwards, where each has led */
    uint8_t bytes[BATCH];
    hr_state parents[BATCH]; /* afterwards, the last state that each has tried */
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

/* Tries the children of the `open` states, which are slots. Those that have none become `failed`.
 */
static void try_slots(const hr_automaton *automaton, steps *batch, const picks *open, picks *failed)
{
    const hr_unit *units = automaton->units.at;
    hr_state tried[BATCH];
    for (size_t i = 0; i < open->count; i++) {
        hr_state slot = batch->states[open->at[i]];
        uint32_t is_head = -(uint32_t)hr_is_head(units[slot]);
        tried[i] = (hr_base(units, slot) + batch->bytes[open->at[i]]) & ~is_head;
        __builtin_prefetch(&units[tried[i]]);
        __builtin_prefetch(&automaton->failure.at[slot]);
    }
    size_t count = 0;
    for (size_t i = 0; i < open->count; i++) {
        uint16_t own = open->at[i];
        hr_state slot = batch->states[own];
        hr_unit unit = units[slot];
        uint32_t is_head = -(uint32_t)hr_is_head(unit);
        uint8_t label =
            hr_label((units[tried[i]] & ~is_head) | (unit >> HR_FAILURE_SHIFT & is_head));
        hr_state child =
            tried[i] |
            (hr_state_at(automaton, hr_first_segment(unit) * HR_SEGMENT_PLACES) & is_head);
        uint32_t found = -(uint32_t)(label == batch->bytes[own]);
        batch->states[own] = (child & found) | (automaton->failure.at[slot] & ~found);
        batch->parents[own] = slot;
        failed->at[count] = own;
        count += !found & (slot != HR_ROOT);
    }
    failed->count = count;
}

/* The same for states of tails, adding to `failed`. Each pass fetches what the next one reads. */
static void try_tails(const hr_automaton *automaton, steps *batch, const picks *open, picks *failed)
{
    uint32_t places[BATCH];
    for (size_t i = 0; i < open->count; i++) {
        places[i] = hr_place_of(automaton, batch->states[open->at[i]]);
        __builtin_prefetch(hr_tail_key(automaton, places[i]));
    }
    for (size_t i = 0; i < open->count; i++)
        __builtin_prefetch(
            &automaton->keys.offsets.at[hr_tail_key(automaton, places[i])->pattern + 1]);
    for (size_t i = 0; i < open->count; i++)
        __builtin_prefetch(hr_label_at(automaton, places[i]));
    size_t first_failed = failed->count;
    for (size_t i = 0; i < open->count; i++) {
        uint16_t own = open->at[i];
        bool found = (int)(hr_tail_key(automaton, places[i])->last_place > places[i]) &
                     (hr_label_at(automaton, places[i])[1] == batch->bytes[own]);
        batch->parents[own] = batch->states[own];
        batch->states[own] += found;
        pick_if(failed, own, !found);
    }
    for (size_t i = first_failed; i < failed->count; i++)
        batch->states[failed->at[i]] = hr_failure_in_tail(automaton, batch->states[failed->at[i]]);
}

/* hr_step for each of the first `count`. */
static void take_steps(const hr_automaton *automaton, steps *batch, size_t count)
{
    picks open;
    for (size_t i = 0; i < count; i++)
        open.at[i] = (uint16_t)i;
    for (open.count = count; open.count > 0;) {
        picks in_slots;
        picks in_tails;
        size_t slots = 0;
        for (size_t i = 0; i < open.count; i++) {
            hr_state state = batch->states[open.at[i]];
            bool is_slot = hr_is_slot(automaton, state);
            __builtin_prefetch(&automaton->units.at[is_slot ? state : HR_ROOT]);
            in_slots.at[slots] = in_tails.at[i - slots] = open.at[i];
            slots += is_slot;
        }
        in_slots.count = slots;
        in_tails.count = open.count - slots;
        try_slots(automaton, batch, &in_slots, &open);
        try_tails(automaton, batch, &in_tails, &open);
    }
}

typedef struct {
    hr_automaton *automaton;
    const hayrake_allocator *allocator;
    /* For each state, the cost of listing the outputs behind it; made when the first has any. */
    hr_bytes costs;
    uint32_t most_cost;
    hr_first_windows first_windows;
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

/* Gives the segment of the key's next place room for whole links, and moves its bounds there. */
static bool deepen(linker *own, const hr_tail *key)
{
    hr_automaton *automaton = own->automaton;
    uint32_t before = key->place % HR_SEGMENT_PLACES;
    size_t first = own->deep_links;
    own->deep_links += HR_MIN(before + key->remaining, (uint32_t)HR_SEGMENT_PLACES);
    if (own->deep_links > automaton->deep_links.count &&
        !HR_RESIZE(own->allocator, &automaton->deep_links, own->deep_links + own->deep_links / 2))
        return false;
    hr_segment *segment = &automaton->segments.at[key->place / HR_SEGMENT_PLACES];
    for (uint32_t i = 0; i < before; i++)
        automaton->deep_links.at[first + i] = HR_BOUND_ONLY + (segment->suffixes >> 4 * i & 15);
    segment->is_deep = true;
    segment->suffixes = (uint32_t)first;
    return true;
}

/* Gives the tail's next state its link, and moves on from it. */
HR_INLINE bool link_place(linker *own, hr_tail *tail, hr_state link, hr_state its_parent)
{
    hr_automaton *automaton = own->automaton;
    hr_segment *segment = &automaton->segments.at[tail->place / HR_SEGMENT_PLACES];
    uint32_t within = tail->place % HR_SEGMENT_PLACES;
    uint32_t depth = shallow_depth(own, its_parent) + (link != HR_ROOT);
    if (HR_UNLIKELY(depth > HR_LONGEST_SHORT_SUFFIX || segment->is_deep)) {
        if (!segment->is_deep && !deepen(own, tail))
            return false;
        automaton->deep_links.at[segment->suffixes + within] = link;
        depth = hr_depth(automaton, link);
    } else {
        segment->suffixes |= depth << 4 * within;
    }
    hr_state state = hr_state_at(automaton, tail->place);
    assert(hr_failure(automaton, state) == link);
    *tail = (hr_tail){tail->offset + 1, tail->place + 1, tail->remaining - 1, link, depth};
    return depth < automaton->shape.shortest || !hr_state_has_output(automaton, link) ||
           inherit_output(own, state, link);
}

HR_INLINE void pass_short_suffixes(linker *own, hr_tail *tail)
{
    if (tail->link_depth < own->first_windows.window)
        hr_bound_suffixes(own->automaton, &own->first_windows, tail);
}

HR_INLINE void prefetch_tail(const hr_automaton *automaton, const hr_tail *tail)
{
    __builtin_prefetch(automaton->keys.bytes.at + tail->offset);
    __builtin_prefetch(automaton->keys.bytes.at + tail->offset + tail->remaining);
    __builtin_prefetch(&automaton->segments.at[tail->place / HR_SEGMENT_PLACES]);
}

/* Whether the tail's next link will be less deep than `level`, and so be a final state. */
HR_INLINE bool may_go_on(const hr_tail *tail, uint32_t level)
{
    return tail->link_depth + 1 < level;
}

/* Links the first `*count` tails as far as the states above `level` allow, and keeps the others. */
static bool link_tails(linker *own, hr_tail *tails, size_t *count, uint32_t level)
{
    const hr_automaton *automaton = own->automaton;
    hr_tail lanes[BATCH];
    steps batch;
    size_t kept = 0;
    for (size_t next = 0, busy = 0; next < *count || busy > 0;) {
        for (; next < *count && busy < BATCH; next++) {
            hr_tail tail = lanes[busy] = tails[next];
            tails[kept] = tail;
            busy += may_go_on(&tail, level);
            kept += !may_go_on(&tail, level);
            prefetch_tail(automaton, &tail);
        }
        for (size_t i = 0; i < busy; i++) {
            batch.states[i] = lanes[i].link;
            batch.bytes[i] = automaton->keys.bytes.at[lanes[i].offset];
        }
        take_steps(automaton, &batch, busy);
        for (size_t i = 0; i < busy; i++)
            if (!link_place(own, &lanes[i], batch.states[i], batch.parents[i]))
                return false;
        size_t staying = 0;
        for (size_t i = 0; i < busy; i++) {
            pass_short_suffixes(own, &lanes[i]);
            hr_tail tail = lanes[i];
            bool goes_on = may_go_on(&tail, level);
            lanes[staying] = tails[kept] = tail;
            staying += (tail.remaining > 0) & goes_on;
            kept += (tail.remaining > 0) & !goes_on;
        }
        busy = staying;
    }
    *count = kept;
    return true;
}

static bool link_levels(linker *own, hr_tails *tails)
{
    const hr_automaton *automaton = own->automaton;
    const uint32_t *levels = automaton->levels.at;
    size_t begun = 0;   /* the tails before this one are being linked */
    size_t waiting = 0; /* those from this one on have their heads no higher than this level */
    for (uint32_t level = 2;
         level <= hr_deepest_slot(automaton) || begun > 0 || waiting < tails->count; level++) {
        bool has_slots = level <= hr_deepest_slot(automaton);
        hr_state end = has_slots ? levels[level + 1] : (hr_state)automaton->units.count;
        hr_state first = has_slots ? levels[level] : end;
        for (; waiting < tails->count && tails->at[waiting].link < first; waiting++) {
            prefetch_tail(automaton,
                          &tails->at[HR_MIN(waiting + PREFETCH_DISTANCE, tails->count - 1)]);
            hr_tail tail = tails->at[waiting];
            tail.link = automaton->failure.at[tail.link];
            tail.link_depth = hr_depth(automaton, tail.link);
            pass_short_suffixes(own, &tail);
            tails->at[begun] = tail;
            begun += tail.remaining > 0;
        }
        for (uint32_t count; first < end; first += count)
            if (!link_slots(own, first, first + (count = HR_MIN(end - first, (uint32_t)BATCH))))
                return false;
        if (!link_tails(own, tails->at, &begun, level))
            return false;
    }
    return true;
}

bool hr_link_states(hr_automaton *automaton, hr_tails *tails, const hayrake_allocator *allocator,
                    bool *has_long_lists)
{
    /* The parent of a state at depth 1 is the root, which is its failure link too. */
    linker own = {.automaton = automaton, .allocator = allocator};
    for (uint32_t i = 0; i < HR_COUNT_OF(own.shallow_levels); i++)
        own.shallow_levels[i] =
            (int32_t)(automaton->levels.at[HR_MIN(i, hr_deepest_slot(automaton)) + 1] ^
                      0x80000000u);
    bool linked =
        hr_note_first_windows(&own.first_windows, automaton, tails, allocator) &&
        link_levels(&own, tails) &&
        (own.deep_links == 0 || HR_RESIZE(allocator, &automaton->deep_links, own.deep_links));
    hr_free_array(allocator, &own.costs);
    hr_free_array(allocator, &own.first_windows.cells);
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
        hr_unit field = (hr_unit)HR_FAILURE_MASK << HR_FAILURE_SHIFT & ~accepts;
        units[slot] = (units[slot] & ~field) |
                      ((hr_unit)automaton->failure.at[slot] << HR_FAILURE_SHIFT & field);
    }
    terminals[0].failure = HR_ROOT;
    hr_free_array(allocator, &automaton->failure);
    return true;
}
