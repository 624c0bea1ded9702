#include "source.h"

typedef enum { NOT_EMPTY, MAY_BE_EMPTY, MAY_BE_MISSING } emptiness;

/* What one list of strings is called in messages, and what it may hold. */
typedef struct {
    const char *noun;
    emptiness emptiness;
    bool by_pattern; /* its indices are ids */
} list_kind;

static const list_kind PATTERN_KIND = {"pattern", NOT_EMPTY, true};
static const list_kind LABEL_KIND = {"label", MAY_BE_MISSING, true};
static const list_kind OPTION_KINDS[HR_OPTION_LISTS] = {
    [HAYRAKE_LIST_ALLOWED] = {"allowed phrase", NOT_EMPTY, false},
    [HAYRAKE_LIST_IGNORED] = {"ignored string", MAY_BE_EMPTY, false},
    [HAYRAKE_LIST_MAP_FROM] = {"mapped character", MAY_BE_EMPTY, false},
    [HAYRAKE_LIST_MAP_TO] = {"mapped value", MAY_BE_EMPTY, false},
    [HAYRAKE_LIST_WORD_CHARACTERS] = {"string of word characters", MAY_BE_EMPTY, false}};

/* One copying of a caller's lists. */
typedef struct {
    const hayrake_allocator *allocator;
    hayrake_error *error;
    uint32_t first_id;
} copier;

uint32_t hr_index_of(const hr_source *source, uint32_t id)
{
    uint32_t count = hr_pattern_count(source);
    if (source->ids.count == 0)
        return id < count ? id : HAYRAKE_NO_PATTERN;
    uint32_t low = 0;
    for (uint32_t high = count; low < high;) {
        uint32_t middle = low + (high - low) / 2;
        if (source->ids.at[middle] < id)
            low = middle + 1;
        else
            high = middle;
    }
    return low < count && source->ids.at[low] == id ? low : HAYRAKE_NO_PATTERN;
}

bool hr_new_strings(hr_strings *strings, size_t count, size_t total,
                    const hayrake_allocator *allocator)
{
    if (!HR_NEW(allocator, &strings->bytes, total + HR_STRING_PADDING) ||
        !HR_NEW(allocator, &strings->offsets, count + 1))
        return false;
    strings->offsets.at[0] = 0;
    memset(strings->bytes.at + total, 0, HR_STRING_PADDING);
    return true;
}

static hayrake_status out_of_memory(const copier *copy, size_t patterns)
{
    return hr_fail(copy->error, HAYRAKE_ERROR_MEMORY, HAYRAKE_NO_PATTERN,
                   "out of memory while building a matcher of %zu patterns", patterns);
}

static size_t length_at(const hayrake_strings *given, const list_kind *kind, size_t index)
{
    if (!given->items[index] && (kind->emptiness == MAY_BE_MISSING || !given->lengths))
        return 0;
    return given->lengths ? given->lengths[index]
                          : strnlen(given->items[index], HAYRAKE_MAX_PATTERN_BYTES + 1);
}

static hayrake_status measure_strings(const copier *copy, const hayrake_strings *given,
                                      const list_kind *kind, size_t *total)
{
    hayrake_error *error = copy->error;
    const char *noun = kind->noun;
    if (given->count > HAYRAKE_MAX_PATTERNS)
        return hr_fail(error, HAYRAKE_ERROR_LIMIT, HAYRAKE_NO_PATTERN,
                       "%zu %ss are more than the limit of 100 million", given->count, noun);
    if (given->count > 0 && !given->items)
        return hr_fail(error, HAYRAKE_ERROR_ARGUMENT, HAYRAKE_NO_PATTERN,
                       "the array of %ss is NULL", noun);
    *total = 0;
    for (size_t i = 0; i < given->count; i++) {
        uint32_t id = kind->by_pattern ? copy->first_id + (uint32_t)i : HAYRAKE_NO_PATTERN;
        size_t length = length_at(given, kind, i);
        size_t number = kind->by_pattern ? id : i;
        if (!given->items[i] && kind->emptiness != MAY_BE_MISSING && (length || !given->lengths))
            return hr_fail(error, HAYRAKE_ERROR_ARGUMENT, id, "%s %zu is NULL", noun, number);
        if (length == 0 && kind->emptiness == NOT_EMPTY)
            return hr_fail(error, HAYRAKE_ERROR_PATTERN, id, "%s %zu is empty", noun, number);
        if (length > HAYRAKE_MAX_PATTERN_BYTES)
            return hr_fail(error, HAYRAKE_ERROR_LIMIT, id,
                           "%s %zu is longer than the limit of 16 MiB", noun, number);
        if ((*total += length) > HAYRAKE_MAX_TOTAL_BYTES)
            return hr_fail(error, HAYRAKE_ERROR_LIMIT, id,
                           "the %ss together are longer than the limit of 2 GiB", noun);
    }
    return HAYRAKE_OK;
}

static hayrake_status copy_strings(const copier *copy, hr_strings *to, const hayrake_strings *given,
                                   const list_kind *kind)
{
    size_t total = 0;
    hayrake_status status = measure_strings(copy, given, kind, &total);
    if (status != HAYRAKE_OK || (given->count == 0 && kind != &PATTERN_KIND))
        return status;
    if (!hr_new_strings(to, given->count, total, copy->allocator))
        return out_of_memory(copy, given->count);
    for (size_t i = 0; i < given->count; i++)
        hr_set_string(to, i, given->items[i], length_at(given, kind, i));
    return HAYRAKE_OK;
}

static hayrake_status copy_labels(const copier *copy, hr_source *source,
                                  const hayrake_strings *labels)
{
    uint32_t patterns = hr_pattern_count(source);
    if (labels->count == 0)
        return HAYRAKE_OK;
    if (labels->count != patterns)
        return hr_fail(copy->error, HAYRAKE_ERROR_ARGUMENT, HAYRAKE_NO_PATTERN,
                       "there are %zu labels for %u patterns", labels->count, patterns);
    hayrake_status status = copy_strings(copy, &source->labels, labels, &LABEL_KIND);
    if (status != HAYRAKE_OK)
        return status;
    if (!HR_NEW_ZEROED(copy->allocator, &source->has_label, (labels->count + 7) / 8))
        return out_of_memory(copy, patterns);
    for (size_t i = 0; i < labels->count; i++)
        if (labels->items[i])
            hr_set_bit(source->has_label.at, i);
    return HAYRAKE_OK;
}

static hayrake_status copy_conditions(const copier *copy, hr_source *source,
                                      const hr_given_patterns *given)
{
    uint32_t patterns = hr_pattern_count(source);
    for (uint32_t i = 0; i < patterns && (given->rules || given->groups); i++) {
        uint32_t id = copy->first_id + i;
        uint32_t rules = given->rules ? given->rules[i] : 0;
        uint32_t group = given->groups ? given->groups[i] : 0;
        if (rules > HR_ALL_RULES)
            return hr_fail(
                copy->error, HAYRAKE_ERROR_ARGUMENT, id,
                "pattern %u has the rules 0x%x, which are not known to release " HAYRAKE_VERSION,
                id, rules & ~(uint32_t)HR_ALL_RULES);
        if (group >= HAYRAKE_MAX_GROUPS)
            return hr_fail(copy->error, HAYRAKE_ERROR_LIMIT, id,
                           "pattern %u is in group %u, past the limit of 100 million", id, group);
        if (rules == 0 && group == 0)
            continue;
        if (!source->conditions.at &&
            !HR_NEW_ZEROED(copy->allocator, &source->conditions, patterns))
            return out_of_memory(copy, patterns);
        source->conditions.at[i] = group << HR_RULE_BITS | rules;
        source->rules |= rules;
    }
    return HAYRAKE_OK;
}

hayrake_status hr_copy_patterns(hr_source *source, const hr_given_patterns *given,
                                const hayrake_allocator *allocator, hayrake_error *error)
{
    copier copy = {allocator, error, given->first_id};
    hayrake_status status = copy_strings(&copy, &source->patterns, &given->patterns, &PATTERN_KIND);
    if (status == HAYRAKE_OK)
        status = copy_labels(&copy, source, &given->labels);
    return status == HAYRAKE_OK ? copy_conditions(&copy, source, given) : status;
}

hayrake_status hr_copy_options(hr_source *source, const hayrake_options *options,
                               const hayrake_allocator *allocator, hayrake_error *error)
{
    source->flags = options->flags;
    source->max_ignored = options->max_ignored;
    const hayrake_strings *lists[HR_OPTION_LISTS] = {[HAYRAKE_LIST_ALLOWED] = &options->allowed,
                                                     [HAYRAKE_LIST_IGNORED] = &options->ignored,
                                                     [HAYRAKE_LIST_MAP_FROM] = &options->map_from,
                                                     [HAYRAKE_LIST_MAP_TO] = &options->map_to,
                                                     [HAYRAKE_LIST_WORD_CHARACTERS] =
                                                         &options->word_characters};
    copier copy = {allocator, error, 0};
    hayrake_status status = HAYRAKE_OK;
    for (size_t i = 0; i < HR_OPTION_LISTS && status == HAYRAKE_OK; i++)
        status = copy_strings(&copy, &source->lists[i], lists[i], &OPTION_KINDS[i]);
    return status;
}
