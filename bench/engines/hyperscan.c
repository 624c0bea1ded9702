/* Hyperscan and Vectorscan, which share an interface. Options: ascii-case, flows, chunk. */
#include "engine.h"

#include <hs/hs.h>
#include <stdlib.h>
#include <string.h>

static unsigned *ids, *flags;
static hs_database_t *database;
static hs_scratch_t *scratch;

typedef struct {
    tally sum;
    uint64_t base;
} search;

void engine_prepare(const workload *work)
{
    ids = calloc(work->pattern_count, sizeof *ids);
    flags = calloc(work->pattern_count, sizeof *flags);
    if (!ids || !flags)
        give_up("out of memory");
    unsigned flag = has_option("ascii-case") ? HS_FLAG_CASELESS : 0;
    for (unsigned i = 0; i < work->pattern_count; i++) {
        ids[i] = i;
        flags[i] = flag;
    }
}

void engine_build(const workload *work)
{
    hs_compile_error_t *error;
    if (hs_compile_lit_multi(
            work->patterns, flags, ids, work->lengths, (unsigned)work->pattern_count,
            flow_count() ? HS_MODE_STREAM : HS_MODE_BLOCK, NULL, &database, &error) != HS_SUCCESS)
        give_up(error->message);
    if (hs_alloc_scratch(database, &scratch) != HS_SUCCESS)
        give_up("no scratch space");
}

size_t engine_memory(void)
{
    size_t size = 0;
    hs_database_size(database, &size);
    return size;
}

void engine_free(void)
{
    hs_free_database(database);
    database = NULL;
}

static int on_match(unsigned id, unsigned long long from, unsigned long long to, unsigned unused,
                    void *context)
{
    (void)from;
    (void)unused;
    search *state = context;
    tally_match(&state->sum, state->base + to, id);
    return 0;
}

tally engine_search(const char *text, const int64_t *starts, size_t pieces)
{
    search state = {0};
    for (size_t i = 0; i < pieces; i++) {
        state.base = (uint64_t)starts[i];
        unsigned length = (unsigned)(starts[i + 1] - starts[i]);
        if (hs_scan(database, text + starts[i], length, 0, scratch, on_match, &state) != HS_SUCCESS)
            give_up("the scan failed");
    }
    return state.sum;
}

static tally search_flows(const workload *work)
{
    static hs_stream_t *streams[MANY_FLOWS];
    size_t count = flow_count();
    unsigned chunk = (unsigned)chunk_size();
    search state = {0};
    hs_error_t failure = HS_SUCCESS;
    for (size_t i = 0; i < count && !streams[count - 1]; i++)
        failure |= hs_open_stream(database, 0, &streams[i]);
    size_t end = work->text_length - work->text_length % chunk;
    for (size_t left = end / chunk * pass_count(), at = 0, i = 0; left > 0; left--) {
        failure |= hs_scan_stream(streams[i], work->text + at, chunk, 0, scratch, on_match, &state);
        i = i + 1 < count ? i + 1 : 0;
        at = at + chunk < end ? at + chunk : 0;
    }
    for (size_t i = 0; i < count; i++)
        failure |= hs_reset_stream(streams[i], 0, scratch, on_match, &state);
    if (failure != HS_SUCCESS)
        give_up("a stream failed");
    return state.sum;
}

bool engine_job(const char *name, const workload *work, tally *result)
{
    if (strcmp(name, "flows") != 0)
        return false;
    *result = search_flows(work);
    return true;
}
