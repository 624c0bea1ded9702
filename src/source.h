/* A matcher's source is all that its caller gave. Everything else can be built from it. */
#ifndef HR_SOURCE_H
#define HR_SOURCE_H

#include "automaton/automaton.h"

enum {
    HR_OPTION_LISTS = HAYRAKE_LIST_WORD_CHARACTERS + 1,
    /* A pattern's *conditions* are its rules in so many bits, and its group above them. */
    HR_RULE_BITS = 5,
    HR_ALL_RULES = (1 << HR_RULE_BITS) - 1
};

/* Within the library a pattern goes by its *index* in these lists. That is also its id until an
 * edit removes one; a removed pattern then leaves the lists, and costs nothing. */
typedef struct {
    uint32_t flags, max_ignored; /* as given */
    uint32_t rules;              /* those that any pattern has */
    hr_strings patterns;
    hr_strings labels;     /* none, or one for each pattern */
    hr_bytes has_label;    /* with labels, a bit for each: an empty label is not a missing one */
    hr_numbers conditions; /* none if all are 0 */
    hr_numbers ids;        /* none, or each pattern's in ascending order, then the next to give */
    hr_strings lists[HR_OPTION_LISTS];
} hr_source;

HR_INLINE uint32_t hr_pattern_count(const hr_source *source)
{
    return hr_string_count(&source->patterns);
}

/* The index past the last gives the next id. */
HR_INLINE uint32_t hr_id_of(const hr_source *source, uint32_t index)
{
    return source->ids.count ? source->ids.at[index] : index;
}

HR_INLINE uint32_t hr_next_id(const hr_source *source)
{
    return hr_id_of(source, hr_pattern_count(source));
}

/* HAYRAKE_NO_PATTERN if no pattern here has that id. */
uint32_t hr_index_of(const hr_source *source, uint32_t id);

HR_INLINE uint32_t hr_conditions(const hr_source *source, uint32_t index)
{
    return source->conditions.count ? source->conditions.at[index] : 0;
}

HR_INLINE bool hr_has_label(const hr_source *source, uint32_t index)
{
    return source->has_label.count && hr_bit(source->has_label.at, index);
}

/* Patterns as a caller gives them, to compile or to add. */
typedef struct {
    hayrake_strings patterns, labels;
    const uint32_t *rules, *groups;
    uint32_t first_id; /* for messages */
} hr_given_patterns;

/* These two check and copy. After a failure the caller still frees the source. */
hayrake_status hr_copy_patterns(hr_source *source, const hr_given_patterns *given,
                                const hayrake_allocator *allocator, hayrake_error *error);
hayrake_status hr_copy_options(hr_source *source, const hayrake_options *options,
                               const hayrake_allocator *allocator, hayrake_error *error);

/* Makes room for `count` strings of `total` bytes, which hr_set_string then takes in order. */
bool hr_new_strings(hr_strings *strings, size_t count, size_t total,
                    const hayrake_allocator *allocator);

HR_INLINE void hr_set_string(hr_strings *strings, size_t index, const void *bytes, size_t length)
{
    uint32_t at = strings->offsets.at[index];
    if (length > 0)
        memcpy(strings->bytes.at + at, bytes, length);
    strings->offsets.at[index + 1] = at + (uint32_t)length;
}

#endif
