/* The searches that need no scanner. A message with no hit needs no memory at all; any other text
 * gets a workspace and a position made to its measure, on the stack if it is short. */
#include "search/counts.h"
#include "search/message.h"
#include "search/reader.h"

enum {
    /* With the rest of a call's frames, well within the 128 KiB that hayrake.h allows. */
    STACK_BYTES = 88 << 10,
    /* For a message: the cost of each block and callback against that memory. */
    SHORT_BLOCK_SIZE = 256,
    SHORT_BATCH_SIZE = 128,
    /* For a longer text, as a scanner has them. */
    BATCH_SIZE = 768,
    BLOCKS_PER_PIECE = 3,
    /* A search that wants one match scans little beyond it. */
    EARLY_BLOCK_SIZE = 2048,
    /* Room for a short text to grow when it is folded, without needing more blocks. */
    SPARE_STARTS = 64
};

/* An allocator that hands out its own bytes while they last, and then another's. */
typedef struct {
    const hayrake_allocator *behind;
    size_t used;
    bool has_run_out;
    _Alignas(64) uint8_t bytes[STACK_BYTES];
} stack_memory;

static void *take_from_stack(size_t size, void *context)
{
    stack_memory *stack = context;
    if (size > STACK_BYTES - stack->used) {
        stack->has_run_out = true;
        return hr_allocate(stack->behind, size);
    }
    void *memory = stack->bytes + stack->used;
    stack->used += size + -size % 64;
    return memory;
}

static void return_to_stack(void *memory, size_t size, void *context)
{
    stack_memory *stack = context;
    if ((uintptr_t)memory - (uintptr_t)stack->bytes >= STACK_BYTES)
        hr_release(stack->behind, memory, size);
}

/* One call. */
typedef struct {
    const hayrake_matcher *matcher;
    const uint8_t *text;
    size_t length;
    size_t block_size;
    uint64_t *counts; /* these two are for a counting job */
    hayrake_totals *totals;
} request;

/* Makes room to fold a message in one piece, unless it grows more than Hangul does. */
static bool provide_for_message(hr_position *at, size_t length)
{
    hr_workspace *work = at->work;
    return hr_provide_piece(work, (work->moves_offsets ? 3 : 1) * length + HR_UTF8_MAX + 1) &&
           (!work->moves_offsets || hr_fold_stream_init(&at->folding, work->allocator, 0, length));
}

static bool provide_for_long_text(hr_position *at, size_t length, size_t block_size)
{
    hr_workspace *work = at->work;
    bool in_pieces = work->matcher->folder.folding != HR_FOLD_NOTHING || work->keeps_original;
    return hr_provide_piece(work, HR_MAX(BLOCKS_PER_PIECE * block_size, (size_t)work->longest)) &&
           (!in_pieces || hr_provide_for_stream(at, length));
}

/* `message` has the text's hits, or is NULL. */
static hayrake_status search_with(hr_position *at, const request *call, hr_message *message)
{
    bool is_message = call->length <= HR_LONGEST_MESSAGE;
    /* Beside the map of a folded message, two finders fit the stack only with shorter blocks. */
    size_t short_block = SHORT_BLOCK_SIZE / (at->work->moves_offsets ? at->work->layer_count : 1);
    size_t block_size =
        HR_MIN(call->length + SPARE_STARTS, is_message ? short_block : call->block_size);
    if (!(message && message->in_place) &&
        !(is_message ? provide_for_message(at, call->length)
                     : provide_for_long_text(at, call->length, block_size)))
        return HAYRAKE_ERROR_MEMORY;
    hayrake_status status;
    if (message) {
        hr_hits hits[HR_MOST_LAYERS];
        hr_list_short_hits(message->hits, hits);
        if (hr_report_hits(at, call->text, call->length, message->in_place, hits, &status))
            return status;
    }
    if (!hr_provide_finders(at->work, HAYRAKE_METHOD_AUTO, block_size,
                            hr_most_folded(at->work, call->length)))
        return HAYRAKE_ERROR_MEMORY;
    /* These finders would not last to gain by a try of the marks. */
    for (size_t i = 0; is_message && i < at->work->layer_count; i++)
        at->work->layers[i].finder->skipping.next_try = UINT64_MAX;
    hr_position_reset(at, 0);
    return hr_read(at, call->text, call->length, true);
}

__attribute__((noinline)) static hayrake_status
search_equipped(const request *call, const hr_job *job, hr_message *message)
{
    stack_memory stack;
    stack.behind = &call->matcher->allocator;
    stack.used = 0;
    stack.has_run_out = false;
    hayrake_allocator allocator = {take_from_stack, return_to_stack, &stack};
    hr_workspace work;
    hr_position at;
    hr_counts counts = {0};
    hr_workspace_init(&work, call->matcher, &allocator);
    hr_position_init(&at, &work);
    hayrake_status status = HAYRAKE_ERROR_MEMORY;
    if (hr_provide_batch(&work,
                         call->length <= HR_LONGEST_MESSAGE ? SHORT_BATCH_SIZE : BATCH_SIZE) &&
        (job->kind != HR_COUNTING || hr_begin_counts(&counts, &work, job->mode))) {
        work.job = *job;
        hr_adopt_job(&work);
        hr_lend_counts(&counts, &work);
        status = search_with(&at, call, message);
    }
    if (status == HAYRAKE_OK && job->kind == HR_COUNTING)
        hr_take_counts(&counts, &work, call->counts, call->totals);
    if (stack.has_run_out) {
        hr_free_counts(&counts, &allocator);
        hr_position_free(&at, &allocator);
        hr_workspace_free(&work);
    }
    return status;
}

HR_INLINE hayrake_status search_once(const hayrake_matcher *matcher, const void *text,
                                     size_t length, size_t block_size, hr_job job)
{
    if (!matcher || (!text && length) || job.kind == HR_NO_JOB)
        return HAYRAKE_ERROR_ARGUMENT;
    hr_message message;
    hr_glance glance = hr_scan_message(&message, matcher, text, length);
    if (glance == HR_NO_HITS)
        return hr_pass_through(&job, text, length);
    hr_job own = job;
    return search_equipped(&(request){matcher, text, length, block_size, NULL, NULL}, &own,
                           glance == HR_SOME_HITS ? &message : NULL);
}

hayrake_status hayrake_find(const hayrake_matcher *matcher, const void *text, size_t length,
                            hayrake_mode mode, hayrake_on_matches on_matches, void *context)
{
    return search_once(matcher, text, length, HR_BLOCK_SIZE,
                       hr_find_job(mode, on_matches, context));
}

hayrake_status hayrake_mask(const hayrake_matcher *matcher, const void *text, size_t length,
                            const char *mask, size_t mask_length, hayrake_on_bytes write,
                            void *context)
{
    return search_once(matcher, text, length, HR_BLOCK_SIZE,
                       hr_mask_job(mask, mask_length, write, context));
}

hayrake_status hayrake_replace(const hayrake_matcher *matcher, const void *text, size_t length,
                               hayrake_mode mode, hayrake_on_replace choose, hayrake_on_bytes write,
                               void *context)
{
    if (!matcher)
        return HAYRAKE_ERROR_ARGUMENT;
    return search_once(matcher, text, length, HR_BLOCK_SIZE,
                       hr_replace_job(matcher, mode, choose, write, context));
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
        search_once(matcher, text, length, EARLY_BLOCK_SIZE, hr_find_job(mode, keep_first, match));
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

/* ---- Counting ---- */

enum {
    /* A message's matches are counted as they come, since tallies take room for every pattern. It
     * gives up at these numbers of matches and of distinct patterns, which only nested ones reach.
     */
    MOST_LISTED = 32 * HR_LONGEST_MESSAGE,
    SEEN_BITS = 11,
    MOST_SEEN = 3 << (SEEN_BITS - 2)
};

typedef struct {
    uint64_t *counts;
    hayrake_totals totals;
    uint32_t seen[1 << SEEN_BITS]; /* without `counts`: a hash set of ids plus 1 */
} message_tally;

static bool is_new(message_tally *tally, uint32_t id)
{
    if (tally->counts)
        return tally->counts[id]++ == 0;
    if (tally->totals.patterns == 0)
        memset(tally->seen, 0, sizeof tally->seen);
    uint32_t slot = id * HR_MIXERS[0] >> (32 - SEEN_BITS);
    while (tally->seen[slot] != 0 && tally->seen[slot] != id + 1)
        slot = (slot + 1) % HR_COUNT_OF(tally->seen);
    bool was_empty = tally->seen[slot] == 0;
    tally->seen[slot] = id + 1;
    return was_empty;
}

static int tally_matches(const hayrake_match *matches, size_t count, void *context)
{
    message_tally *tally = context;
    for (size_t i = 0; i < count; i++)
        if ((tally->totals.patterns += is_new(tally, matches[i].pattern)) > MOST_SEEN &&
            !tally->counts)
            return 1;
    return (tally->totals.matches += count) > MOST_LISTED;
}

__attribute__((noinline)) static hayrake_status count_message(const request *call,
                                                              hayrake_mode mode)
{
    message_tally tally;
    tally.counts = call->counts;
    tally.totals = (hayrake_totals){0};
    if (call->counts)
        memset(call->counts, 0, hayrake_pattern_count(call->matcher) * sizeof *call->counts);
    hayrake_status status =
        hayrake_find(call->matcher, call->text, call->length, mode, tally_matches, &tally);
    if (status == HAYRAKE_OK && call->totals)
        *call->totals = tally.totals;
    return status;
}

hayrake_status hayrake_count(const hayrake_matcher *matcher, const void *text, size_t length,
                             hayrake_mode mode, uint64_t *counts, hayrake_totals *totals)
{
    hr_job job = hr_count_job(mode);
    if (!matcher || (!text && length) || job.kind == HR_NO_JOB)
        return HAYRAKE_ERROR_ARGUMENT;
    request call = {matcher, text, length, HR_BLOCK_SIZE, counts, totals};
    hayrake_status status =
        length <= HR_LONGEST_MESSAGE ? count_message(&call, mode) : HAYRAKE_STOPPED;
    return status == HAYRAKE_STOPPED ? search_equipped(&call, &job, NULL) : status;
}
