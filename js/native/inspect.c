/* What a matcher holds: its strings, its patterns as a dictionary, and its automaton. */
#include "arguments.h"

#include <string.h>

size_t EXPORT(matcher_id_count)(const hayrake_matcher *matcher)
{
    return hayrake_pattern_count(matcher);
}

/* A pattern or its label, as a buffer that lasts until the next call; NULL if there is none. */
const buffer *EXPORT(matcher_string)(const hayrake_matcher *matcher, uint32_t id, bool label)
{
    static buffer view;
    view.bytes = (uint8_t *)(label ? hayrake_label : hayrake_pattern)(matcher, id, &view.length);
    return view.bytes ? &view : NULL;
}

uint32_t EXPORT(matcher_rules)(const hayrake_matcher *matcher, uint32_t id)
{
    return hayrake_rules(matcher, id);
}

uint32_t EXPORT(matcher_group)(const hayrake_matcher *matcher, uint32_t id)
{
    return hayrake_group(matcher, id);
}

static int note_pattern(uint32_t pattern, void *room)
{
    size_t *left = room;
    return *left == 0 || buffer_write(&pattern, sizeof pattern, &result) || --*left == 0;
}

hayrake_status EXPORT(matcher_lookup)(const hayrake_matcher *matcher, hayrake_relation relation,
                                      size_t limit)
{
    const buffer *key = argument_bytes(DATA);
    hayrake_status status =
        hayrake_lookup(matcher, key->bytes, key->length, relation, note_pattern, &limit);
    return described(status == HAYRAKE_STOPPED && limit == 0 ? HAYRAKE_OK : status);
}

hayrake_status EXPORT(matcher_fold)(const hayrake_matcher *matcher)
{
    const buffer *text = argument_bytes(DATA);
    return described(hayrake_fold(matcher, text->bytes, text->length, buffer_write, &result));
}

/* Numbers and addresses of C strings, which last until the next call; NULL after a failure. */
const uintptr_t *EXPORT(matcher_info)(const hayrake_matcher *matcher)
{
    static hayrake_info info = {.size = sizeof info};
    static uintptr_t fields[6];
    if (described(hayrake_describe(matcher, &info)) != HAYRAKE_OK)
        return NULL;
    const uintptr_t values[] = {hayrake_pattern_count(matcher) - (uintptr_t)info.removed,
                                (uintptr_t)info.states,
                                hayrake_memory(matcher),
                                info.method,
                                (uintptr_t)info.kernel,
                                (uintptr_t)info.reason};
    return memcpy(fields, values, sizeof fields);
}

static int note_state(const hayrake_state *state, void *numbers)
{
    uint32_t fields[] = {state->id,    state->parent, state->failure,
                         state->depth, state->byte,   state->pattern_count};
    return buffer_write(fields, sizeof fields, numbers) ||
           buffer_write(state->patterns, state->pattern_count * sizeof *state->patterns, numbers);
}

hayrake_status EXPORT(matcher_states)(const hayrake_matcher *matcher)
{
    return described(hayrake_visit_states(matcher, note_state, &result));
}
