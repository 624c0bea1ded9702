/* Hands each block to a method. Budgets keep the search linear; a clock finds the fastest method
 * when the planned one is having a hard time. Neither can change a result. */
#include "scan/block.h"

#include "platform/platform.h"
#include "scan/methods.h"

enum {
    /* Starts that a challenger is timed on: what a try costs against the fixed cost of a block. */
    TRIED_STARTS = 4096,
    /* In a small trie the walk's own lists miss the cache most, so its blocks are smaller. In a
     * large one, long lists let more misses overlap. */
    CACHED_WALK_STARTS = 4096,

    /* Up to here the widest vectors are mostly empty. */
    SHORT_STARTS = 256,

    /* Cycles for each start, and for each block, after which a method gives up. */
    FILTER_BUDGET = 24,
    WALK_BUDGET = 96,
    FIXED_BUDGET = 1024,
    /* No later method beats one that spends less than this for each start. */
    EASY_WORK = 2,

    /* A shorter block is over too soon for the clock. */
    LEAST_TIMED_STARTS = 1024,
    /* A contest times the current method, then lets the challenger warm its caches. */
    INCUMBENT_BLOCKS = 3,
    MOST_CHALLENGER_BLOCKS = 24,
    /* A challenger this many times slower will not catch up. */
    HOPELESS_LOSS = 3,
    /* Nor may a try cost more than this share of the search so far, which may soon be over. */
    AFFORDABLE_ONE_IN = 64,
    /* A method that lost waits until its try has cost one part in this many. */
    PATIENCE = 128,
    /* Losing by more than this is taken for an interrupt, not for the method's pace. */
    WORST_LOSS = 32
};

/* A challenger must be this much faster, since it has many blocks in which to be lucky. */
static const double WINNING_MARGIN = 0.85;

/* Most lines take the same five moves, where memcpy would branch on their length. */
HR_INLINE const uint8_t *copy_text(uint8_t *to, const uint8_t *from, size_t length)
{
    if (length - 16 > 64)
        return memcpy(to, from, length);
#pragma GCC unroll 5
    for (size_t part = 0; part < 80; part += 16) {
        size_t at = HR_MIN(part, length - 16);
        memcpy(to + at, from + at, 16);
    }
    return to;
}

/* Shortens the block until the margin lies within the text, or moves it to a copy that has one. */
static void gain_margin(hr_finder *finder, hr_block *block)
{
    if (block->readable >= block->starts + HR_BLOCK_MARGIN)
        return;
    if (block->starts > HR_PADDED_STARTS)
        block->starts = block->readable - HR_BLOCK_MARGIN;
    else
        block->text = copy_text(finder->padded, block->text, block->readable);
}

typedef enum { GAVE_UP, HARD, EASY } outcome;

HR_INLINE outcome attempt(hr_finder *finder, hayrake_method method, hr_block *block)
{
    if (method == HAYRAKE_METHOD_RUN) {
        hr_run_block(finder, block);
        return HARD;
    }
    bool filtering = method == HAYRAKE_METHOD_FILTER;
    if (!filtering && finder->automaton->units.count <= HR_CACHED_SLOTS)
        block->starts = HR_MIN(block->starts, (size_t)CACHED_WALK_STARTS);
    uint64_t budget = FIXED_BUDGET + block->starts * (filtering ? FILTER_BUDGET : WALK_BUDGET);
    if (finder->contest.forced)
        budget = UINT64_MAX;
    uint64_t work = (filtering ? hr_filter_block : hr_walk_block)(finder, block, budget);
    HR_COUNT_WORK(block->starts + work);
    return work > budget ? GAVE_UP : work > block->starts * EASY_WORK ? HARD : EASY;
}

static void hand_over(hr_contest *contest, hayrake_method method, uint64_t wait)
{
    contest->next_try[contest->current] = contest->scanned + wait;
    contest->current = method;
    contest->is_easy = false;
    contest->timed = 0;
}

/* Each method that gives up hands over to the next, and the run never does. */
HR_INLINE void scan_by_current(hr_finder *finder, hr_block *block)
{
    hr_contest *contest = &finder->contest;
    outcome result;
    while ((result = attempt(finder, contest->current, block)) == GAVE_UP)
        hand_over(contest, contest->current + 1, (uint64_t)PATIENCE * block->starts);
    /* A scrap, such as the seam between two chunks, is mostly overhead and would look hard. */
    if (block->starts >= LEAST_TIMED_STARTS)
        contest->is_easy = result == EASY;
}

static hayrake_method next_challenger(const hr_finder *finder)
{
    const hr_contest *contest = &finder->contest;
    hayrake_method method =
        finder->filter->shape.tier_count ? HAYRAKE_METHOD_FILTER : HAYRAKE_METHOD_WALK;
    for (; method <= (contest->is_easy ? contest->current : HAYRAKE_METHOD_RUN); method++)
        if (method != contest->current && contest->scanned >= contest->next_try[method])
            return method;
    return HAYRAKE_METHOD_AUTO;
}

static double pace_since(uint64_t began, const hr_block *block)
{
    return (double)(hr_clock() - began + 1) / (double)block->starts;
}

static void time_incumbent(hr_finder *finder, hr_block *block)
{
    hr_contest *contest = &finder->contest;
    hayrake_method incumbent = contest->current;
    uint64_t began = hr_clock();
    scan_by_current(finder, block);
    if (contest->current == incumbent) {
        double pace = pace_since(began, block);
        contest->pace = contest->timed++ ? HR_MIN(contest->pace, pace) : pace;
        contest->lost = 0;
    }
}

static void time_challenger(hr_finder *finder, hayrake_method challenger, hr_block *block)
{
    hr_contest *contest = &finder->contest;
    block->starts = HR_MIN(block->starts, (size_t)TRIED_STARTS);
    uint64_t began = hr_clock();
    bool finished = attempt(finder, challenger, block) != GAVE_UP;
    double loss = pace_since(began, block) / contest->pace;
    if (finished && loss < WINNING_MARGIN) {
        hand_over(contest, challenger, HR_SHORT_WAIT);
        return;
    }
    loss = HR_MIN(loss, (double)WORST_LOSS);
    contest->lost += (finished ? HR_MAX(loss - 1, 0.1) : loss + 1) * (double)block->starts;
    bool too_dear = contest->lost * AFFORDABLE_ONE_IN > (double)contest->scanned;
    if (!finished || loss > HOPELESS_LOSS || too_dear ||
        ++contest->timed == INCUMBENT_BLOCKS + MOST_CHALLENGER_BLOCKS) {
        contest->next_try[challenger] = contest->scanned + (uint64_t)(PATIENCE * contest->lost);
        contest->timed = 0;
    }
    if (!finished)
        scan_by_current(finder, block);
}

/* Out of line, so that the short way below stays short. */
__attribute__((noinline)) static void scan_by_any(hr_finder *finder, hr_block *block)
{
    hr_contest *contest = &finder->contest;
    hayrake_method challenger = HAYRAKE_METHOD_AUTO;
    if (block->starts >= LEAST_TIMED_STARTS) {
        if (!contest->forced)
            challenger = next_challenger(finder);
    } else if (!contest->forced) {
        /* With no clock to ask, the planned method simply comes back after its wait. */
        if (contest->current > contest->planned &&
            contest->scanned >= contest->next_try[contest->planned])
            hand_over(contest, contest->planned, HR_SHORT_WAIT);
    }
    if (challenger == HAYRAKE_METHOD_AUTO)
        scan_by_current(finder, block);
    else if (contest->timed < INCUMBENT_BLOCKS)
        time_incumbent(finder, block);
    else
        time_challenger(finder, challenger, block);
}

HR_INLINE bool skip(hr_finder *finder, hr_block *block)
{
    const hr_skipping *skipping = &finder->skipping;
    return (skipping->current || finder->contest.scanned >= skipping->next_try) &&
           hr_skip_block(finder, block);
}

/* The block has its margin. */
HR_INLINE size_t scan(hr_finder *finder, hr_block block)
{
    bool is_short = block.starts <= SHORT_STARTS && !finder->contest.forced;
    finder->kernels = is_short ? finder->best_kernels->for_short_texts : finder->best_kernels;
    if (!skip(finder, &block)) {
        if (finder->contest.current == HAYRAKE_METHOD_FILTER &&
            (finder->contest.is_easy || block.starts < LEAST_TIMED_STARTS))
            scan_by_current(finder, &block);
        else
            scan_by_any(finder, &block);
    }
#ifndef NDEBUG
    for (size_t i = 0; i < finder->hits.count; i++) {
        const uint32_t *start = &finder->hits.starts[i];
        assert(*start < block.starts && (i == 0 || start[-1] < *start));
        assert(*start + finder->automaton->terminals.at[finder->hits.terminals[i]].length <=
               block.readable);
    }
#endif
    finder->contest.scanned += block.starts;
    return block.starts;
}

size_t hr_scan_starts(hr_finder *finder, const uint8_t *text, size_t starts, size_t readable,
                      uint64_t offset)
{
    hr_block block = {text, HR_MIN(starts, finder->capacity), readable, offset};
    gain_margin(finder, &block);
    return scan(finder, block);
}

bool hr_scan_padded(hr_finder *finder, const uint8_t *text, size_t length)
{
    hr_finder_reset(finder);
    return scan(finder, (hr_block){text, HR_MIN(length, finder->capacity), length, 0}) == length;
}
