#include "search/flow.h"

#include "search/message.h"
#include "search/reader.h"
#include "search/record.h"
#include "search/stream.h"

typedef enum { CARRY, SHORT_RECORD, LONG_RECORD, POSITION, RESIDENT, STOPPED } form;

enum {
    /* So many held bytes, and as many as the chunk has, are simply read again: the time for a
     * hostile byte against the memory of a position. */
    MOST_REREAD = 512,
    /* A position has room for this many times what it holds when it is made. */
    ROOM_FACTOR = 4,
    /* Records are allocated in such steps, so that most chunks need no new one. */
    RECORD_STEP = 64
};

static const hayrake_allocator *allocator_of(const hayrake_flow *flow)
{
    return &flow->matcher->allocator;
}

static const uint8_t *record_of(const hayrake_flow *flow)
{
    return flow->form == LONG_RECORD ? flow->record.at : flow->bytes;
}

/* A little more than the held bytes. */
static size_t size_of(const hayrake_flow *flow)
{
    if (flow->form == POSITION || flow->form == RESIDENT)
        return hr_held_size(flow->own.at);
    if (flow->form == CARRY)
        return flow->carry.size;
    return flow->form == LONG_RECORD ? flow->record.count : flow->size;
}

/* ---- A position of the flow's own ---- */

static void free_position(hayrake_flow *flow)
{
    const hayrake_allocator *allocator = allocator_of(flow);
    hr_run_cursor *runs = flow->own.runs;
    for (size_t i = 0; runs && i < HR_MOST_LAYERS; i++)
        hr_release(allocator, runs[i].ring, (runs[i].ring_mask + 1) * sizeof *runs[i].ring);
    hr_release(allocator, runs, HR_MOST_LAYERS * sizeof *runs);
    if (flow->own.at)
        hr_position_free(flow->own.at, allocator);
    hr_release(allocator, flow->own.at, sizeof *flow->own.at);
}

static void release(hayrake_flow *flow)
{
    if (flow->form == LONG_RECORD)
        hr_free_array(allocator_of(flow), &flow->record);
    else if (flow->form == POSITION)
        free_position(flow);
    flow->form = CARRY;
    flow->carry = (hr_carry){0};
}

void hr_clear_flow(hayrake_flow *flow)
{
    release(flow);
    flow->received = flow->signature = 0;
}

/* The run stays linear by going on from where it was, which other flows would make it forget. With
 * short keys it has little to forget. */
static bool provide_runs(hayrake_flow *flow, const hr_workspace *work)
{
    if (work->longest <= MOST_REREAD)
        return true;
    hr_run_cursor *runs = hr_allocate(work->allocator, HR_MOST_LAYERS * sizeof *runs);
    if (!runs)
        return false;
    flow->own.runs = memset(runs, 0, HR_MOST_LAYERS * sizeof *runs);
    for (size_t i = 0; i < work->layer_count; i++) {
        size_t size = HR_MIN(work->layers[i].finder->run.ring_mask + 1,
                             (size_t)1 << hr_ceil_log2(hr_most_folded(work, flow->own.room)));
        runs[i] = (hr_run_cursor){.first = UINT64_MAX, .ring_mask = size - 1};
        if (!(runs[i].ring = hr_allocate(work->allocator, size * sizeof *runs[i].ring)))
            return false;
    }
    return true;
}

static void swap_runs(const hayrake_flow *flow, const hr_workspace *work)
{
    for (size_t i = 0; flow->own.runs && i < work->layer_count; i++) {
        hr_run_cursor lent = work->layers[i].finder->run;
        work->layers[i].finder->run = flow->own.runs[i];
        flow->own.runs[i] = lent;
    }
}

static bool record_to_position(hayrake_flow *flow, hr_workspace *work)
{
    size_t size = flow->record.count;
    hayrake_flow fresh = *flow;
    size_t room = fresh.own.room = ROOM_FACTOR * HR_MIN(size, SIZE_MAX / 64);
    hr_position *at = fresh.own.at = hr_allocate(work->allocator, sizeof *at);
    fresh.own.runs = NULL;
    fresh.form = POSITION;
    if (at)
        hr_position_init(at, work);
    if (!at || !hr_provide_for_stream(at, room) || !provide_runs(&fresh, work) ||
        (work->keeps_original && !hr_reserve_original(at, room, room)) ||
        (work->job.char_offsets && !hr_provide_counter(at, room))) {
        release(&fresh);
        return false;
    }
    hr_read_record(at, flow->record.at, size, flow->received);
    release(flow);
    *flow = fresh;
    return true;
}

/* ---- Records ---- */

/* Finds memory for a long record: the flow's own if that suits, else new, else the spare. */
static bool provide_record(hayrake_flow *flow, size_t size, hr_bytes *spare, hr_bytes *memory)
{
    bool fits = flow->form == LONG_RECORD && size <= flow->record.allocated;
    if ((!fits || flow->record.allocated > 2 * size + RECORD_STEP) &&
        HR_NEW(allocator_of(flow), memory, size + -size % RECORD_STEP))
        return true;
    hr_bytes *from = fits ? &flow->record : spare;
    if (!from)
        return false;
    assert(size <= from->allocated);
    *memory = *from;
    *from = (hr_bytes){0};
    return true;
}

/* Writes a position down in the flow, whatever form that had. With a spare it cannot fail. */
static bool keep_record(hayrake_flow *flow, const hr_record *record, hr_bytes *spare)
{
    size_t size = hr_record_size(record);
    hayrake_flow fresh = *flow;
    if (size <= HR_FLOW_BYTES) {
        fresh.form = SHORT_RECORD;
        fresh.size = (uint8_t)size;
    } else if (provide_record(flow, size, spare, &fresh.record)) {
        fresh.form = LONG_RECORD;
        fresh.record.count = size;
    } else {
        return false;
    }
    hr_write_record(record, (uint8_t *)record_of(&fresh));
    release(flow);
    *flow = fresh;
    return true;
}

static bool position_to_record(hayrake_flow *flow)
{
    hr_record record;
    hr_make_record(&record, flow->own.at);
    return keep_record(flow, &record, NULL);
}

/* ---- Feeding ---- */

/* Makes sure that nothing can fail while the lender's position takes a chunk of a caller's flow. */
static bool reserve(hr_lender *lender, size_t held, size_t length)
{
    const hr_workspace *work = &lender->work;
    if (lender->own.form == RESIDENT && !position_to_record(&lender->own))
        return false;
    size_t most = HR_MIN(held + HR_MIN(length, work->most_held), work->most_held);
    if (work->keeps_original && !hr_reserve_original(&lender->position, most, work->piece_size))
        return false;
    size_t size = HR_LONGEST_RECORD_HEAD + most;
    if (size <= lender->spare.count)
        return true;
    hr_free_array(work->allocator, &lender->spare);
    return HR_NEW(work->allocator, &lender->spare, size + size / 2);
}

/* Gives the flow the form in which it can take the chunk. */
static bool prepare(hayrake_flow *flow, hr_lender *lender, size_t length)
{
    if (flow->form == POSITION && length > flow->own.room - size_of(flow) &&
        !position_to_record(flow))
        return false;
    if (flow->form == LONG_RECORD && flow->record.count > MOST_REREAD &&
        flow->record.count - MOST_REREAD > length)
        return record_to_position(flow, &lender->work);
    if (flow->form == POSITION || flow->form == RESIDENT)
        return true;
    if (flow != &lender->own)
        return reserve(lender, size_of(flow), length);
    return !lender->work.keeps_original || hr_reserve_original(&lender->position, size_of(flow), 0);
}

/* Takes the flow out of the lender's position, after a chunk that was not the last. */
static void leave_position(hayrake_flow *flow, hr_lender *lender)
{
    hr_position *at = &lender->position;
    hr_record record;
    bool is_own = flow == &lender->own;
    if (!is_own || lender->skims)
        hr_make_record(&record, at);
    hr_carry carry;
    if (lender->skims && record.is_bare &&
        hr_make_carry(&carry, &lender->work, record.held + record.context,
                      record.held_size - record.context)) {
        release(flow);
        flow->carry = carry;
        flow->carry.continuations = record.continuations;
    } else if (is_own) {
        release(flow);
        flow->form = RESIDENT;
        flow->own.at = at;
    } else {
        keep_record(flow, &record, &lender->spare);
    }
}

/* Notes how a chunk has gone. Returns whether the text goes on. */
static bool note_chunk(hayrake_flow *flow, const hr_lender *lender, size_t length, bool last,
                       hayrake_status status)
{
    flow->received += length;
    flow->signature = lender->signature;
    if (last) {
        hr_clear_flow(flow);
    } else if (status != HAYRAKE_OK) {
        release(flow);
        flow->form = STOPPED;
        flow->size = (uint8_t)status;
    }
    return !last && status == HAYRAKE_OK;
}

static hayrake_status feed_own_position(hayrake_flow *flow, hr_lender *lender, const uint8_t *chunk,
                                        size_t length, bool last)
{
    hr_workspace *work = flow->own.at->work = &lender->work;
    hr_reset_finders(work);
    swap_runs(flow, work);
    hayrake_status status = hr_read(flow->own.at, chunk, length, last);
    swap_runs(flow, work);
    hr_reset_finders(work);
    if (note_chunk(flow, lender, length, last, status) && size_of(flow) < MOST_REREAD / 2)
        position_to_record(flow); /* or else it stays as it is */
    return status;
}

static void enter_position(const hayrake_flow *flow, hr_position *at)
{
    hr_reset_finders(at->work);
    if (flow->form != CARRY) {
        hr_read_record(at, record_of(flow), size_of(flow), flow->received);
        return;
    }
    const hr_carry *carry = &flow->carry;
    uint64_t first = flow->received - carry->size;
    hr_position_reset(at, first);
    if (at->keeps_original) {
        at->counter.offset = first;
        at->counter.characters = first - carry->continuations;
        hr_original_hold(&at->text, hr_carry_bytes(carry), carry->size, first);
    } else if (carry->size > 0) {
        hr_stream_hold(at, hr_carry_bytes(carry), carry->size);
    }
}

__attribute__((noinline)) static hayrake_status
feed_any(hayrake_flow *flow, hr_lender *lender, const uint8_t *chunk, size_t length, bool last)
{
    hayrake_status status = (hayrake_status)flow->size;
    if (flow->form == STOPPED) {
        note_chunk(flow, lender, length, last, status);
        return status;
    }
    if (!prepare(flow, lender, length))
        return HAYRAKE_ERROR_MEMORY;
    if (flow->form == POSITION)
        return feed_own_position(flow, lender, chunk, length, last);
    hr_position *at = &lender->position;
    if (last && flow->received == 0) {
        status = hr_search_whole(at, chunk, length);
    } else {
        if (flow->form != RESIDENT)
            enter_position(flow, at);
        status = hr_read(at, chunk, length, last);
    }
    if (note_chunk(flow, lender, length, last, status))
        leave_position(flow, lender);
    return status;
}

__attribute__((noinline)) static hayrake_status
feed_skimmed(hayrake_flow *flow, hr_lender *lender, hr_skim *skim, size_t length, bool last)
{
    if (flow != &lender->own && !reserve(lender, flow->carry.size, length))
        return HAYRAKE_ERROR_MEMORY;
    hayrake_status status =
        hr_select_skimmed(skim, &lender->position, &flow->carry, flow->received - flow->carry.size);
    if (note_chunk(flow, lender, length, last, status) && skim->kept == SIZE_MAX)
        leave_position(flow, lender);
    return status;
}

__attribute__((noinline)) static hayrake_status skim(hayrake_flow *flow, hr_lender *lender,
                                                     const uint8_t *chunk, size_t length, bool last)
{
    hr_skim own;
    if (!hr_skim_chunk(&own, &lender->work, &flow->carry, chunk, length, last))
        return lender->work.job.char_offsets ? feed_any(flow, lender, chunk, length, last)
                                             : feed_skimmed(flow, lender, &own, length, last);
    if (last)
        flow->carry.continuations = 0;
    flow->received = last ? 0 : flow->received + length;
    flow->signature = last ? 0 : lender->signature;
    return HAYRAKE_OK;
}

hayrake_status hr_feed_flow(hayrake_flow *flow, hr_lender *lender, const uint8_t *chunk,
                            size_t length, bool last)
{
    if (flow->form == CARRY && last && flow->received == 0 && flow == &lender->own)
        return hr_search_whole(&lender->position, chunk, length);
    if (flow->form == CARRY && lender->skims &&
        length <= (lender->work.job.char_offsets ? HR_LONGEST_COUNTED : HR_LONGEST_SKIMMED))
        return skim(flow, lender, chunk, length, last);
    return feed_any(flow, lender, chunk, length, last);
}

/* ---- The public calls that need no scanner ---- */

hayrake_status hayrake_flow_new(const hayrake_matcher *matcher, hayrake_flow **flow)
{
    if (flow)
        *flow = NULL;
    if (!matcher || !flow)
        return HAYRAKE_ERROR_ARGUMENT;
    *flow = hr_allocate(&matcher->allocator, sizeof **flow);
    if (!*flow)
        return HAYRAKE_ERROR_MEMORY;
    **flow = (hayrake_flow){.matcher = matcher};
    return HAYRAKE_OK;
}

void hayrake_flow_free(hayrake_flow *flow)
{
    if (!flow)
        return;
    release(flow);
    hr_release(allocator_of(flow), flow, sizeof *flow);
}

static bool copy_into(hayrake_flow *copy, const hayrake_flow *flow)
{
    *copy = *flow;
    if (flow->form != LONG_RECORD && flow->form != POSITION)
        return true;
    copy->form = CARRY;
    hr_record record = {.held = flow->record.at, .held_size = size_of(flow)};
    if (flow->form == POSITION)
        hr_make_record(&record, flow->own.at);
    return keep_record(copy, &record, NULL);
}

hayrake_status hayrake_flow_copy(const hayrake_flow *flow, hayrake_flow **copy)
{
    hayrake_status status = hayrake_flow_new(flow ? flow->matcher : NULL, copy);
    if (status != HAYRAKE_OK || copy_into(*copy, flow))
        return status;
    hayrake_flow_free(*copy);
    *copy = NULL;
    return HAYRAKE_ERROR_MEMORY;
}

uint64_t hayrake_flow_settled(const hayrake_flow *flow)
{
    if (!flow || flow->form == STOPPED)
        return flow ? flow->received : 0;
    if (flow->form == CARRY)
        return flow->received - hr_open_in_carry(flow->matcher, &flow->carry);
    if (flow->form == POSITION || flow->form == RESIDENT)
        return flow->own.at->settled;
    return hr_record_settled(record_of(flow), size_of(flow), flow->received);
}
