/* Checks and copies what the caller gives, and builds the tables from it. */
#include "keys.h"
#include "sized.h"

typedef enum { NOT_EMPTY, MAY_BE_EMPTY, MAY_BE_MISSING } emptiness;

/* What one list of strings is called in messages, and what it may hold. */
typedef struct {
    const char *noun;
    emptiness emptiness;
    bool by_pattern; /* its indices are ids */
} list_rules;

static const list_rules PATTERN_RULES = {"pattern", NOT_EMPTY, true};
static const list_rules LABEL_RULES = {"label", MAY_BE_MISSING, true};
static const list_rules OPTION_RULES[HR_OPTION_LISTS] = {
    [HAYRAKE_LIST_ALLOWED] = {"allowed phrase", NOT_EMPTY, false},
    [HAYRAKE_LIST_IGNORED] = {"ignored string", MAY_BE_EMPTY, false},
    [HAYRAKE_LIST_MAP_FROM] = {"mapped character", MAY_BE_EMPTY, false},
    [HAYRAKE_LIST_MAP_TO] = {"mapped value", MAY_BE_EMPTY, false}};

static hayrake_status out_of_memory(hayrake_error *error, size_t patterns)
{
    return hr_fail(error, HAYRAKE_ERROR_MEMORY, HAYRAKE_NO_PATTERN,
                   "out of memory while building a matcher of %zu patterns", patterns);
}

static size_t length_at(const hayrake_strings *given, const list_rules *rules, size_t index)
{
    if (!given->items[index] && (rules->emptiness == MAY_BE_MISSING || !given->lengths))
        return 0;
    return given->lengths ? given->lengths[index]
                          : strnlen(given->items[index], HAYRAKE_MAX_PATTERN_BYTES + 1);
}

static hayrake_status measure_strings(const hayrake_strings *given, const list_rules *rules,
                                      size_t *total, hayrake_error *error)
{
    const char *noun = rules->noun;
    if (given->count > HAYRAKE_MAX_PATTERNS)
        return hr_fail(error, HAYRAKE_ERROR_LIMIT, HAYRAKE_NO_PATTERN,
                       "%zu %ss are more than the limit of 100 million", given->count, noun);
    if (given->count > 0 && !given->items)
        return hr_fail(error, HAYRAKE_ERROR_ARGUMENT, HAYRAKE_NO_PATTERN,
                       "the array of %ss is NULL", noun);
    *total = 0;
    for (size_t i = 0; i < given->count; i++) {
        uint32_t id = rules->by_pattern ? (uint32_t)i : HAYRAKE_NO_PATTERN;
        size_t length = length_at(given, rules, i);
        if (!given->items[i] && rules->emptiness != MAY_BE_MISSING && (length || !given->lengths))
            return hr_fail(error, HAYRAKE_ERROR_ARGUMENT, id, "%s %zu is NULL", noun, i);
        if (length == 0 && rules->emptiness == NOT_EMPTY)
            return hr_fail(error, HAYRAKE_ERROR_PATTERN, id, "%s %zu is empty", noun, i);
        if (length > HAYRAKE_MAX_PATTERN_BYTES)
            return hr_fail(error, HAYRAKE_ERROR_LIMIT, id,
                           "%s %zu is longer than the limit of 16 MiB", noun, i);
        if ((*total += length) > HAYRAKE_MAX_TOTAL_BYTES)
            return hr_fail(error, HAYRAKE_ERROR_LIMIT, id,
                           "the %ss together are longer than the limit of 2 GiB", noun);
    }
    return HAYRAKE_OK;
}

static hayrake_status copy_strings(hr_strings *copy, const hayrake_strings *given,
                                   const list_rules *rules, const hayrake_allocator *allocator,
                                   hayrake_error *error)
{
    size_t total = 0;
    hayrake_status status = measure_strings(given, rules, &total, error);
    if (status != HAYRAKE_OK || (given->count == 0 && rules != &PATTERN_RULES))
        return status;
    if (!HR_NEW(allocator, &copy->bytes, total + HR_STRING_PADDING) ||
        !HR_NEW(allocator, &copy->offsets, given->count + 1))
        return out_of_memory(error, given->count);
    size_t at = 0;
    for (size_t i = 0; i < given->count; i++) {
        size_t length = length_at(given, rules, i);
        copy->offsets.at[i] = (uint32_t)at;
        if (length > 0)
            memcpy(copy->bytes.at + at, given->items[i], length);
        at += length;
    }
    copy->offsets.at[given->count] = (uint32_t)at;
    memset(copy->bytes.at + at, 0, HR_STRING_PADDING);
    return HAYRAKE_OK;
}

static hayrake_status copy_labels(hayrake_matcher *matcher, const hayrake_strings *labels,
                                  hayrake_error *error)
{
    hr_source *source = &matcher->source;
    uint32_t patterns = hr_string_count(&source->patterns);
    if (labels->count == 0)
        return HAYRAKE_OK;
    if (labels->count != patterns)
        return hr_fail(error, HAYRAKE_ERROR_ARGUMENT, HAYRAKE_NO_PATTERN,
                       "there are %zu labels for %u patterns", labels->count, patterns);
    hayrake_status status =
        copy_strings(&source->labels, labels, &LABEL_RULES, &matcher->allocator, error);
    if (status != HAYRAKE_OK)
        return status;
    if (!HR_NEW_ZEROED(&matcher->allocator, &source->has_label, (labels->count + 7) / 8))
        return out_of_memory(error, patterns);
    for (size_t i = 0; i < labels->count; i++)
        source->has_label.at[i / 8] |= (uint8_t)((labels->items[i] != NULL) << i % 8);
    return HAYRAKE_OK;
}

static hayrake_status copy_source(hayrake_matcher *matcher, const hayrake_strings *patterns,
                                  const hayrake_options *options, hayrake_error *error)
{
    hr_source *source = &matcher->source;
    source->flags = options->flags;
    source->max_ignored = options->max_ignored;
    const hayrake_strings *lists[HR_OPTION_LISTS] = {[HAYRAKE_LIST_ALLOWED] = &options->allowed,
                                                     [HAYRAKE_LIST_IGNORED] = &options->ignored,
                                                     [HAYRAKE_LIST_MAP_FROM] = &options->map_from,
                                                     [HAYRAKE_LIST_MAP_TO] = &options->map_to};
    hayrake_status status =
        copy_strings(&source->patterns, patterns, &PATTERN_RULES, &matcher->allocator, error);
    for (size_t i = 0; i < HR_OPTION_LISTS && status == HAYRAKE_OK; i++)
        status =
            copy_strings(&source->lists[i], lists[i], &OPTION_RULES[i], &matcher->allocator, error);
    return status == HAYRAKE_OK ? copy_labels(matcher, &options->labels, error) : status;
}

hayrake_status hr_build_tables(hayrake_matcher *matcher, hayrake_error *error)
{
    hayrake_status status = hr_make_keys(matcher, error);
    if (status != HAYRAKE_OK)
        return status;
    const hr_strings *keys = hr_keys(matcher);
    status = hr_build_automaton(&matcher->automaton, keys, HR_THOROUGH, &matcher->allocator);
    if (status == HAYRAKE_ERROR_LIMIT)
        return hr_fail(error, status, HAYRAKE_NO_PATTERN,
                       "two levels of the trie together pass the limit of 268 million slots");
    if (status != HAYRAKE_OK || !hr_mark_allowed_paths(matcher))
        return out_of_memory(error, hr_string_count(keys));

    if (!hr_make_filter(&matcher->filter, &matcher->automaton, HR_THOROUGH, &matcher->allocator))
        return out_of_memory(error, hr_string_count(keys));
    return HAYRAKE_OK;
}

hayrake_status hayrake_compile(const char *const *patterns, const size_t *lengths, size_t count,
                               const hayrake_options *options, hayrake_matcher **matcher,
                               hayrake_error *error)
{
    if (!matcher)
        return hr_fail(error, HAYRAKE_ERROR_ARGUMENT, HAYRAKE_NO_PATTERN,
                       "the place for the matcher is NULL");
    *matcher = NULL;
    hayrake_options known;
    hayrake_matcher *built = NULL;
    hayrake_status status = HR_READ_SIZED(&known, options, error);
    if (status == HAYRAKE_OK)
        status = hr_new_matcher(&known.allocator, &built, error);
    if (status == HAYRAKE_OK)
        status = copy_source(built, &(hayrake_strings){patterns, lengths, count}, &known, error);
    if (status == HAYRAKE_OK)
        status = hr_build_tables(built, error);
    if (status == HAYRAKE_OK)
        *matcher = built;
    else
        hayrake_free(built);
    return status;
}
