/* The calls for batches. With threads, each takes a share of whole rows at a time. */
#include "search/row_search.h"
#include "search/scanner.h"

enum {
    /* Bytes in a share: fewer hand-overs against its matches fitting a result. */
    SHARE_BYTES = 24 << 10,
    /* Counts and flags go straight to the caller's array, so their shares can be larger. */
    UNLISTED_SHARE_BYTES = 128 << 10,
    /* A smaller batch is done before a sleeping thread would be of use. */
    LEAST_SHARED_BYTES = 256 << 10
};

/* The count of a result whose matches did not fit. The calling thread searches that share again. */
#define OVERFLOWED SIZE_MAX

typedef struct {
    const hr_batch_job *job;
    hr_position *callers;
    size_t share_bytes;
} shared_batch;

/* A share begins with the row that holds its first byte. */
static size_t first_row_of(const shared_batch *shared, size_t share)
{
    const hayrake_batch *batch = &shared->job->batch;
    uint64_t offset = hr_row_start(batch, 0) + share * shared->share_bytes;
    return offset < hr_row_start(batch, batch->rows) ? hr_row_at(batch, 0, offset) : batch->rows;
}

/* A result holds so many matches, and then as many rows. */
static size_t capacity_of(const hr_result *result)
{
    return result->size / (sizeof(hayrake_match) + sizeof(uint64_t));
}

static uint64_t *rows_in(const hr_result *result)
{
    return (uint64_t *)((hayrake_match *)result->memory + capacity_of(result));
}

static int store_matches(const hayrake_match *matches, const uint64_t *rows, size_t count,
                         void *context)
{
    hr_result *result = context;
    if (count > capacity_of(result) - result->count)
        return 1;
    memcpy((hayrake_match *)result->memory + result->count, matches, count * sizeof *matches);
    memcpy(rows_in(result) + result->count, rows, count * sizeof *rows);
    result->count += count;
    return 0;
}

static hayrake_status search_share(const shared_batch *shared, size_t share, hr_position *at,
                                   const hr_batch_job *job)
{
    return hr_search_rows(at, job, first_row_of(shared, share), first_row_of(shared, share + 1));
}

static void store_share(const void *batch, size_t share, void *position, hr_result *result)
{
    const shared_batch *shared = batch;
    hr_batch_job job = *shared->job;
    job.on_matches = job.on_matches ? store_matches : NULL;
    job.context = result;
    result->count = 0;
    if (search_share(shared, share, position, &job) != HAYRAKE_OK)
        result->count = OVERFLOWED;
}

static bool deliver_share(void *batch, size_t share, const hr_result *result)
{
    const shared_batch *shared = batch;
    const hr_batch_job *job = shared->job;
    if (result->count == OVERFLOWED)
        return search_share(shared, share, shared->callers, job) == HAYRAKE_OK;
    return result->count == 0 ||
           !job->on_matches(result->memory, rows_in(result), result->count, job->context);
}

static hayrake_status search_shared(hr_position *at, const hr_batch_job *job, size_t bytes)
{
    shared_batch shared = {job, at, job->on_matches ? SHARE_BYTES : UNLISTED_SHARE_BYTES};
    size_t shares = (bytes + shared.share_bytes - 1) / shared.share_bytes;
    hr_pool *pool = at->work->pool;
    at->work->pool = NULL; /* a long row must not call on the pool that is searching it */
    bool finished = hr_pool_run(pool, shares, store_share, deliver_share, &shared);
    at->work->pool = pool;
    return finished ? HAYRAKE_OK : HAYRAKE_STOPPED;
}

/* Offsets that are not negative have differences that cannot overflow, so signs tell it all. */
HR_INLINE bool offsets_ascend(hayrake_batch batch)
{
    uint64_t signs = hr_row_start(&batch, batch.rows);
    for (size_t row = 0; row < batch.rows; row++) {
        uint64_t start = hr_row_start(&batch, row);
        signs |= start | (hr_row_start(&batch, row + 1) - start);
    }
    return signs >> 63 == 0;
}

static bool is_valid(const hayrake_batch *batch)
{
    if (batch->rows == 0)
        return !batch->offsets32 || !batch->offsets64;
    return !batch->offsets32 != !batch->offsets64 && offsets_ascend(*batch) &&
           (batch->data || hr_row_start(batch, batch->rows) == hr_row_start(batch, 0));
}

/* `job` lacks only the batch. */
static hayrake_status search_batch(hayrake_scanner *scanner, const hayrake_batch *batch,
                                   hr_batch_job job)
{
    if (!scanner || !batch || (unsigned)job.mode > HAYRAKE_EARLIEST || !is_valid(batch) ||
        (batch->rows > 0 && !job.on_matches && !job.counts && !job.found))
        return HAYRAKE_ERROR_ARGUMENT;
    job.batch = *batch;
    job.char_offsets = job.on_matches && (scanner->flags & HAYRAKE_CHAR_OFFSETS);
    hr_position *at = &scanner->lender.position;
    hayrake_reset(scanner);
    if (job.counts)
        memset(job.counts, 0, batch->rows * sizeof *job.counts);
    if (job.found)
        memset(job.found, 0, batch->rows * sizeof *job.found);

    size_t bytes = batch->rows ? hr_row_start(batch, batch->rows) - hr_row_start(batch, 0) : 0;
    hayrake_status status = HAYRAKE_OK;
    if (at->work->pool && bytes >= LEAST_SHARED_BYTES)
        status = search_shared(at, &job, bytes);
    else if (bytes > 0)
        status = hr_search_rows(at, &job, 0, batch->rows);
    at->work->job = (hr_job){.kind = HR_NO_JOB};
    return status;
}

hayrake_status hayrake_batch_find(hayrake_scanner *scanner, const hayrake_batch *batch,
                                  hayrake_mode mode, hayrake_on_row_matches on_matches,
                                  void *context)
{
    return search_batch(scanner, batch,
                        (hr_batch_job){.mode = mode, .on_matches = on_matches, .context = context});
}

hayrake_status hayrake_batch_count(hayrake_scanner *scanner, const hayrake_batch *batch,
                                   hayrake_mode mode, uint64_t *counts)
{
    return search_batch(scanner, batch, (hr_batch_job){.mode = mode, .counts = counts});
}

hayrake_status hayrake_batch_contains(hayrake_scanner *scanner, const hayrake_batch *batch,
                                      bool *found)
{
    return search_batch(scanner, batch, (hr_batch_job){.mode = HAYRAKE_LONGEST, .found = found});
}
