/* Builds and frees a set of wildcards. */
#include "sized.h"
#include "wildcard/wildcard.h"

void *hr_extend_array(const hayrake_allocator *allocator, void *array, size_t extra,
                      size_t item_size)
{
    hr_bytes view;
    memcpy(&view, array, sizeof view);
    size_t count = view.count;
    if (extra >= HR_NONE - count)
        return NULL;
    if (!view.at || (count + extra) * item_size > view.allocated) {
        hr_bytes old = view;
        if (!hr_new_array(allocator, &view, count * 2 + extra + 8, item_size))
            return NULL;
        if (old.at)
            memcpy(view.at, old.at, count * item_size);
        hr_free_array(allocator, &old);
    }
    view.count = count + extra;
    memcpy(array, &view, sizeof view);
    return view.at + count * item_size;
}

bool hr_extend_pool(hayrake_wildcards *wildcards, size_t count)
{
    const hayrake_allocator *allocator = &wildcards->options.allocator;
    uint8_t *values = HR_EXTEND(allocator, &wildcards->values, count);
    uint8_t *masks = HR_EXTEND(allocator, &wildcards->masks, count);
    if (!values || !masks)
        return false;
    memset(values, 0, count);
    memset(masks, 0, count);
    return true;
}

static hayrake_status check_options(const hayrake_wildcard_options *options, hayrake_error *error)
{
    const char *fault = NULL;
    if (options->flags & ~(uint32_t)HAYRAKE_ONCE)
        fault = "unknown flags";
    else if (options->syntax != HAYRAKE_SIGNATURES && options->syntax != HAYRAKE_MOTIFS)
        fault = "unknown syntax";
    else if (options->mismatches > 0 && options->syntax != HAYRAKE_MOTIFS)
        fault = "only motifs can have mismatches";
    else if (!options->allocator.allocate != !options->allocator.release)
        fault = "an allocator needs both of its functions";
    if (fault)
        return hr_fail(error, HAYRAKE_ERROR_ARGUMENT, HAYRAKE_NO_PATTERN, "%s", fault);
    if (options->mismatches > HAYRAKE_MAX_MISMATCHES)
        return hr_fail(error, HAYRAKE_ERROR_LIMIT, HAYRAKE_NO_PATTERN, "the limit is %u mismatches",
                       HAYRAKE_MAX_MISMATCHES);
    return HAYRAKE_OK;
}

static hayrake_status parse_pattern(hayrake_wildcards *wildcards, uint32_t pattern,
                                    const char *text, size_t length, hayrake_error *error)
{
    if (length == 0)
        return hr_fail(error, HAYRAKE_ERROR_PATTERN, pattern, "the pattern is empty");
    if (!text)
        return hr_fail(error, HAYRAKE_ERROR_ARGUMENT, pattern, "the pattern is NULL");
    if (length > HAYRAKE_MAX_PATTERN_BYTES)
        return hr_fail(error, HAYRAKE_ERROR_LIMIT, pattern,
                       "the pattern is longer than the limit of 16 MiB");
    if (wildcards->options.syntax == HAYRAKE_MOTIFS)
        return hr_parse_motif(wildcards, pattern, text, length, error);
    return hr_parse_signature(wildcards, pattern, text, length, error);
}

/* Finds how much of the text, and how many positions at once, a check can need. */
static hayrake_status measure_parts(hayrake_wildcards *wildcards, hayrake_error *error)
{
    for (size_t i = 0; i < wildcards->parts.count; i++) {
        const hr_wild_part *part = &wildcards->parts.at[i];
        uint64_t min = 0;
        uint64_t max = 0;
        for (uint32_t step = part->first_step; step < part->end_step; step++) {
            min += wildcards->steps.at[step].min;
            max += wildcards->steps.at[step].max;
        }
        if (max > HAYRAKE_MAX_PATTERN_BYTES)
            return hr_fail(error, HAYRAKE_ERROR_LIMIT, part->pattern,
                           "the pattern spans more than the limit of 16 MiB between long gaps");
        wildcards->widest = HR_MAX(wildcards->widest, (uint32_t)max);
        wildcards->slack = HR_MAX(wildcards->slack, (uint32_t)(max - min));
    }
    return HAYRAKE_OK;
}

static hayrake_status build(hayrake_wildcards *wildcards, const char *const *patterns,
                            const size_t *lengths, hayrake_error *error)
{
    for (uint32_t i = 0; i < wildcards->pattern_count; i++) {
        size_t length = lengths ? lengths[i] : patterns[i] ? strlen(patterns[i]) : 0;
        hayrake_status status = parse_pattern(wildcards, i, patterns[i], length, error);
        if (status != HAYRAKE_OK)
            return status;
    }
    if (!hr_extend_pool(wildcards, HR_WORD_PADDING))
        return HAYRAKE_ERROR_MEMORY;
    hayrake_status status = measure_parts(wildcards, error);
    return status == HAYRAKE_OK ? hr_build_anchors(wildcards, error) : status;
}

hayrake_status hayrake_wildcards_compile(const char *const *patterns, const size_t *lengths,
                                         size_t count, const hayrake_wildcard_options *options,
                                         hayrake_wildcards **wildcards, hayrake_error *error)
{
    if (wildcards)
        *wildcards = NULL;
    if (!wildcards || (!patterns && count > 0))
        return hr_fail(error, HAYRAKE_ERROR_ARGUMENT, HAYRAKE_NO_PATTERN,
                       "`patterns` and `wildcards` must not be NULL");
    if (count > HAYRAKE_MAX_PATTERNS)
        return hr_fail(error, HAYRAKE_ERROR_LIMIT, HAYRAKE_NO_PATTERN,
                       "the limit is 100 million patterns");
    hayrake_wildcard_options known;
    hayrake_status status = HR_READ_SIZED(&known, options, error);
    if (status == HAYRAKE_OK)
        status = check_options(&known, error);
    if (status != HAYRAKE_OK)
        return status;

    hayrake_wildcards *built = hr_allocate(&known.allocator, sizeof *built);
    if (built)
        *built = (hayrake_wildcards){.options = known, .pattern_count = count};
    status = built ? build(built, patterns, lengths, error) : HAYRAKE_ERROR_MEMORY;
    if (status == HAYRAKE_OK)
        *wildcards = built;
    else
        hayrake_wildcards_free(built);
    if (status == HAYRAKE_ERROR_MEMORY)
        hr_fail(error, status, HAYRAKE_NO_PATTERN, "out of memory while compiling the patterns");
    return status;
}

void hayrake_wildcards_free(hayrake_wildcards *wildcards)
{
    if (!wildcards)
        return;
    hayrake_allocator allocator = wildcards->options.allocator;
    hayrake_free(wildcards->matcher);
    hr_free_array(&allocator, &wildcards->anchors);
    hr_free_array(&allocator, &wildcards->run_members);
    hr_free_array(&allocator, &wildcards->parts);
    hr_free_array(&allocator, &wildcards->steps);
    hr_free_array(&allocator, &wildcards->alternatives);
    hr_free_array(&allocator, &wildcards->gaps);
    hr_free_array(&allocator, &wildcards->placings);
    hr_free_array(&allocator, &wildcards->values);
    hr_free_array(&allocator, &wildcards->masks);
    hr_release(&allocator, wildcards, sizeof *wildcards);
}
