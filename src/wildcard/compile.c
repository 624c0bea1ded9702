/* Builds and frees a set of wildcards. */
#include "sized.h"
#include "wildcard/motif.h"
#include "wildcard/motif_index.h"
#include "wildcard/motif_plan.h"
#include "wildcard/signature.h"
#include "wildcard/signature_parts.h"
#include "wildcard/signature_pieces.h"

static hayrake_status check_options(const hayrake_wildcard_options *options, hayrake_error *error)
{
    const char *fault = NULL;
    if (options->flags & ~(uint32_t)(HAYRAKE_ONCE | HAYRAKE_LINES | HAYRAKE_PROGRAM_OFFSETS))
        fault = "unknown flags";
    else if (options->syntax != HAYRAKE_SIGNATURES && options->syntax != HAYRAKE_MOTIFS)
        fault = "unknown syntax";
    else if (options->syntax != HAYRAKE_MOTIFS && (options->mismatches > 0 || options->edits > 0))
        fault = "only motifs can have mismatches or edits";
    else if (options->syntax != HAYRAKE_MOTIFS && options->flags & HAYRAKE_LINES)
        fault = "only motifs can be searched by lines";
    else if (options->syntax == HAYRAKE_MOTIFS && options->flags & HAYRAKE_PROGRAM_OFFSETS)
        fault = "only signatures have offsets";
    else if (options->mismatches > 0 && options->edits > 0)
        fault = "edits include mismatches, so give only one of the two";
    else if (!options->allocator.allocate != !options->allocator.release)
        fault = "an allocator needs both of its functions";
    if (fault)
        return hr_fail(error, HAYRAKE_ERROR_ARGUMENT, HAYRAKE_NO_PATTERN, "%s", fault);
    if (options->mismatches > HAYRAKE_MAX_MISMATCHES || options->edits > HAYRAKE_MAX_MISMATCHES)
        return hr_fail(error, HAYRAKE_ERROR_LIMIT, HAYRAKE_NO_PATTERN, "the limit is %u %s",
                       HAYRAKE_MAX_MISMATCHES, options->edits > 0 ? "edits" : "mismatches");
    return HAYRAKE_OK;
}

static size_t length_of(const char *const *patterns, const size_t *lengths, size_t index)
{
    return lengths ? lengths[index] : patterns[index] ? strlen(patterns[index]) : 0;
}

static hayrake_status parse_patterns(hayrake_wildcards *wildcards, const char *const *patterns,
                                     const size_t *lengths, hayrake_error *error)
{
    hayrake_status status = HAYRAKE_OK;
    for (uint32_t i = 0; i < wildcards->pattern_count && status == HAYRAKE_OK; i++) {
        size_t length = length_of(patterns, lengths, i);
        if (length == 0)
            return hr_fail(error, HAYRAKE_ERROR_PATTERN, i, "the pattern is empty");
        if (!patterns[i])
            return hr_fail(error, HAYRAKE_ERROR_ARGUMENT, i, "the pattern is NULL");
        if (length > HAYRAKE_MAX_PATTERN_BYTES)
            return hr_fail(error, HAYRAKE_ERROR_LIMIT, i,
                           "the pattern is longer than the limit of 16 MiB");
        status = wildcards->options.syntax == HAYRAKE_MOTIFS
                     ? hr_parse_motif(wildcards, i, patterns[i], length, error)
                     : hr_parse_signature(wildcards, i, patterns[i], length, error);
    }
    return status;
}

static hayrake_status build_motifs(hayrake_wildcards *wildcards, const char *const *patterns,
                                   const size_t *lengths, size_t bytes, hayrake_error *error)
{
    if (!hr_begin_motifs(wildcards, wildcards->pattern_count, bytes))
        return HAYRAKE_ERROR_MEMORY;
    hayrake_status status = parse_patterns(wildcards, patterns, lengths, error);
    return status == HAYRAKE_OK ? hr_plan_motifs(wildcards, error) : status;
}

static hayrake_status build(hayrake_wildcards *wildcards, const char *const *patterns,
                            const size_t *lengths, hayrake_error *error)
{
    uint64_t bytes = 0;
    for (size_t i = 0; i < wildcards->pattern_count; i++) {
        size_t length = length_of(patterns, lengths, i);
        bytes += length <= HAYRAKE_MAX_PATTERN_BYTES ? length : 0; /* or parsing refuses it */
    }
    if (bytes > HAYRAKE_MAX_TOTAL_BYTES)
        return hr_fail(error, HAYRAKE_ERROR_LIMIT, HAYRAKE_NO_PATTERN,
                       "the patterns together are longer than the limit of 2 GiB");
    if (wildcards->options.syntax == HAYRAKE_MOTIFS)
        return build_motifs(wildcards, patterns, lengths, (size_t)bytes, error);
    hayrake_status status = parse_patterns(wildcards, patterns, lengths, error);
    if (status == HAYRAKE_OK)
        status = hr_end_signatures(wildcards, error);
    return status == HAYRAKE_OK ? hr_build_signature_pieces(wildcards, error) : status;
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

double hayrake_wildcards_cost(const hayrake_wildcards *wildcards)
{
    return wildcards ? wildcards->motifs.cost : 0;
}

void hayrake_wildcards_free(hayrake_wildcards *wildcards)
{
    if (!wildcards)
        return;
    hayrake_allocator allocator = wildcards->options.allocator;
    hayrake_free(wildcards->matcher);
    hr_free_array(&allocator, &wildcards->pieces);
    for (size_t i = 0; i < wildcards->motifs.indexes.count; i++)
        hr_free_index(&wildcards->motifs.indexes.at[i], &allocator);
    hr_free_array(&allocator, &wildcards->motifs.indexes);
    hr_free_array(&allocator, &wildcards->motifs.window_starts);
    hr_free_array(&allocator, &wildcards->motifs.masks);
    hr_free_array(&allocator, &wildcards->motifs.starts);
    hr_free_array(&allocator, &wildcards->padding_members);
    hr_free_array(&allocator, &wildcards->parts);
    hr_free_array(&allocator, &wildcards->steps);
    hr_free_array(&allocator, &wildcards->alternatives);
    hr_free_array(&allocator, &wildcards->gaps);
    hr_free_array(&allocator, &wildcards->placings);
    hr_free_array(&allocator, &wildcards->values);
    hr_free_array(&allocator, &wildcards->masks);
    hr_release(&allocator, wildcards, sizeof *wildcards);
}
