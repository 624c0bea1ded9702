/* A matcher's life, and what it says about itself. */
#include "matcher.h"

#include <stdio.h>

// NOLINTBEGIN(bugprone-macro-parentheses): a member's name cannot be bracketed
#define SECTION(field, part)                                                                       \
    {                                                                                              \
        offsetof(hayrake_matcher, field), sizeof *((hayrake_matcher *)0)->field.at, part           \
    }
#define STRINGS(field, part) SECTION(field.bytes, part), SECTION(field.offsets, part)
// NOLINTEND(bugprone-macro-parentheses)

/* The order of the source's sections is that of the file format, which is fixed. */
const hr_section hr_sections[] = {
    STRINGS(source.patterns, HR_SOURCE),
    STRINGS(source.labels, HR_SOURCE),
    SECTION(source.has_label, HR_SOURCE),
    STRINGS(source.lists[HAYRAKE_LIST_ALLOWED], HR_SOURCE),
    STRINGS(source.lists[HAYRAKE_LIST_IGNORED], HR_SOURCE),
    STRINGS(source.lists[HAYRAKE_LIST_MAP_FROM], HR_SOURCE),
    STRINGS(source.lists[HAYRAKE_LIST_MAP_TO], HR_SOURCE),
    STRINGS(keys, HR_KEYS),
    SECTION(towards_allowed, HR_KEYS),
    SECTION(automaton.units, HR_TRIE),
    SECTION(automaton.levels, HR_TRIE),
    SECTION(automaton.terminals, HR_TRIE),
    SECTION(automaton.failure, HR_LINKS),
    SECTION(automaton.choices, HR_LINKS),
    SECTION(automaton.nesting, HR_LINKS),
    SECTION(automaton.lower_id_below, HR_LINKS),
    SECTION(automaton.table, HR_TABLE),
    SECTION(filter.bloom, HR_FILTER),
    SECTION(filter.buckets, HR_FILTER),
    SECTION(filter.anchors, HR_FILTER),
};
const size_t hr_section_count = HR_COUNT_OF(hr_sections);

hr_bytes hr_section_array(const hayrake_matcher *matcher, const hr_section *section)
{
    hr_bytes array;
    memcpy(&array, (const uint8_t *)matcher + section->at, sizeof array);
    return array;
}

hayrake_status hr_new_matcher(const hayrake_allocator *allocator, hayrake_matcher **matcher,
                              hayrake_error *error)
{
    if (!allocator->allocate != !allocator->release)
        return hr_fail(error, HAYRAKE_ERROR_ARGUMENT, HAYRAKE_NO_PATTERN,
                       "an allocator needs both allocate and release");
    const hr_kernels *kernels;
    hayrake_status status = hr_pick_kernels(&kernels, error);
    if (status != HAYRAKE_OK)
        return status;
    *matcher = hr_allocate(allocator, sizeof **matcher);
    if (!*matcher)
        return hr_fail(error, HAYRAKE_ERROR_MEMORY, HAYRAKE_NO_PATTERN, "out of memory");
    **matcher = (hayrake_matcher){.allocator = *allocator, .kernels = kernels};
    return HAYRAKE_OK;
}

void hayrake_free(hayrake_matcher *matcher)
{
    if (!matcher)
        return;
    hayrake_allocator allocator = matcher->allocator;
    for (size_t i = 0; i < hr_section_count; i++)
        hr_free_array(&allocator, (uint8_t *)matcher + hr_sections[i].at);
    hr_folder_free(&matcher->folder, &allocator);
    hr_storage_free(&matcher->storage, &allocator);
    hr_release(&allocator, matcher, sizeof *matcher);
}

static size_t part_bytes(const hayrake_matcher *matcher, hr_part part)
{
    size_t bytes = 0;
    for (size_t i = 0; i < hr_section_count; i++) {
        hr_bytes array = hr_section_array(matcher, &hr_sections[i]);
        if (hr_sections[i].part == part)
            bytes += HR_MAX(array.allocated, array.count * hr_sections[i].item_size);
    }
    return bytes;
}

size_t hayrake_memory(const hayrake_matcher *matcher)
{
    if (!matcher)
        return 0;
    size_t stored = hr_storage_size(&matcher->storage);
    size_t bytes = sizeof *matcher + hr_folder_memory(&matcher->folder) + stored;
    for (size_t i = 0; i < hr_section_count; i++) {
        hr_bytes array = hr_section_array(matcher, &hr_sections[i]);
        bool in_callers_image = array.allocated == 0 && stored == 0;
        bytes += in_callers_image ? array.count * hr_sections[i].item_size : array.allocated;
    }
    return bytes;
}

size_t hayrake_pattern_count(const hayrake_matcher *matcher)
{
    return matcher ? hr_string_count(&matcher->source.patterns) : 0;
}

/* `strings` may be NULL, for none. */
static const char *string_at(const hr_strings *strings, size_t index, size_t *length)
{
    bool exists = strings && index < hr_string_count(strings);
    if (length)
        *length = exists ? hr_string_length(strings, (uint32_t)index) : 0;
    return exists ? (const char *)hr_string(strings, (uint32_t)index) : NULL;
}

const char *hayrake_pattern(const hayrake_matcher *matcher, uint32_t pattern, size_t *length)
{
    return string_at(matcher ? &matcher->source.patterns : NULL, pattern, length);
}

const char *hayrake_label(const hayrake_matcher *matcher, uint32_t pattern, size_t *length)
{
    bool labelled = matcher && pattern < hr_string_count(&matcher->source.labels) &&
                    (matcher->source.has_label.at[pattern / 8] >> pattern % 8 & 1);
    return string_at(labelled ? &matcher->source.labels : NULL, pattern, length);
}

const char *hayrake_option_string(const hayrake_matcher *matcher, hayrake_option_list list,
                                  size_t index, size_t *length)
{
    bool known = matcher && (unsigned)list < HR_OPTION_LISTS;
    return string_at(known ? &matcher->source.lists[list] : NULL, index, length);
}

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

hayrake_status hayrake_describe(const hayrake_matcher *matcher, hayrake_info *info)
{
    if (!matcher || !info || info->size < sizeof info->size)
        return HAYRAKE_ERROR_ARGUMENT;
    const hr_source *source = &matcher->source;
    hayrake_info known = {.size = info->size,
                          .flags = source->flags,
                          .max_ignored = matcher->folder.max_ignored,
                          .has_labels = hr_string_count(&source->labels) > 0,
                          .states = matcher->automaton.shape.states,
                          .shortest = matcher->automaton.shape.shortest,
                          .longest = matcher->automaton.shape.longest,
                          .source_bytes = part_bytes(matcher, HR_SOURCE),
                          .trie_bytes = part_bytes(matcher, HR_TRIE),
                          .link_bytes = part_bytes(matcher, HR_LINKS),
                          .table_bytes = part_bytes(matcher, HR_TABLE),
                          .filter_bytes = part_bytes(matcher, HR_FILTER),
                          .text_bytes =
                              part_bytes(matcher, HR_KEYS) + hr_folder_memory(&matcher->folder),
                          .method = hr_planned_method(matcher),
                          .kernel = matcher->kernels->name};
    explain_plan(matcher, known.reason, sizeof known.reason);
    memcpy(info, &known, HR_MIN(info->size, sizeof known));
    return HAYRAKE_OK;
}

hayrake_status hayrake_visit_states(const hayrake_matcher *matcher, hayrake_on_state on_state,
                                    void *context)
{
    if (!matcher || !on_state)
        return HAYRAKE_ERROR_ARGUMENT;
    return hr_visit_states(&matcher->automaton, &matcher->allocator,
                           hr_string_count(&matcher->source.patterns), on_state, context);
}
