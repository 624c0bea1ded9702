#include "scan/scanner.h"

/* A search that wants one match scans little beyond it. */
enum { EARLY_BLOCK_SIZE = 2048 };

static void release_parts(hayrake_scanner *scanner)
{
    hr_stream_free(&scanner->stream, &scanner->matcher->allocator);
    hr_free_array(&scanner->matcher->allocator, &scanner->tally);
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
    hayrake_status status = hr_read_sized(&known, sizeof known, options, error);
    if (status != HAYRAKE_OK)
        return status;
    if (known.flags != 0 || (unsigned)known.method > HAYRAKE_METHOD_RUN)
        return hr_fail(error, HAYRAKE_ERROR_ARGUMENT, HAYRAKE_NO_PATTERN,
                       "the scanner's options have an unknown flag or method");

    hayrake_scanner *fresh = hr_allocate(&matcher->allocator, sizeof *fresh);
    if (fresh) {
        *fresh = (hayrake_scanner){.matcher = matcher, .options = known};
        if (hr_stream_init(&fresh->stream, matcher, known.method, HR_BLOCK_SIZE, SIZE_MAX)) {
            *scanner = fresh;
            return HAYRAKE_OK;
        }
    }
    hayrake_scanner_free(fresh);
    return hr_fail(error, HAYRAKE_ERROR_MEMORY, HAYRAKE_NO_PATTERN, "out of memory for a scanner");
}

void hayrake_scanner_free(hayrake_scanner *scanner)
{
    if (!scanner)
        return;
    release_parts(scanner);
    hr_release(&scanner->matcher->allocator, scanner, sizeof *scanner);
}

void hayrake_reset(hayrake_scanner *scanner)
{
    if (!scanner)
        return;
    scanner->stopped = false;
    hr_stream_reset(&scanner->stream);
}

hayrake_status hayrake_begin_find(hayrake_scanner *scanner, hayrake_mode mode,
                                  hayrake_on_matches on_matches, void *context)
{
    if (!scanner || (unsigned)mode > HAYRAKE_EARLIEST || !on_matches)
        return HAYRAKE_ERROR_ARGUMENT;
    hr_selector *selector = &scanner->stream.selector;
    selector->mode = mode;
    selector->on_matches = on_matches;
    selector->context = context;
    selector->tally = NULL;
    scanner->job = HR_FINDING;
    hayrake_reset(scanner);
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
    hayrake_begin_find(scanner, mode, tally_matches, scanner->tally.at);
    if (mode == HAYRAKE_ALL)
        scanner->stream.selector.tally = scanner->tally.at;
    scanner->job = HR_COUNTING;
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
    hayrake_totals sum = {0};
    /* A key occurs wherever one that it is a prefix of does, so tallies flow down the prefix tree.
     */
    for (size_t own = automaton->terminals.count - 1; own > 0; own--) {
        const hr_terminal *terminal = &automaton->terminals.at[own];
        uint64_t count = tally[by_terminal ? own : terminal->pattern];
        if (by_terminal)
            tally[terminal->prefix] += count;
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
    hayrake_status status =
        scanner->stopped ? HAYRAKE_STOPPED : hr_stream_feed(&scanner->stream, chunk, length, last);
    scanner->stopped = !last && status != HAYRAKE_OK;
    if (last)
        hr_stream_reset(&scanner->stream);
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
    return scanner ? scanner->stream.next : 0;
}

/* Readies a scanner for one whole text. Unless the arguments are bad, release its parts after. */
static hayrake_status borrow(hayrake_scanner *scanner, const hayrake_matcher *matcher,
                             size_t block_size, size_t length)
{
    *scanner = (hayrake_scanner){.matcher = matcher};
    return hr_stream_init(&scanner->stream, matcher, HAYRAKE_METHOD_AUTO, block_size, length)
               ? HAYRAKE_OK
               : HAYRAKE_ERROR_MEMORY;
}

static hayrake_status find_once(const hayrake_matcher *matcher, const void *text, size_t length,
                                size_t block_size, hayrake_mode mode, hayrake_on_matches on_matches,
                                void *context)
{
    if (!matcher)
        return HAYRAKE_ERROR_ARGUMENT;
    hayrake_scanner scanner;
    hayrake_status status = borrow(&scanner, matcher, block_size, length);
    if (status == HAYRAKE_OK)
        status = hayrake_begin_find(&scanner, mode, on_matches, context);
    if (status == HAYRAKE_OK)
        status = hayrake_finish(&scanner, text, length);
    release_parts(&scanner);
    return status;
}

hayrake_status hayrake_find(const hayrake_matcher *matcher, const void *text, size_t length,
                            hayrake_mode mode, hayrake_on_matches on_matches, void *context)
{
    return find_once(matcher, text, length, HR_BLOCK_SIZE, mode, on_matches, context);
}

static int keep_first(const hayrake_match *matches, size_t count, void *context)
{
    (void)count;
    *(hayrake_match *)context = matches[0];
    return 1;
}

hayrake_status hayrake_find_one(const hayrake_matcher *matcher, const void *text, size_t length,
                                hayrake_mode mode, hayrake_match *match)
{
    if (!match)
        return HAYRAKE_ERROR_ARGUMENT;
    *match = (hayrake_match){.pattern = HAYRAKE_NO_PATTERN};
    hayrake_status status =
        find_once(matcher, text, length, EARLY_BLOCK_SIZE, mode, keep_first, match);
    return status == HAYRAKE_STOPPED ? HAYRAKE_OK : status;
}

hayrake_status hayrake_contains(const hayrake_matcher *matcher, const void *text, size_t length,
                                bool *found)
{
    if (!found)
        return HAYRAKE_ERROR_ARGUMENT;
    hayrake_match match;
    hayrake_status status = hayrake_find_one(matcher, text, length, HAYRAKE_LONGEST, &match);
    *found = match.pattern != HAYRAKE_NO_PATTERN;
    return status;
}

hayrake_status hayrake_count(const hayrake_matcher *matcher, const void *text, size_t length,
                             hayrake_mode mode, uint64_t *counts, hayrake_totals *totals)
{
    if (!matcher)
        return HAYRAKE_ERROR_ARGUMENT;
    hayrake_scanner scanner;
    hayrake_status status = borrow(&scanner, matcher, HR_BLOCK_SIZE, length);
    if (status == HAYRAKE_OK)
        status = hayrake_begin_count(&scanner, mode);
    if (status == HAYRAKE_OK)
        status = hayrake_finish(&scanner, text, length);
    if (status == HAYRAKE_OK)
        status = hayrake_take_counts(&scanner, counts, totals);
    release_parts(&scanner);
    return status;
}
