/* Questions to the trie itself: depths, children, prefixes and a tour of the states. */
#include "automaton/automaton.h"

uint32_t hr_depth(const hr_automaton *automaton, hr_state state)
{
    uint32_t low = 0;
    uint32_t high = automaton->shape.longest;
    while (low < high) {
        uint32_t middle = (low + high + 1) / 2;
        if (automaton->levels.at[middle] <= state)
            low = middle;
        else
            high = middle - 1;
    }
    return low;
}

/* The suffixes descend together, so that their cache misses overlap. */
size_t hr_open_suffix(const hr_automaton *automaton, const uint8_t *tail, size_t length)
{
    hr_trie trie = hr_trie_of(automaton);
    uint32_t starts[HR_LONGEST_TAIL];
    hr_state states[HR_LONGEST_TAIL];
    for (uint32_t i = 0; i < length; i++) {
        starts[i] = i;
        states[i] = HR_ROOT;
    }
    size_t longest = 0;
    for (size_t depth = 0, count = length; count > 0; depth++) {
        HR_COUNT_WORK(count);
        size_t kept = 0;
        for (size_t i = 0; i < count; i++) {
            uint8_t byte = tail[starts[i] + depth];
            hr_state slot = hr_base(trie, states[i]) + byte;
            starts[kept] = starts[i];
            states[kept] = slot;
            kept += hr_label(trie.units[slot]) == byte;
        }
        bool reached_end = kept > 0 && starts[kept - 1] + depth + 1 == length;
        longest = reached_end ? depth + 1 : longest;
        count = kept - reached_end;
    }
    return longest;
}

hr_state hr_next_child(const hr_automaton *automaton, hr_state parent, hr_state child)
{
    hr_trie trie = hr_trie_of(automaton);
    if (hr_is_leaf(trie, parent))
        return HR_ROOT;
    uint32_t base = hr_base(trie, parent);
    for (uint32_t byte = child == HR_ROOT ? 0 : child - base + 1; byte < 256; byte++)
        if (hr_label(trie.units[base + byte]) == byte)
            return base + byte;
    return HR_ROOT;
}

/* The terminals [*first, return value) are those that `state` spells. */
static uint32_t terminals_of(const hr_automaton *automaton, hr_state state, uint32_t *first)
{
    if (!(automaton->units.at[state] & HR_ACCEPTS))
        return *first = 0;
    uint32_t last = hr_output(hr_trie_of(automaton), state);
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
        state = hr_next_child(automaton, state, HR_ROOT);
        for (; state == HR_ROOT && depth > 0; depth--)
            state = hr_next_child(automaton, path.at[depth - 1], path.at[depth]);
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
        state = hr_child(hr_trie_of(automaton), state, key[at]);
        if (state == HR_ROOT)
            return HAYRAKE_OK;
        if (relation == HAYRAKE_PREFIXES && report_state(&to, state) != HAYRAKE_OK)
            return HAYRAKE_STOPPED;
    }
    if (relation == HAYRAKE_EXTENSIONS)
        return report_subtree(&to, allocator, state);
    return relation == HAYRAKE_EQUAL ? report_state(&to, state) : HAYRAKE_OK;
}

typedef struct {
    hr_state state, parent;
} visit;

static hayrake_status tour(const hr_automaton *automaton, visit *queue, uint32_t *ids,
                           uint32_t id_limit, hayrake_on_state on_state, void *context)
{
    size_t queued = 0;
    queue[queued++] = (visit){HR_ROOT, HR_ROOT};
    for (size_t next = 0; next < queued; next++) {
        hr_state own = queue[next].state;
        hayrake_state state = {.id = own,
                               .parent = queue[next].parent,
                               .failure = hr_failure(automaton, own),
                               .depth = hr_depth(automaton, own),
                               .byte = own == HR_ROOT ? 0 : hr_label(automaton->units.at[own]),
                               .patterns = ids};
        uint32_t terminal;
        for (uint32_t end = terminals_of(automaton, own, &terminal); terminal < end; terminal++)
            if (automaton->terminals.at[terminal].pattern < id_limit)
                ids[state.pattern_count++] = automaton->terminals.at[terminal].pattern;
        if (on_state(&state, context))
            return HAYRAKE_STOPPED;
        for (hr_state child = HR_ROOT; (child = hr_next_child(automaton, own, child)) != HR_ROOT;)
            queue[queued++] = (visit){child, own};
    }
    return HAYRAKE_OK;
}

hayrake_status hr_visit_states(const hr_automaton *automaton, const hayrake_allocator *allocator,
                               uint32_t id_limit, hayrake_on_state on_state, void *context)
{
    HR_ARRAY(visit) queue = {0};
    hr_numbers ids = {0};
    hayrake_status status = HAYRAKE_ERROR_MEMORY;
    if (HR_NEW(allocator, &queue, automaton->shape.states) &&
        HR_NEW(allocator, &ids, automaton->shape.longest_chain))
        status = tour(automaton, queue.at, ids.at, id_limit, on_state, context);
    hr_free_array(allocator, &queue);
    hr_free_array(allocator, &ids);
    return status;
}
