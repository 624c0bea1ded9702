#include "join.h"

/* What the living patterns need. */
typedef struct {
    uint64_t patterns, bytes, label_bytes;
    uint32_t conditions; /* the bits that any has */
    bool labelled;
} needs;

static bool lives(const hr_source_part *part, uint32_t index)
{
    return !part->removed || !hr_bit(part->removed, index);
}

static void measure(needs *total, const hr_source_part *part)
{
    const hr_source *source = part->source;
    total->labelled |= source->has_label.count > 0;
    for (uint32_t index = 0; index < hr_pattern_count(source); index++) {
        if (!lives(part, index))
            continue;
        total->patterns++;
        total->bytes += hr_string_length(&source->patterns, index);
        total->conditions |= hr_conditions(source, index);
        if (hr_has_label(source, index))
            total->label_bytes += hr_string_length(&source->labels, index);
    }
}

static bool allocate(hr_source *joined, const needs *total, uint32_t next_id,
                     const hayrake_allocator *allocator)
{
    size_t count = (size_t)total->patterns;
    if (total->labelled && count > 0 &&
        !(hr_new_strings(&joined->labels, count, (size_t)total->label_bytes, allocator) &&
          HR_NEW_ZEROED(allocator, &joined->has_label, (count + 7) / 8)))
        return false;
    return hr_new_strings(&joined->patterns, count, (size_t)total->bytes, allocator) &&
           (total->conditions == 0 || HR_NEW(allocator, &joined->conditions, count)) &&
           (next_id == count || HR_NEW(allocator, &joined->ids, count + 1));
}

static void copy_pattern(hr_source *joined, uint32_t place, const hr_source_part *part,
                         uint32_t index)
{
    const hr_source *source = part->source;
    hr_set_string(&joined->patterns, place, hr_string(&source->patterns, index),
                  hr_string_length(&source->patterns, index));
    if (hr_has_label(source, index)) {
        hr_set_string(&joined->labels, place, hr_string(&source->labels, index),
                      hr_string_length(&source->labels, index));
        hr_set_bit(joined->has_label.at, place);
    } else if (joined->has_label.count) {
        hr_set_string(&joined->labels, place, NULL, 0);
    }
    if (joined->conditions.count)
        joined->conditions.at[place] = hr_conditions(source, index);
    if (joined->ids.count)
        joined->ids.at[place] = part->first_id + hr_id_of(source, index);
}

hayrake_status hr_join_patterns(hr_source *joined, const hr_source_part *parts, size_t count,
                                const hayrake_allocator *allocator, hayrake_error *error)
{
    const hr_source_part *last = parts + count - 1;
    needs total = {0};
    for (const hr_source_part *part = parts; part <= last; part++)
        measure(&total, part);
    if (total.patterns > HAYRAKE_MAX_PATTERNS)
        return hr_fail(error, HAYRAKE_ERROR_LIMIT, HAYRAKE_NO_PATTERN,
                       "the living patterns would be more than the limit of 100 million");
    if (HR_MAX(total.bytes, total.label_bytes) > HAYRAKE_MAX_TOTAL_BYTES)
        return hr_fail(error, HAYRAKE_ERROR_LIMIT, HAYRAKE_NO_PATTERN,
                       "the %s together would be longer than the limit of 2 GiB",
                       total.bytes > HAYRAKE_MAX_TOTAL_BYTES ? "patterns" : "labels");
    uint32_t next_id = last->first_id + hr_next_id(last->source);
    if (!allocate(joined, &total, next_id, allocator))
        return hr_fail(error, HAYRAKE_ERROR_MEMORY, HAYRAKE_NO_PATTERN,
                       "out of memory while copying the patterns");

    joined->rules = total.conditions & HR_ALL_RULES;
    uint32_t place = 0;
    for (const hr_source_part *part = parts; part <= last; part++)
        for (uint32_t index = 0; index < hr_pattern_count(part->source); index++)
            if (lives(part, index))
                copy_pattern(joined, place++, part, index);
    if (joined->ids.count)
        joined->ids.at[place] = next_id;
    return HAYRAKE_OK;
}

bool hr_duplicate_options(hr_source *to, const hr_source *from, const hayrake_allocator *allocator)
{
    to->flags = from->flags;
    to->max_ignored = from->max_ignored;
    for (size_t list = 0; list < HR_OPTION_LISTS; list++) {
        const hr_strings *strings = &from->lists[list];
        uint32_t count = hr_string_count(strings);
        if (count > 0 &&
            !hr_new_strings(&to->lists[list], count, strings->offsets.at[count], allocator))
            return false;
        for (uint32_t i = 0; i < count; i++)
            hr_set_string(&to->lists[list], i, hr_string(strings, i), hr_string_length(strings, i));
    }
    return true;
}
