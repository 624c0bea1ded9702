#include "search/scanner.h"

#include "search/shares.h"
#include "search/skim.h"
#include "sized.h"

enum {
    /* Matches for one call of the callback: its cost against the first cache. */
    BATCH_SIZE = 768,
    /* Bytes to fold at a time: the cost of a cut against the caches. */
    PIECE_SIZE = 3 * HR_BLOCK_SIZE,
    /* At each cut the stream steps through a key's length, so long keys want long pieces. */
    KEYS_PER_PIECE = 32,
    LONGEST_PIECE = 1 << 20,
    /* The ignored characters within a match that a scanner has room for from the start. */
    READY_FOR_DROPPED = 64 << 10
};

/* ---- A scanner's life ---- */

static bool provide_original(hayrake_scanner *scanner)
{
    const hr_workspace *work = &scanner->lender.work;
    size_t ready = READY_FOR_DROPPED + (size_t)2 * HR_UTF8_MAX * work->longest + HR_MOST_CONTEXT;
    return hr_reserve_original(&scanner->lender.position, HR_MIN(work->most_held, ready),
                               work->piece_size);
}

static hayrake_scanner *make_scanner(const hayrake_matcher *matcher,
                                     hayrake_scanner_options options);

static bool provide_pool(hayrake_scanner *scanner, hayrake_scanner_options options)
{
    hr_workspace *work = &scanner->lender.work;
    size_t threads = HR_MIN(options.threads, (uint32_t)HR_MOST_THREADS);
    void *positions[HR_MOST_THREADS] = {&scanner->lender.position};
    options.threads = 1;
    if (!HR_NEW_ZEROED(work->allocator, &scanner->helpers, threads - 1))
        return false;
    for (size_t i = 1; i < threads; i++) {
        hayrake_scanner *helper = scanner->helpers.at[i - 1] = make_scanner(work->matcher, options);
        if (!helper)
            return false;
        positions[i] = &helper->lender.position;
    }
    work->pool = hr_pool_new(work->allocator, positions, threads,
                             hr_share_result_bytes(hr_automaton_of(work->layers)));
    return work->pool != NULL;
}

static bool equip(hayrake_scanner *scanner, hayrake_scanner_options options)
{
    hr_workspace *work = &scanner->lender.work;
    hr_position *position = &scanner->lender.position;
    if (options.threads > 1 && !provide_pool(scanner, options))
        return false;
    size_t piece = HR_MAX(work->pool ? hr_shared_text_bytes(work->pool) : PIECE_SIZE,
                          HR_MIN((size_t)KEYS_PER_PIECE * work->longest, LONGEST_PIECE));
    /* Folding needs buffers too, and the caches are better off with less for the blocks. */
    size_t block_size = work->moves_offsets ? HR_BLOCK_SIZE / 2 : HR_BLOCK_SIZE;
    bool counts_characters = options.flags & HAYRAKE_CHAR_OFFSETS;
    return hr_provide_batch(work, BATCH_SIZE) &&
           hr_provide_finders(work, options.method, block_size, SIZE_MAX) &&
           hr_provide_piece(work, piece) && hr_provide_for_stream(position, SIZE_MAX) &&
           (!counts_characters || hr_provide_counter(position, SIZE_MAX)) &&
           ((!counts_characters && hr_judges_nothing(work)) || provide_original(scanner));
}

static hayrake_scanner *make_scanner(const hayrake_matcher *matcher,
                                     hayrake_scanner_options options)
{
    hayrake_scanner *scanner = hr_allocate(&matcher->allocator, sizeof *scanner);
    if (!scanner)
        return NULL;
    *scanner = (hayrake_scanner){.lender.own.matcher = matcher, .flags = options.flags};
    hr_workspace *work = &scanner->lender.work;
    hr_workspace_init(work, matcher, &matcher->allocator);
    work->surrogates = options.flags & HAYRAKE_SURROGATES;
    work->scans_short = options.method == HAYRAKE_METHOD_AUTO && hr_scans_short(matcher);
    work->most_held = hr_most_held(work);
    hr_position_init(&scanner->lender.position, work);
    if (equip(scanner, options))
        return scanner;
    hayrake_scanner_free(scanner);
    return NULL;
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
    *scanner = make_scanner(matcher, known);
    return *scanner ? HAYRAKE_OK
                    : hr_fail(error, HAYRAKE_ERROR_MEMORY, HAYRAKE_NO_PATTERN,
                              "out of memory for a scanner");
}

void hayrake_scanner_free(hayrake_scanner *scanner)
{
    if (!scanner)
        return;
    hr_lender *lender = &scanner->lender;
    const hayrake_allocator *allocator = lender->work.allocator;
    hr_pool_free(lender->work.pool);
    for (size_t i = 0; i < scanner->helpers.count; i++)
        hayrake_scanner_free(scanner->helpers.at[i]);
    hr_free_array(allocator, &scanner->helpers);
    hr_free_array(allocator, &scanner->groups);
    hr_free_counts(&scanner->counts, allocator);
    hr_clear_flow(&lender->own);
    hr_free_array(allocator, &lender->spare);
    hr_position_free(&lender->position, allocator);
    hr_workspace_free(&lender->work);
    hr_release(allocator, scanner, sizeof *scanner);
}

/* ---- Jobs ---- */

/* Abandons the current text for the job that the workspace now has. */
static void start_job(hayrake_scanner *scanner)
{
    hr_lender *lender = &scanner->lender;
    const hr_job *job = &lender->work.job;
    hr_adopt_job(&lender->work);
    hr_lend_counts(&scanner->counts, &lender->work);
    hr_clear_flow(&lender->own);
    scanner->context = job->context;
    lender->skims = hr_can_skim(&lender->work);
    lender->signature = scanner->groups_hash << 8 | scanner->flags << 6 |
                        (uint32_t)job->keep_case << 5 | job->mode << 3 | job->kind;
}

HR_INLINE hayrake_status begin(hayrake_scanner *scanner, hr_job job)
{
    if (!scanner || job.kind == HR_NO_JOB)
        return HAYRAKE_ERROR_ARGUMENT;
    if ((job.write && !provide_original(scanner)) ||
        (job.kind == HR_COUNTING &&
         !hr_begin_counts(&scanner->counts, &scanner->lender.work, job.mode)))
        return HAYRAKE_ERROR_MEMORY;
    job.char_offsets = (scanner->flags & HAYRAKE_CHAR_OFFSETS) &&
                       (job.kind == HR_FINDING || job.kind == HR_REPLACING);
    scanner->lender.work.job = job;
    start_job(scanner);
    return HAYRAKE_OK;
}

hayrake_status hayrake_begin_find(hayrake_scanner *scanner, hayrake_mode mode,
                                  hayrake_on_matches on_matches, void *context)
{
    return begin(scanner, hr_find_job(mode, on_matches, context));
}

hayrake_status hayrake_begin_count(hayrake_scanner *scanner, hayrake_mode mode)
{
    return begin(scanner, hr_count_job(mode));
}

hayrake_status hayrake_begin_mask(hayrake_scanner *scanner, const char *mask, size_t mask_length,
                                  hayrake_on_bytes write, void *context)
{
    return begin(scanner, hr_mask_job(mask, mask_length, write, context));
}

hayrake_status hayrake_begin_replace(hayrake_scanner *scanner, hayrake_mode mode,
                                     hayrake_on_replace choose, hayrake_on_bytes write,
                                     void *context)
{
    if (!scanner)
        return HAYRAKE_ERROR_ARGUMENT;
    return begin(scanner,
                 hr_replace_job(scanner->lender.work.matcher, mode, choose, write, context));
}

hayrake_status hayrake_take_counts(hayrake_scanner *scanner, uint64_t *counts,
                                   hayrake_totals *totals)
{
    if (!scanner || scanner->lender.work.job.kind != HR_COUNTING)
        return HAYRAKE_ERROR_ARGUMENT;
    hr_take_counts(&scanner->counts, &scanner->lender.work, counts, totals);
    return HAYRAKE_OK;
}

/* ---- Groups ---- */

/* Equal for equal sets, however many clear bits follow the last that is set. */
static uint64_t hash_groups(const uint8_t *bitmap, size_t size)
{
    uint64_t hash = 1;
    for (size_t at = 0; at < size; at += sizeof(uint64_t)) {
        uint64_t bits = hr_load64(bitmap + at);
        if (bits == 0)
            continue;
        hash = (hash ^ hash >> 29 ^ at) * HR_MIX64(0);
        hash = (hash ^ hash >> 32 ^ bits) * HR_MIX64(1);
    }
    return (hash ^ hash >> 32) | 1;
}

static void set_groups(hayrake_scanner *scanner, const uint8_t *bitmap, size_t count)
{
    scanner->lender.work.groups = bitmap;
    scanner->lender.work.group_count = (uint32_t)count;
}

hayrake_status hayrake_limit_groups(hayrake_scanner *scanner, const uint8_t *bitmap, size_t count)
{
    if (!scanner)
        return HAYRAKE_ERROR_ARGUMENT;
    hr_workspace *work = &scanner->lender.work;
    count = bitmap ? HR_MIN(count, HAYRAKE_MAX_GROUPS) : 0;
    size_t size = (count / 64 + 1) * sizeof(uint64_t);
    if (bitmap && size > scanner->groups.count &&
        !HR_RESIZE(work->allocator, &scanner->groups, size))
        return HAYRAKE_ERROR_MEMORY;
    uint8_t *copy = bitmap ? scanner->groups.at : NULL;
    if (copy) {
        memset(copy + size - sizeof(uint64_t), 0, sizeof(uint64_t));
        memcpy(copy, bitmap, (count + 7) / 8);
        copy[count / 8] &= (uint8_t)((1U << count % 8) - 1);
    }
    scanner->groups_hash = copy ? hash_groups(copy, size) : 0;
    set_groups(scanner, copy, count);
    for (size_t i = 0; i < scanner->helpers.count; i++)
        set_groups(scanner->helpers.at[i], copy, count);
    work->job.context = scanner->context;
    start_job(scanner);
    return HAYRAKE_OK;
}

/* ---- Chunks ---- */

HR_INLINE hayrake_status take_chunk(hayrake_flow *flow, hayrake_scanner *scanner, const void *chunk,
                                    size_t length, bool last, void *context)
{
    hr_lender *lender = &scanner->lender;
    if (lender->work.job.kind == HR_NO_JOB || (!chunk && length))
        return HAYRAKE_ERROR_ARGUMENT;
    lender->work.job.context = context;
    /* C forbids adding even 0 to NULL. */
    return hr_feed_flow(flow, lender, chunk ? chunk : "", length, last);
}

hayrake_status hayrake_feed(hayrake_scanner *scanner, const void *chunk, size_t length)
{
    return scanner
               ? take_chunk(&scanner->lender.own, scanner, chunk, length, false, scanner->context)
               : HAYRAKE_ERROR_ARGUMENT;
}

hayrake_status hayrake_finish(hayrake_scanner *scanner, const void *chunk, size_t length)
{
    return scanner
               ? take_chunk(&scanner->lender.own, scanner, chunk, length, true, scanner->context)
               : HAYRAKE_ERROR_ARGUMENT;
}

void hayrake_reset(hayrake_scanner *scanner)
{
    if (scanner)
        hr_clear_flow(&scanner->lender.own);
}

uint64_t hayrake_settled(const hayrake_scanner *scanner)
{
    return scanner ? hayrake_flow_settled(&scanner->lender.own) : 0;
}

HR_INLINE bool may_serve(const hayrake_scanner *scanner, const hayrake_flow *flow)
{
    return flow && scanner && flow->matcher == scanner->lender.work.matcher &&
           (flow->signature == scanner->lender.signature || flow->signature == 0);
}

hayrake_status hayrake_flow_feed(hayrake_flow *flow, hayrake_scanner *scanner, const void *chunk,
                                 size_t length, void *context)
{
    return may_serve(scanner, flow) ? take_chunk(flow, scanner, chunk, length, false, context)
                                    : HAYRAKE_ERROR_ARGUMENT;
}

hayrake_status hayrake_flow_finish(hayrake_flow *flow, hayrake_scanner *scanner, const void *chunk,
                                   size_t length, void *context)
{
    return may_serve(scanner, flow) ? take_chunk(flow, scanner, chunk, length, true, context)
                                    : HAYRAKE_ERROR_ARGUMENT;
}
