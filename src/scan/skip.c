/* Skips from mark to mark (marks.h), for as long as that is cheaper than the planned method.
 *
 * With `ann@b.org` and `joseph@b.org`, the mark `@` lies 3 to 6 bytes into a key, after `n` or `h`.
 * In "to: ann@b.org, @home" the sieve lists the places 7 and 15, the blank before 15 rules that one
 * out, and the walk gets the starts 1 to 4.
 *
 * Whether marks are rare is counted, not timed. A set that is too common loses after a short try,
 * and the next try waits until that loss is a negligible part of the search. */
#include "scan/methods.h"
#include "scan/nibbles.h"

enum {
    /* Rough cycles: for each block, each mark that is listed, and each start that is walked. */
    FIXED_WORK = 64,
    MARK_WORK = 4,
    START_WORK = 4,
    /* Starts in a try: what a loss costs against being misled by chance. */
    TRIED_STARTS = 1024,
    /* A burst of marks may cost this much more than the pace allows before its set is dropped. */
    BURST_WORK = 1024,
    /* At this pace memory is the limit, and no other set is tried. */
    BEST_PACE = 24,
    /* The next try waits until the last has cost one part in this many. */
    PATIENCE = 256
};

/* Keeps the marks whose neighbours some key allows. Those at the text's very start are kept. */
static size_t test_neighbours(const hr_mark_set *set, const uint8_t *text, uint32_t *places,
                              size_t count)
{
    size_t kept = 0;
    while (kept < count && places[kept] < HR_MARK_NEIGHBOURS)
        kept++;
    const uint8_t *allowed = set->neighbours;
    for (size_t i = kept; i < count; i++) {
        const uint8_t *mark = text + places[i];
        places[kept] = places[i];
        _Static_assert(HR_MARK_NEIGHBOURS == 2, "each neighbour is tested here");
        kept += allowed[mark[-2]] & allowed[mark[-1]] >> 1 & allowed[mark[1]] >> 3 &
                allowed[mark[2]] >> 4 & 1u;
    }
    return kept;
}

/* Lists in order, and once each, the starts of the block that the marks may belong to. Places count
 * from set->nearest. */
static size_t list_starts(const hr_mark_set *set, const uint32_t *places, size_t count,
                          size_t block_starts, uint32_t *starts)
{
    uint32_t spread = set->farthest - set->nearest;
    size_t listed = 0;
    uint32_t next = 0;
    for (size_t i = 0; i < count; i++) {
        uint32_t end = HR_MIN(places[i] + 1, (uint32_t)block_starts);
        for (next = HR_MAX(next + spread, places[i]) - spread; next < end; next++)
            starts[listed++] = next;
    }
    return listed;
}

/* Adds to the first `count` starts those where an unmarked key may begin, and returns how many
 * there are.
 */
static size_t add_unmarked(hr_finder *finder, const hr_block *block, size_t count)
{
    uint32_t *starts = finder->hits.starts;
    const uint32_t *marked = memcpy(finder->lists[1], starts, count * sizeof *starts);
    uint32_t *passed = finder->lists[0];
    size_t passes = finder->kernels->sift_nibbles(&finder->filter->shape.marks.unmarked,
                                                  block->text, block->starts, passed);
    size_t listed = 0;
    for (size_t one = 0, other = 0; one < count || other < passes; listed++) {
        uint32_t by_mark = one < count ? marked[one] : UINT32_MAX;
        uint32_t by_sieve = other < passes ? passed[other] : UINT32_MAX;
        starts[listed] = HR_MIN(by_mark, by_sieve);
        one += by_mark <= by_sieve;
        other += by_sieve <= by_mark;
    }
    return listed;
}

/* As the other methods do, it returns its work, and gives up once that passes the budget. */
static uint64_t skip_with(hr_finder *finder, const hr_mark_set *set, const hr_block *block,
                          uint64_t budget)
{
    finder->hits.count = 0;
    size_t end = HR_MIN(block->starts + set->farthest, block->readable);
    const uint8_t *text = block->text + set->nearest;
    uint32_t *places = finder->lists[0];
    size_t count = end > set->nearest
                       ? finder->kernels->sift_bytes(&set->bytes, text, end - set->nearest, places)
                       : 0;
    uint64_t work = count * MARK_WORK;
    if (work > budget)
        return work;
    count = test_neighbours(set, text, places, count);
    count = list_starts(set, places, count, block->starts, finder->hits.starts);
    if (set->has_unmarked) {
        const hr_nibble_sieve *sieve = &finder->filter->shape.marks.unmarked;
        work += (uint64_t)(HR_NIBBLE_CYCLES * sieve->width * sieve->groups * (double)block->starts);
        count = add_unmarked(finder, block, count);
    }
    work += count * START_WORK;
    if (count == 0 || work > budget)
        return work;
    return work + hr_walk_starts(finder, block, count, budget - work);
}

/* The work that a pace allows for these starts. */
static uint64_t work_at(uint32_t pace, size_t starts)
{
    return (uint64_t)pace * starts / HR_PACE_BYTES;
}

static void wait_after_loss(hr_skipping *skipping, uint64_t scanned, uint64_t work)
{
    skipping->next_try = scanned + (FIXED_WORK + work) * PATIENCE * HR_PACE_BYTES / skipping->pace;
}

/* The next set in turn takes over if it does the start of the block at a better pace. */
static bool try_next_set(hr_finder *finder, hr_block *block)
{
    hr_skipping *skipping = &finder->skipping;
    const hr_marks *marks = &finder->filter->shape.marks;
    const hr_mark_set *set = &marks->sets[skipping->turn++ % marks->count];
    hr_block part = *block;
    part.starts = HR_MIN(part.starts, (size_t)TRIED_STARTS);
    uint64_t budget = work_at(skipping->pace, part.starts) / (skipping->current ? 2 : 1);
    uint64_t work = skip_with(finder, set, &part, budget);
    HR_COUNT_WORK(part.starts + work);
    wait_after_loss(skipping, finder->contest.scanned, work);
    if (work > budget)
        return false;
    skipping->current = set;
    *block = part;
    return true;
}

bool hr_skip_block(hr_finder *finder, hr_block *block)
{
    hr_skipping *skipping = &finder->skipping;
    uint64_t scanned = finder->contest.scanned;
    if (scanned >= skipping->next_try && skipping->pace > BEST_PACE && try_next_set(finder, block))
        return true;
    if (!skipping->current)
        return false;
    uint32_t planned = finder->filter->shape.pace;
    uint64_t budget = BURST_WORK + work_at(planned, block->starts);
    uint64_t work = skip_with(finder, skipping->current, block, budget);
    HR_COUNT_WORK(block->starts + work);
    if (work <= budget) {
        skipping->pace = (uint32_t)HR_MIN(work * HR_PACE_BYTES / block->starts + 1, planned);
        return true;
    }
    skipping->current = NULL;
    skipping->pace = planned;
    wait_after_loss(skipping, scanned, work / PATIENCE);
    return false;
}
