/* A matcher's life, its arrays and its patterns. */
#include "matcher.h"

#include "text/folder_build.h"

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
    SECTION(automaton.segments, HR_TRIE),
    SECTION(automaton.tail_outputs, HR_LINKS),
    SECTION(automaton.deep_links, HR_LINKS),
    SECTION(automaton.failure, HR_LINKS),
    SECTION(automaton.choices, HR_LINKS),
    SECTION(automaton.nesting, HR_LINKS),
    SECTION(automaton.lower_id_below, HR_LINKS),
    SECTION(automaton.table, HR_TABLE),
    SECTION(filter.bloom, HR_FILTER),
    SECTION(filter.buckets, HR_FILTER),
    SECTION(filter.anchors, HR_FILTER),
    SECTION(long_keys, HR_FILTER),
    STRINGS(source.lists[HAYRAKE_LIST_WORD_CHARACTERS], HR_SOURCE),
    SECTION(source.conditions, HR_SOURCE),
    SECTION(source.ids, HR_SOURCE),
};
const size_t hr_section_count = HR_COUNT_OF(hr_sections) - HR_FORMAT_2_SECTIONS;

hr_bytes hr_section_array(const hayrake_matcher *matcher, const hr_section *section)
{
    hr_bytes array;
    memcpy(&array, (const uint8_t *)matcher + section->at, sizeof array);
    return array;
}

hayrake_matcher *hr_allocate_matcher(const hayrake_allocator *allocator, const hr_kernels *kernels)
{
    hayrake_matcher *matcher = hr_allocate(allocator, sizeof *matcher);
    if (matcher)
        *matcher = (hayrake_matcher){.allocator = *allocator, .kernels = kernels, .owners = 1};
    return matcher;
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
    *matcher = hr_allocate_matcher(allocator, kernels);
    if (!*matcher)
        return hr_fail(error, HAYRAKE_ERROR_MEMORY, HAYRAKE_NO_PATTERN, "out of memory");
    return HAYRAKE_OK;
}

void hayrake_free(hayrake_matcher *matcher)
{
    if (!matcher || atomic_fetch_sub(&matcher->owners, 1) > 1)
        return;
    hayrake_allocator allocator = matcher->allocator;
    for (size_t i = 0; i < HR_COUNT_OF(hr_sections); i++)
        hr_free_array(&allocator, (uint8_t *)matcher + hr_sections[i].at);
    hr_free_array(&allocator, &matcher->removed.bitmap);
    hr_storage_free(&matcher->storage, &allocator);
    if (matcher->base)
        hayrake_free(matcher->base);
    else
        hr_folder_free(&matcher->folder, &allocator);
    hr_release(&allocator, matcher, sizeof *matcher);
}

size_t hr_part_bytes(const hayrake_matcher *layer, hr_part part)
{
    size_t bytes = 0;
    for (size_t i = 0; i < HR_COUNT_OF(hr_sections); i++) {
        hr_bytes array = hr_section_array(layer, &hr_sections[i]);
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
    size_t bytes = sizeof *matcher + stored + matcher->removed.bitmap.allocated;
    for (size_t i = 0; i < HR_COUNT_OF(hr_sections); i++) {
        hr_bytes array = hr_section_array(matcher, &hr_sections[i]);
        bool in_callers_image = array.allocated == 0 && stored == 0;
        bytes += in_callers_image ? array.count * hr_sections[i].item_size : array.allocated;
    }
    return bytes +
           (matcher->base ? hayrake_memory(matcher->base) : hr_folder_memory(&matcher->folder));
}

size_t hayrake_pattern_count(const hayrake_matcher *matcher)
{
    return matcher ? hr_next_id(&matcher->source) : 0;
}

const hr_source *hr_locate(const hayrake_matcher *matcher, uint32_t id, uint32_t *index)
{
    if (!matcher)
        return NULL;
    bool in_base = matcher->base && id < hr_next_id(&matcher->base->source);
    const hr_source *source = in_base ? &matcher->base->source : &matcher->source;
    *index = hr_index_of(source, id);
    bool lives = *index != HAYRAKE_NO_PATTERN && !(in_base && hr_is_removed(matcher, *index));
    return lives ? source : NULL;
}

static bool labels_all(const hr_source *source, const hr_removed *removed)
{
    uint32_t patterns = hr_pattern_count(source);
    for (uint32_t first = 0; first < patterns; first += 8) {
        uint32_t unlabelled = (1U << HR_MIN(patterns - first, 8)) - 1;
        if (source->has_label.count)
            unlabelled &= ~(uint32_t)source->has_label.at[first / 8];
        if (unlabelled & ~(uint32_t)(removed->count ? removed->bitmap.at[first / 8] : 0))
            return false;
    }
    return true;
}

bool hr_all_are_labelled(const hayrake_matcher *matcher)
{
    atomic_int *known = &((hayrake_matcher *)matcher)->labelling;
    if (*known == 0)
        *known = 1 + (labels_all(&matcher->source, &(hr_removed){0}) &&
                      (!matcher->base || labels_all(&matcher->base->source, &matcher->removed)));
    return *known - 1;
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
    uint32_t index = 0;
    const hr_source *source = hr_locate(matcher, pattern, &index);
    return string_at(source ? &source->patterns : NULL, index, length);
}

const char *hayrake_label(const hayrake_matcher *matcher, uint32_t pattern, size_t *length)
{
    uint32_t index = 0;
    const hr_source *source = hr_locate(matcher, pattern, &index);
    return string_at(source && hr_has_label(source, index) ? &source->labels : NULL, index, length);
}

static uint32_t conditions_of(const hayrake_matcher *matcher, uint32_t pattern)
{
    uint32_t index = 0;
    const hr_source *source = hr_locate(matcher, pattern, &index);
    return source ? hr_conditions(source, index) : 0;
}

uint32_t hayrake_rules(const hayrake_matcher *matcher, uint32_t pattern)
{
    return conditions_of(matcher, pattern) & HR_ALL_RULES;
}

uint32_t hayrake_group(const hayrake_matcher *matcher, uint32_t pattern)
{
    return conditions_of(matcher, pattern) >> HR_RULE_BITS;
}

const char *hayrake_option_string(const hayrake_matcher *matcher, hayrake_option_list list,
                                  size_t index, size_t *length)
{
    bool known = matcher && (unsigned)list < HR_OPTION_LISTS;
    return string_at(known ? &hr_base_layer(matcher)->source.lists[list] : NULL, index, length);
}
