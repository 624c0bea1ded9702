#include "search/rows_joined.h"

#include "search/select.h"

/* The matches come with offsets that count from the start of the data. */
typedef struct {
    hr_row_search *search;
    uint64_t row_start, row_end;
    hr_character_counter *counter; /* if offsets are still to be turned into characters */
    hr_original row_text;
} joined_rows;

HR_INLINE void enter_row(joined_rows *own, uint64_t offset)
{
    hr_row_search *search = own->search;
    const hayrake_batch *batch = &search->job.batch;
    search->row = hr_row_at(batch, search->row, offset);
    own->row_start = hr_row_start(batch, search->row);
    own->row_end = hr_row_start(batch, search->row + 1);
}

static int note_joined(const hayrake_match *matches, size_t count, void *context)
{
    joined_rows *own = context;
    hr_row_search *search = own->search;
    for (size_t i = 0; i < count;) {
        enter_row(own, matches[i].start);
        size_t first = i;
        while (++i < count && matches[i].start < own->row_end)
            continue;
        if (search->job.counts)
            search->job.counts[search->row] += i - first;
        else
            search->job.found[search->row] = true;
    }
    return 0;
}

static void count_characters(joined_rows *own, hayrake_match *matches, size_t count)
{
    hr_original *text = &own->row_text;
    const uint8_t *bytes = (const uint8_t *)own->search->job.batch.data + own->row_start;
    if (text->end == 0 || text->bytes != bytes) {
        text->bytes = bytes;
        text->end = text->received = own->row_end - own->row_start;
        hr_counter_reset(own->counter);
    }
    for (size_t i = 0; i < count; i++)
        matches[i] = hr_in_characters(own->counter, text, matches[i]);
}

static int gather_joined(const hayrake_match *matches, size_t count, void *context)
{
    joined_rows *own = context;
    hr_row_search *search = own->search;
    for (const hayrake_match *end = matches + count; matches < end;) {
        enter_row(own, matches->start);
        uint64_t row = search->row;
        uint64_t row_start = own->row_start;
        uint64_t row_end = own->row_end;
        size_t first = search->gathered;
        size_t next = first;
        size_t limit = HR_MIN(first + (size_t)(end - matches), (size_t)HR_GATHERED_MATCHES);
        for (; next < limit && matches->start < row_end; next++, matches++) {
            search->matches[next] = *matches;
            search->matches[next].start -= row_start;
            search->rows[next] = row;
        }
        search->gathered = next;
        if (own->counter)
            count_characters(own, search->matches + first, next - first);
        if (next == HR_GATHERED_MATCHES && hr_flush_rows(search))
            return 1;
    }
    return 0;
}

/* Gives each hit the longest key that ends within its row, and drops those that have none. */
static size_t clip_hits(const hayrake_batch *batch, const hr_terminal *terminals, hr_hits hits,
                        uint64_t offset, size_t *row)
{
    size_t kept = 0;
    for (size_t i = 0; i < hits.count;) {
        *row = hr_row_at(batch, *row, offset + hits.starts[i]);
        uint64_t row_end = hr_row_start(batch, *row + 1) - offset;
        for (; i < hits.count && hits.starts[i] < row_end; i++) {
            uint32_t start = hits.starts[i];
            uint32_t terminal = hr_clip(terminals, hits.terminals[i], row_end - start);
            hits.starts[kept] = start;
            hits.terminals[kept] = terminal;
            kept += terminal != 0;
        }
    }
    return kept;
}

hayrake_status hr_search_joined(hr_position *at, hr_row_search *search, size_t end_row)
{
    joined_rows own = {.search = search};
    const hayrake_batch *batch = &search->job.batch;
    hr_workspace *work = at->work;
    work->job =
        hr_find_job(search->job.mode, search->job.on_matches ? gather_joined : note_joined, &own);
    hr_adopt_job(work);
    hr_position_reset(at, 0);
    hr_reset_finders(work);
    if (search->job.char_offsets) { /* they count from each row's start, and so only here */
        own.counter = &at->counter;
        own.row_text = (hr_original){
            .in_characters = true, .surrogates = work->surrogates, .kernels = at->text.kernels};
    }

    hr_finder *finder = work->layers[HR_BASE_LAYER].finder;
    size_t row = search->row;
    uint64_t end = hr_row_start(batch, end_row);
    hayrake_status status = HAYRAKE_OK;
    for (uint64_t next = hr_row_start(batch, row); next < end && status == HAYRAKE_OK;) {
        size_t left = (size_t)(end - next);
        hr_block block = {(const uint8_t *)batch->data + next, left, left, next};
        next += hr_scan_block(finder, block);
        hr_hits hits = finder->hits;
        hits.count = clip_hits(batch, work->layers->terminals, hits, block.offset, &row);
        status = hr_select(at, hits, (hr_hits){0}, block.offset);
    }
    return status == HAYRAKE_OK ? hr_select_pending(at) : status;
}
