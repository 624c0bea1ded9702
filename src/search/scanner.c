#include "search/scanner.h"

#include "sized.h"

/* Room for a short text to grow when it is folded, without needing more blocks. */
enum { LEAST_BLOCK_SIZE = 64 };

void hr_scanner_release(hayrake_scanner *scanner)
{
    hr_pool_free(scanner->stream.pool);
    hr_human_free(scanner->human);
    hr_stream_free(&scanner->stream, &scanner->matcher->allocator);
    hr_free_array(&scanner->matcher->allocator, &scanner->tally);
}

/* Makes the human search if the scanner has none. */
static bool provide_human(hayrake_scanner *scanner, bool whole_texts)
{
    if (!scanner->human)
        scanner->human =
            hr_human_new(scanner->matcher, &scanner->stream, scanner->options.flags, whole_texts);
    return scanner->human != NULL;
}

static bool provide_pool(hayrake_scanner *scanner)
{
    size_t result_bytes = hr_stretch_result_bytes(&scanner->matcher->automaton);
    scanner->stream.pool = hr_pool_new(scanner, result_bytes);
    return scanner->stream.pool != NULL;
}

static bool finds_through_human(const hayrake_scanner *scanner)
{
    return hr_has_text_options(scanner->matcher) || (scanner->options.flags & HAYRAKE_CHAR_OFFSETS);
}

hayrake_status hayrake_scanner_new(const hayrake_matcher *matcher,
                                   const hayrake_scanner_options *options,
                                   hayrake_scanner **scanner, hayrake_error *error)
{
    if (scanner)
        *scanner = NULL;
    if (!matcher || !scanner)
        return hr_fail(error, HAYRAKE_ERROR_ARGUMENT, HAYRAKE_NO_PATTERN,
                       "the matcher or the place for the scanner is NULL");
    hayrake_scanner_options known;
    hayrake_status status = HR_READ_SIZED(&known, options, error);
    if (status != HAYRAKE_OK)
        return status;
    if ((known.flags & ~(uint32_t)(HAYRAKE_CHAR_OFFSETS | HAYRAKE_SURROGATES)) ||
        (unsigned)known.method > HAYRAKE_METHOD_RUN)
        return hr_fail(error, HAYRAKE_ERROR_ARGUMENT, HAYRAKE_NO_PATTERN,
                       "the scanner's options have an unknown flag or method");

    hayrake_scanner *fresh = hr_allocate(&matcher->allocator, sizeof *fresh);
    if (fresh) {
        *fresh = (hayrake_scanner){.matcher = matcher, .options = known};
        if (hr_stream_init(&fresh->stream, matcher, known.method, HR_BLOCK_SIZE, SIZE_MAX) &&
            (known.threads <= 1 || provide_pool(fresh)) &&
            (!finds_through_human(fresh) || provide_human(fresh, false))) {
            *scanner = fresh;
            return HAYRAKE_OK;
        }
    }
    hayrake_scanner_free(fresh);
    return hr_fail(error, HAYRAKE_ERROR_MEMORY, HAYRAKE_NO_PATTERN, "out of memory for a scanner");
}

hayrake_status hr_scanner_borrow(hayrake_scanner *scanner, const hayrake_matcher *matcher,
                                 size_t block_size, size_t length)
{
    *scanner = (hayrake_scanner){.matcher = matcher};
    bool human = hr_has_text_options(matcher);
    if (human) {
        /* Folded text comes in pieces, and may be longer than the original. */
        block_size = HR_MIN(block_size, length + LEAST_BLOCK_SIZE);
        length = SIZE_MAX;
    }
    bool ready =
        hr_stream_init(&scanner->stream, matcher, HAYRAKE_METHOD_AUTO, block_size, length) &&
        (!human || provide_human(scanner, true));
    return ready ? HAYRAKE_OK : HAYRAKE_ERROR_MEMORY;
}

void hayrake_scanner_free(hayrake_scanner *scanner)
{
    if (!scanner)
        return;
    hr_scanner_release(scanner);
    hr_release(&scanner->matcher->allocator, scanner, sizeof *scanner);
}

HR_INLINE void reset_text(hayrake_scanner *scanner)
{
    if (scanner->through_human)
        hr_human_reset(scanner->human);
    else
        hr_stream_reset(&scanner->stream);
}

void hayrake_reset(hayrake_scanner *scanner)
{
    if (!scanner)
        return;
    scanner->stopped = false;
    reset_text(scanner);
}

/* Readies the selector for a job, all but where its matches go. */
static hr_selector *begin_job(hayrake_scanner *scanner, hr_job job, hayrake_mode mode,
                              bool through_human)
{
    hr_selector *selector = &scanner->stream.selector;
    selector->mode = mode;
    selector->tally = NULL;
    selector->refiner = NULL;
    selector->covers = false;
    scanner->job = job;
    scanner->through_human = through_human;
    hayrake_reset(scanner);
    return selector;
}

hayrake_status hayrake_begin_find(hayrake_scanner *scanner, hayrake_mode mode,
                                  hayrake_on_matches on_matches, void *context)
{
    if (!scanner || (unsigned)mode > HAYRAKE_EARLIEST || !on_matches)
        return HAYRAKE_ERROR_ARGUMENT;
    hr_selector *selector = begin_job(scanner, HR_FINDING, mode, finds_through_human(scanner));
    selector->on_matches = on_matches;
    selector->context = context;
    if (scanner->through_human)
        hr_human_find(scanner->human, on_matches, context);
    return HAYRAKE_OK;
}

hayrake_status hayrake_begin_mask(hayrake_scanner *scanner, const char *mask, size_t mask_length,
                                  hayrake_on_bytes write, void *context)
{
    if (!scanner || !write)
        return HAYRAKE_ERROR_ARGUMENT;
    if (!provide_human(scanner, false))
        return HAYRAKE_ERROR_MEMORY;
    begin_job(scanner, HR_REWRITING, HAYRAKE_LONGEST, true)->covers = true;
    hr_human_mask(scanner->human, mask ? mask : "*", mask ? mask_length : 1, write, context);
    return HAYRAKE_OK;
}

static bool all_are_labelled(const hayrake_matcher *matcher)
{
    const hr_source *source = &matcher->source;
    uint32_t patterns = hr_string_count(&source->patterns);
    if (hr_string_count(&source->labels) != patterns)
        return false;
    for (uint32_t id = 0; id < patterns; id += 8) {
        uint32_t wanted = (1U << HR_MIN(patterns - id, 8)) - 1;
        if ((source->has_label.at[id / 8] & wanted) != wanted)
            return false;
    }
    return true;
}

hayrake_status hayrake_begin_replace(hayrake_scanner *scanner, hayrake_mode mode,
                                     hayrake_on_replace choose, hayrake_on_bytes write,
                                     void *context)
{
    if (!scanner || mode == HAYRAKE_ALL || (unsigned)mode > HAYRAKE_EARLIEST || !write)
        return HAYRAKE_ERROR_ARGUMENT;
    if (!choose && !scanner->labelled) {
        if (!all_are_labelled(scanner->matcher))
            return HAYRAKE_ERROR_ARGUMENT;
        scanner->labelled = true;
    }
    if (!provide_human(scanner, false))
        return HAYRAKE_ERROR_MEMORY;
    begin_job(scanner, HR_REWRITING, mode, true);
    hr_human_replace(scanner->human, choose, write, context);
    return HAYRAKE_OK;
}

static int tally_matches(const hayrake_match *matches, size_t count, void *context)
{
    uint64_t *tally = context;
    for (size_t i = 0; i < count; i++)
        tally[matches[i].pattern]++;
    return 0;
}

hayrake_status hayrake_begin_count(hayrake_scanner *scanner, hayrake_mode mode)
{
    if (!scanner || (unsigned)mode > HAYRAKE_EARLIEST)
        return HAYRAKE_ERROR_ARGUMENT;
    const hayrake_matcher *matcher = scanner->matcher;
    if (!scanner->tally.at &&
        !HR_NEW(&matcher->allocator, &scanner->tally, matcher->automaton.terminals.count))
        return HAYRAKE_ERROR_MEMORY;
    memset(scanner->tally.at, 0, scanner->tally.allocated);
    hr_selector *selector = begin_job(scanner, HR_COUNTING, mode, hr_has_text_options(matcher));
    if (scanner->through_human)
        hr_human_count(scanner->human);
    selector->on_matches = tally_matches;
    selector->context = scanner->tally.at;
    selector->tally = mode == HAYRAKE_ALL ? scanner->tally.at : NULL;
    return HAYRAKE_OK;
}

hayrake_status hayrake_take_counts(hayrake_scanner *scanner, uint64_t *counts,
                                   hayrake_totals *totals)
{
    if (!scanner || scanner->job != HR_COUNTING)
        return HAYRAKE_ERROR_ARGUMENT;
    const hr_automaton *automaton = &scanner->matcher->automaton;
    bool by_terminal = scanner->stream.selector.tally != NULL;
    uint64_t *tally = scanner->tally.at;
    uint32_t patterns = hr_string_count(&scanner->matcher->source.patterns);
    hayrake_totals sum = {0};
    /* A key occurs wherever one that it is a prefix of does, so tallies flow down the prefix tree.
     */
    for (size_t own = automaton->terminals.count - 1; own > 0; own--) {
        const hr_terminal *terminal = &automaton->terminals.at[own];
        uint64_t count = tally[by_terminal ? own : terminal->pattern];
        if (by_terminal)
            tally[terminal->prefix] += count;
        if (terminal->pattern >= patterns)
            continue;
        if (counts)
            counts[terminal->pattern] = count;
        sum.matches += count;
        sum.patterns += count > 0;
    }
    memset(tally, 0, scanner->tally.allocated);
    if (totals)
        *totals = sum;
    return HAYRAKE_OK;
}

HR_INLINE hayrake_status take_chunk(hayrake_scanner *scanner, const void *chunk, size_t length,
                                    bool last)
{
    if (!scanner || scanner->job == HR_NO_JOB || (!chunk && length))
        return HAYRAKE_ERROR_ARGUMENT;
    hayrake_status status = scanner->stopped ? HAYRAKE_STOPPED
                            : scanner->through_human
                                ? hr_human_feed(scanner->human, chunk, length, last)
                                : hr_stream_feed(&scanner->stream, chunk, length, last);
    scanner->stopped = !last && status != HAYRAKE_OK;
    if (last)
        reset_text(scanner);
    return status;
}

hayrake_status hayrake_feed(hayrake_scanner *scanner, const void *chunk, size_t length)
{
    return take_chunk(scanner, chunk, length, false);
}

hayrake_status hayrake_finish(hayrake_scanner *scanner, const void *chunk, size_t length)
{
    return take_chunk(scanner, chunk, length, true);
}

uint64_t hayrake_settled(const hayrake_scanner *scanner)
{
    if (!scanner)
        return 0;
    return scanner->through_human ? scanner->human->settled : hr_stream_settled(&scanner->stream);
}
