#include "search/shares.h"

enum {
    /* Starts in a share: fewer hand-overs against keeping its hits in the cache. */
    LEAST_SHARE = 4 * HR_BLOCK_SIZE,
    /* Each share may run a key's length into the next, so it is several keys long ... */
    KEYS_PER_SHARE = 4,
    /* ... unless its hits would then need too much memory. Such keys get one thread. */
    LONGEST_SHARE = 1 << 19,
    /* Shares for each thread between two pauses of the pool: idle time against the cache. */
    SHARES_PER_THREAD = 8,
    MOST_SHARED_BYTES = 4 << 20
};

typedef struct {
    hr_block text;
    size_t share;
    hr_on_hits on_hits;
    void *context;
} shared_scan;

static size_t share_for(const hr_automaton *automaton)
{
    return HR_MAX((size_t)KEYS_PER_SHARE * automaton->shape.longest, (size_t)LEAST_SHARE);
}

size_t hr_share_result_bytes(const hr_automaton *automaton)
{
    size_t share = share_for(automaton);
    return share <= LONGEST_SHARE ? (2 * share + HR_OVERWRITE) * sizeof(uint32_t) : 0;
}

size_t hr_shared_text_bytes(const hr_pool *pool)
{
    return HR_MIN(hr_pool_threads(pool) * SHARES_PER_THREAD * LEAST_SHARE,
                  (size_t)MOST_SHARED_BYTES);
}

bool hr_worth_sharing(const hr_automaton *automaton, size_t starts)
{
    size_t share = share_for(automaton);
    return share <= LONGEST_SHARE && starts >= 2 * share;
}

static hr_hits hits_in(const shared_scan *scan, const hr_result *result)
{
    uint32_t *words = result->memory;
    return (hr_hits){words, words + scan->share, result->count};
}

static void scan_share(const void *job, size_t index, void *position, hr_result *result)
{
    const shared_scan *scan = job;
    const hr_block *text = &scan->text;
    hr_finder *finder = ((hr_position *)position)->work->layers[HR_BASE_LAYER].finder;
    size_t first = index * scan->share;
    size_t end = HR_MIN(first + scan->share, text->starts);
    hr_hits all = hits_in(scan, result);
    all.count = 0;
    hr_finder_reset(finder);
    for (size_t at = first, scanned; at < end; at += scanned) {
        hr_block block = {text->text + at, end - at, text->readable - at, text->offset + at};
        scanned = hr_scan_block(finder, block);
        hr_hits hits = finder->hits;
        for (size_t i = 0; i < hits.count; i++)
            all.starts[all.count + i] = hits.starts[i] + (uint32_t)(at - first);
        memcpy(all.terminals + all.count, hits.terminals, hits.count * sizeof *hits.terminals);
        all.count += hits.count;
    }
    result->count = all.count;
}

static bool take_share(void *job, size_t index, const hr_result *result)
{
    shared_scan *scan = job;
    size_t first = index * scan->share;
    size_t end = HR_MIN(first + scan->share, scan->text.starts);
    return scan->on_hits(scan->context, hits_in(scan, result), scan->text.offset + first,
                         scan->text.offset + end);
}

void hr_scan_shared(const hr_workspace *work, hr_block text, hr_on_hits on_hits, void *context)
{
    shared_scan scan = {text, share_for(hr_automaton_of(work->layers)), on_hits, context};
    size_t shares = (text.starts + scan.share - 1) / scan.share;
    hr_pool_run(work->pool, shares, scan_share, take_share, &scan);
}
