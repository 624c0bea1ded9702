/* Questions to the trie itself: open suffixes, children, prefixes and a tour of the states. */
#include "automaton/automaton.h"

/* The suffixes descend together, so that their cache misses overlap. */
size_t hr_open_suffix(const hr_automaton *automaton, const uint8_t *text, size_t length)
{
    const hr_unit *units = automaton->units.at;
    uint32_t starts[HR_LONGEST_SUFFIX];
    hr_state slots[HR_LONGEST_SUFFIX];
    for (uint32_t i = 0; i < length; i++) {
        starts[i] = i;
        slots[i] = HR_ROOT;
    }
    size_t longest = 0;
    for (size_t depth = 1, count = length; count > 0; depth++) {
        HR_COUNT_WORK(count);
        size_t kept = 0;
        for (size_t i = 0; i < count; i++) {
            uint32_t start = starts[i];
            uint8_t byte = text[start + depth - 1];
            hr_state slot = hr_base(units, slots[i]) + byte;
            bool found = hr_label(units[slot]) == byte;
            size_t left = length - start - depth;
            if (HR_UNLIKELY(found & (hr_is_head(units[slot]) | (left == 0)))) {
                if (length - start > longest &&
                    hr_descend(automaton, slot, text + start + depth, left) != HR_ROOT)
                    longest = length - start;
                continue;
            }
            starts[kept] = start;
            slots[kept] = slot;
            kept += found;
        }
        count = kept;
    }
    return longest;
}

/* The child of `parent` that follows `child` in byte order, or HR_ROOT. HR_ROOT gives the first. */
static hr_state next_child(const hr_automaton *automaton, hr_state parent, hr_state child)
{
    const hr_unit *units = automaton->units.at;
    if (hr_state_is_leaf(automaton, parent))
        return HR_ROOT;
    if (!hr_is_slot(automaton, parent))
        return child == HR_ROOT ? parent + 1 : HR_ROOT;
    if (hr_is_head(units[parent]))
        return child == HR_ROOT
                   ? hr_state_at(automaton, hr_first_segment(units[parent]) * HR_SEGMENT_PLACES)
                   : HR_ROOT;
    uint32_t base = hr_base(units, parent);
    for (uint32_t byte = child == HR_ROOT ? 0 : child - base + 1; byte < 256; byte++)
        if (hr_label(units[base + byte]) == byte)
            return base + byte;
    return HR_ROOT;
}

bool hr_list_edges(const hr_automaton *automaton, const hayrake_allocator *allocator,
                   hr_edges *edges)
{
    if (!HR_NEW(allocator, edges, automaton->shape.states))
        return false;
    size_t count = 0;
    edges->at[count++] = (hr_edge){HR_ROOT, HR_ROOT};
    for (size_t i = 0; i < count; i++) {
        hr_state parent = edges->at[i].child;
        for (hr_state child = HR_ROOT; (child = next_child(automaton, parent, child)) != HR_ROOT;)
            edges->at[count++] = (hr_edge){parent, child};
    }
    assert(count == edges->count);
    return true;
}

/* The terminals [*first, return value) are those that `state` spells. */
static uint32_t terminals_of(const hr_automaton *automaton, hr_state state, uint32_t *first)
{
    uint32_t last = hr_state_terminal(automaton, state);
    if (last == 0)
        return *first = 0;
    *first = hr_choose(automaton, HAYRAKE_LONGEST, last);
    return last + 1;
}

typedef struct {
    const hr_automaton *automaton;
    hayrake_on_pattern on_key;
    void *context;
} listener;

static hayrake_status report_state(const listener *to, hr_state state)
{
    uint32_t terminal;
    for (uint32_t end = terminals_of(to->automaton, state, &terminal); terminal < end; terminal++)
        if (to->on_key(to->automaton->terminals.at[terminal].pattern, to->context))
            return HAYRAKE_STOPPED;
    return HAYRAKE_OK;
}

static hayrake_status report_subtree(const listener *to, const hayrake_allocator *allocator,
                                     hr_state top)
{
    const hr_automaton *automaton = to->automaton;
    hr_numbers path = {0};
    if (!HR_NEW(allocator, &path, (size_t)automaton->shape.longest + 1))
        return HAYRAKE_ERROR_MEMORY;
    hayrake_status status;
    size_t depth = 0;
    hr_state state = top;
    do {
        path.at[depth] = state;
        status = report_state(to, state);
        state = next_child(automaton, state, HR_ROOT);
        for (; state == HR_ROOT && depth > 0; depth--)
            state = next_child(automaton, path.at[depth - 1], path.at[depth]);
        depth++;
    } while (state != HR_ROOT && status == HAYRAKE_OK);
    hr_free_array(allocator, &path);
    return status;
}

hayrake_status hr_lookup(const hr_automaton *automaton, const hayrake_allocator *allocator,
                         const uint8_t *key, size_t length, hayrake_relation relation,
                         hayrake_on_pattern on_key, void *context)
{
    listener to = {automaton, on_key, context};
    hr_state state = HR_ROOT;
    for (size_t at = 0; at < length; at++) {
        state = hr_state_child(automaton, state, key[at]);
        if (state == HR_ROOT)
            return HAYRAKE_OK;
        if (relation == HAYRAKE_PREFIXES && report_state(&to, state) != HAYRAKE_OK)
            return HAYRAKE_STOPPED;
    }
    if (relation == HAYRAKE_EXTENSIONS)
        return report_subtree(&to, allocator, state);
    return relation == HAYRAKE_EQUAL ? report_state(&to, state) : HAYRAKE_OK;
}

static hayrake_status tour(const hr_automaton *automaton, const hr_edges *edges, uint32_t *ids,
                           uint32_t id_limit, hayrake_on_state on_state, void *context)
{
    for (size_t i = 0; i < edges->count; i++) {
        hr_state own = edges->at[i].child;
        hayrake_state state = {.id = own,
                               .parent = edges->at[i].parent,
                               .failure = hr_failure(automaton, own),
                               .depth = hr_depth(automaton, own),
                               .byte = own == HR_ROOT ? 0 : hr_state_label(automaton, own),
                               .patterns = ids};
        uint32_t terminal;
        for (uint32_t end = terminals_of(automaton, own, &terminal); terminal < end; terminal++)
            if (automaton->terminals.at[terminal].pattern < id_limit)
                ids[state.pattern_count++] = automaton->terminals.at[terminal].pattern;
        if (on_state(&state, context))
            return HAYRAKE_STOPPED;
    }
    return HAYRAKE_OK;
}

hayrake_status hr_visit_states(const hr_automaton *automaton, const hayrake_allocator *allocator,
                               uint32_t id_limit, hayrake_on_state on_state, void *context)
{
    hr_edges edges = {0};
    hr_numbers ids = {0};
    hayrake_status status = HAYRAKE_ERROR_MEMORY;
    if (hr_list_edges(automaton, allocator, &edges) &&
        HR_NEW(allocator, &ids, automaton->shape.longest_chain))
        status = tour(automaton, &edges, ids.at, id_limit, on_state, context);
    hr_free_array(allocator, &edges);
    hr_free_array(allocator, &ids);
    return status;
}
