/* Searches rows as one text, and cuts each hit back to the end of its row. No candidate then spans
 * two rows, so every mode selects as it would in each row alone. */
#include "search/batch_rows.h"

#include "search/message.h"
#include "search/select.h"

/* Matches for one call of the callback: its cost against the stack and the first cache. */
enum { GATHERED_MATCHES = 512 };

typedef struct {
    hr_batch_job job;
    size_t row; /* that of the last match */
    uint64_t row_start, row_end;
    hr_character_counter *counter; /* if offsets are still to be turned into characters */
    hr_original row_text;
    size_t gathered;
    hayrake_match matches[GATHERED_MATCHES];
    uint64_t rows[GATHERED_MATCHES];
} row_search;

static bool flush_matches(row_search *search)
{
    size_t count = search->gathered;
    search->gathered = 0;
    return count > 0 &&
           search->job.on_matches(search->matches, search->rows, count, search->job.context);
}

/* ---- Matches whose offsets count from the start of the data ---- */

HR_INLINE void enter_row(row_search *search, uint64_t offset)
{
    const hayrake_batch *batch = &search->job.batch;
    search->row = hr_row_at(batch, search->row, offset);
    search->row_start = hr_row_start(batch, search->row);
    search->row_end = hr_row_start(batch, search->row + 1);
}

static int note_joined(const hayrake_match *matches, size_t count, void *context)
{
    row_search *search = context;
    for (size_t i = 0; i < count;) {
        enter_row(search, matches[i].start);
        size_t first = i;
        while (++i < count && matches[i].start < search->row_end)
            continue;
        if (search->job.counts)
            search->job.counts[search->row] += i - first;
        else
            search->job.found[search->row] = true;
    }
    return 0;
}

static void count_characters(row_search *search, hayrake_match *matches, size_t count)
{
    hr_original *text = &search->row_text;
    const uint8_t *bytes = (const uint8_t *)search->job.batch.data + search->row_start;
    if (text->end == 0 || text->bytes != bytes) {
        text->bytes = bytes;
        text->end = text->received = search->row_end - search->row_start;
        hr_counter_reset(search->counter);
    }
    for (size_t i = 0; i < count; i++)
        matches[i] = hr_in_characters(search->counter, text, matches[i]);
}

static int gather_joined(const hayrake_match *matches, size_t count, void *context)
{
    row_search *search = context;
    for (const hayrake_match *end = matches + count; matches < end;) {
        enter_row(search, matches->start);
        uint64_t row = search->row;
        uint64_t row_start = search->row_start;
        uint64_t row_end = search->row_end;
        size_t first = search->gathered;
        size_t next = first;
        size_t limit = HR_MIN(first + (size_t)(end - matches), (size_t)GATHERED_MATCHES);
        for (; next < limit && matches->start < row_end; next++, matches++) {
            search->matches[next] = *matches;
            search->matches[next].start -= row_start;
            search->rows[next] = row;
        }
        search->gathered = next;
        if (search->counter)
            count_characters(search, search->matches + first, next - first);
        if (next == GATHERED_MATCHES && flush_matches(search))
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
            uint32_t terminal = hits.terminals[i];
            while (HR_UNLIKELY(terminals[terminal].length > row_end - start))
                terminal = terminals[terminal].prefix;
            hits.starts[kept] = start;
            hits.terminals[kept] = terminal;
            kept += terminal != 0;
        }
    }
    return kept;
}

static hayrake_status search_joined(hr_position *at, row_search *search, size_t end_row)
{
    const hayrake_batch *batch = &search->job.batch;
    hr_workspace *work = at->work;
    hr_job job =
        hr_find_job(search->job.mode, search->job.on_matches ? gather_joined : note_joined, search);
    hr_set_job(work, &job);
    hr_position_reset(at, 0);
    hr_reset_finders(work);
    if (search->job.char_offsets) { /* they count from each row's start, and so only here */
        search->counter = &at->counter;
        search->row_text = (hr_original){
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

/* ---- Matches of the current row alone ---- */

static int take_from_row(const hayrake_match *matches, size_t count, void *context)
{
    row_search *search = context;
    if (search->job.found)
        return search->job.found[search->row] = true;
    if (search->job.counts) {
        search->job.counts[search->row] += count;
        return 0;
    }
    for (size_t i = 0; i < count; i++) {
        search->matches[search->gathered] = matches[i];
        search->rows[search->gathered++] = search->row;
        if (search->gathered == GATHERED_MATCHES && flush_matches(search))
            return 1;
    }
    return 0;
}

static hayrake_status search_apart(hr_position *at, row_search *search, size_t end_row)
{
    const hayrake_batch *batch = &search->job.batch;
    hr_job job = hr_find_job(search->job.mode, take_from_row, search);
    job.char_offsets = search->job.char_offsets;
    hr_set_job(at->work, &job);
    hayrake_status status = HAYRAKE_OK;
    for (; search->row < end_row && status == HAYRAKE_OK; search->row++) {
        uint64_t start = hr_row_start(batch, search->row);
        uint64_t length = hr_row_start(batch, search->row + 1) - start;
        if (length > 0)
            status = hr_search_whole(at, (const uint8_t *)batch->data + start, (size_t)length);
        if (search->job.found)
            status = HAYRAKE_OK; /* only that row has stopped */
    }
    return status;
}

hayrake_status hr_search_rows(hr_position *at, const hr_batch_job *job, size_t first, size_t end)
{
    row_search search; /* its arrays need no clearing */
    search.job = *job;
    search.row = first;
    search.counter = NULL;
    search.gathered = 0;
    /* Text options look past a hit's ends, and cutting back a long chain would not be linear. */
    const hr_workspace *work = at->work;
    bool apart = !hr_judges_nothing(work) || work->matcher->folder.folding != HR_FOLD_NOTHING ||
                 work->layer_count > 1 ||
                 hr_automaton_of(work->layers)->shape.longest_chain >= HR_LONG_CHAIN;
    hayrake_status status = (apart ? search_apart : search_joined)(at, &search, end);
    return status == HAYRAKE_OK && flush_matches(&search) ? HAYRAKE_STOPPED : status;
}
