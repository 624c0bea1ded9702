#include "search/threads_text.h"
#include "search/scanner.h"

enum {
    /* Starts in a stretch: fewer hand-overs against keeping its hits in the cache. */
    LEAST_STRETCH = 4 * HR_BLOCK_SIZE,
    /* Each stretch may run a key's length into the next, so it is several keys long ... */
    KEYS_PER_STRETCH = 4,
    /* ... unless its hits would then need too much memory. Such keys get one thread. */
    LONGEST_STRETCH = 1 << 19,
    /* Stretches for each thread between two pauses of the pool: idle time against the cache. */
    STRETCHES_PER_THREAD = 8,
    MOST_SHARED_BYTES = 4 << 20
};

typedef struct {
    hr_block text;
    size_t stretch;
    hr_on_hits on_hits;
    void *context;
    hayrake_status status;
} shared_scan;

static size_t stretch_for(const hr_automaton *automaton)
{
    return HR_MAX((size_t)KEYS_PER_STRETCH * automaton->shape.longest, (size_t)LEAST_STRETCH);
}

size_t hr_stretch_result_bytes(const hr_automaton *automaton)
{
    size_t stretch = stretch_for(automaton);
    return stretch <= LONGEST_STRETCH ? (2 * stretch + HR_OVERWRITE) * sizeof(uint32_t) : 0;
}

size_t hr_shared_text_bytes(const hr_pool *pool)
{
    return HR_MIN(hr_pool_threads(pool) * STRETCHES_PER_THREAD * LEAST_STRETCH,
                  (size_t)MOST_SHARED_BYTES);
}

bool hr_worth_sharing(const hr_automaton *automaton, size_t starts)
{
    size_t stretch = stretch_for(automaton);
    return stretch <= LONGEST_STRETCH && starts >= 2 * stretch;
}

static hr_hits hits_in(const shared_scan *scan, const hr_result *result)
{
    uint32_t *words = result->memory;
    return (hr_hits){words, words + scan->stretch, result->count};
}

static void scan_stretch(const void *job, size_t index, hayrake_scanner *scanner, hr_result *result)
{
    const shared_scan *scan = job;
    const hr_block *text = &scan->text;
    hr_finder *blocks = &scanner->stream.blocks;
    size_t first = index * scan->stretch;
    size_t end = HR_MIN(first + scan->stretch, text->starts);
    hr_hits all = hits_in(scan, result);
    all.count = 0;
    hr_finder_reset(blocks);
    for (size_t at = first, scanned; at < end; at += scanned) {
        hr_block block = {text->text + at, end - at, text->readable - at, text->offset + at};
        scanned = hr_scan_block(blocks, block);
        hr_hits hits = blocks->hits;
        for (size_t i = 0; i < hits.count; i++)
            all.starts[all.count + i] = hits.starts[i] + (uint32_t)(at - first);
        memcpy(all.terminals + all.count, hits.terminals, hits.count * sizeof *hits.terminals);
        all.count += hits.count;
    }
    result->count = all.count;
}

static bool take_stretch(void *job, size_t index, const hr_result *result)
{
    shared_scan *scan = job;
    size_t first = index * scan->stretch;
    size_t end = HR_MIN(first + scan->stretch, scan->text.starts);
    scan->status = scan->on_hits(scan->context, hits_in(scan, result), scan->text.offset + first,
                                 scan->text.offset + end);
    return scan->status == HAYRAKE_OK;
}

hayrake_status hr_scan_shared(hr_pool *pool, const hr_automaton *automaton, hr_block text,
                              hr_on_hits on_hits, void *context)
{
    shared_scan scan = {text, stretch_for(automaton), on_hits, context, HAYRAKE_OK};
    size_t stretches = (text.starts + scan.stretch - 1) / scan.stretch;
    hr_pool_run(pool, stretches, scan_stretch, take_stretch, &scan);
    return scan.status;
}
