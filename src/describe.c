/* What a matcher says about itself. An edited one is described as the one automaton that it stands
 * for, but with the memory that it takes. */
#include "edit.h"
#include "text/folder_build.h"

#include <stdio.h>

static void explain_plan(const hayrake_matcher *matcher, char *reason, size_t size)
{
    const hr_filter_shape *filter = &matcher->filter.shape;
    size_t used = (size_t)snprintf(reason, size, "%s",
                                   filter->goes_first ? "matches should be rare"
                                   : matcher->automaton.shape.longest
                                       ? "short patterns will match too often for a filter to pay"
                                       : "there are no patterns");
    for (uint32_t i = 0; filter->goes_first && i < filter->tier_count && used < size; i++) {
        const hr_tier *tier = &filter->tiers[i];
        char sieve[64];
        if (tier->nibbles.is_lone)
            (void)snprintf(sieve, sizeof sieve, "a comparison of bytes");
        else if (tier->nibbles.groups)
            (void)snprintf(sieve, sizeof sieve, "shuffles of %u bytes", tier->nibbles.width);
        else
            (void)snprintf(sieve, sizeof sieve, "%u-byte windows at stride %u",
                           tier->windows.window, tier->windows.stride);
        used += (size_t)snprintf(reason + used, size - used, "; %s for %u from length %u", sieve,
                                 tier->keys, matcher->automaton.terminals.at[tier->first].length);
    }
}

static size_t part_bytes(const hayrake_matcher *matcher, hr_part part)
{
    return hr_part_bytes(matcher, part) + (matcher->base ? hr_part_bytes(matcher->base, part) : 0);
}

hayrake_status hayrake_describe(const hayrake_matcher *matcher, hayrake_info *info)
{
    if (!matcher || !info || info->size < sizeof info->size)
        return HAYRAKE_ERROR_ARGUMENT;
    hayrake_matcher *whole;
    hayrake_status status = hr_merge_layers(matcher, &whole);
    if (status != HAYRAKE_OK)
        return status;
    const hr_source *source = &whole->source;
    hayrake_info known = {.size = info->size,
                          .flags = source->flags,
                          .max_ignored = whole->folder.max_ignored,
                          .has_labels = hr_string_count(&source->labels) > 0,
                          .states = whole->automaton.shape.states,
                          .shortest = whole->automaton.shape.shortest,
                          .longest = whole->automaton.shape.longest,
                          .source_bytes = part_bytes(matcher, HR_SOURCE),
                          .trie_bytes = part_bytes(matcher, HR_TRIE),
                          .link_bytes = part_bytes(matcher, HR_LINKS),
                          .table_bytes = part_bytes(matcher, HR_TABLE),
                          .filter_bytes = part_bytes(matcher, HR_FILTER),
                          .text_bytes =
                              part_bytes(matcher, HR_KEYS) + hr_folder_memory(&matcher->folder),
                          .method = hr_planned_method(whole),
                          .kernel = matcher->kernels->name,
                          .removed = hr_next_id(source) - hr_pattern_count(source)};
    explain_plan(whole, known.reason, sizeof known.reason);
    memcpy(info, &known, HR_MIN(info->size, sizeof known));
    hayrake_free(whole);
    return HAYRAKE_OK;
}

typedef struct {
    const hr_source *source;
    hayrake_on_state on_state;
    void *context;
} state_listener;

/* The automaton lists indices, in memory that it fills anew for each state. */
static int pass_on_state(const hayrake_state *state, void *context)
{
    const state_listener *to = context;
    uint32_t *patterns = (uint32_t *)state->patterns;
    for (size_t i = 0; i < state->pattern_count; i++)
        patterns[i] = hr_id_of(to->source, patterns[i]);
    return to->on_state(state, to->context);
}

hayrake_status hayrake_visit_states(const hayrake_matcher *matcher, hayrake_on_state on_state,
                                    void *context)
{
    if (!matcher || !on_state)
        return HAYRAKE_ERROR_ARGUMENT;
    hayrake_matcher *whole;
    hayrake_status status = hr_merge_layers(matcher, &whole);
    if (status != HAYRAKE_OK)
        return status;
    state_listener to = {&whole->source, on_state, context};
    status = hr_visit_states(&whole->automaton, &whole->allocator, hr_pattern_count(&whole->source),
                             pass_on_state, &to);
    hayrake_free(whole);
    return status;
}
