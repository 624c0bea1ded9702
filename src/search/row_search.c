#include "search/row_search.h"

#include "search/message.h"
#include "search/reader.h"

enum {
    /* Matches for one call of the callback: its cost against the stack and the first cache. */
    GATHERED_MATCHES = 512,
    /* Bytes of rows to fold as one text, which leaves a scanner's piece room for them to grow. */
    FOLDED_BYTES = 24 << 10
};

typedef struct {
    hr_batch_job job;
    hr_row_cursor rows; /* at the last match */
    bool is_one_row;
    hr_character_counter *counter; /* if offsets are still to be turned into characters */
    hr_original row_text;
    size_t gathered;
    hayrake_match matches[GATHERED_MATCHES];
    uint64_t match_rows[GATHERED_MATCHES];
} row_search;

/* ---- Matches, which come with offsets in the joined text ---- */

static int note_matches(const hayrake_match *matches, size_t count, void *context)
{
    row_search *own = context;
    for (size_t i = 0; i < count;) {
        hr_move_to_row(&own->rows, matches[i].start);
        size_t first = i;
        while (++i < count && matches[i].start < own->rows.end)
            continue;
        if (own->job.counts)
            own->job.counts[own->rows.row] += i - first;
        else
            own->job.found[own->rows.row] = true;
    }
    return own->job.found && own->is_one_row;
}

/* Returns whether the callback says to stop. */
static bool flush(row_search *own)
{
    size_t count = own->gathered;
    own->gathered = 0;
    return count > 0 && own->job.on_matches(own->matches, own->match_rows, count, own->job.context);
}

static int gather_matches(const hayrake_match *matches, size_t count, void *context)
{
    row_search *own = context;
    hr_row_cursor *rows = &own->rows;
    for (const hayrake_match *end = matches + count; matches < end;) {
        if (hr_move_to_row(rows, matches->start) && own->counter) {
            hr_original_take_whole(&own->row_text, hr_rows_text(rows) + rows->start, 0,
                                   rows->end - rows->start);
            hr_counter_reset(own->counter);
        }
        const hr_row_cursor row = *rows;
        size_t first = own->gathered;
        size_t next = first;
        size_t limit = HR_MIN(first + (size_t)(end - matches), (size_t)GATHERED_MATCHES);
        for (; next < limit && matches->start < row.end; next++, matches++) {
            own->matches[next] = *matches;
            own->matches[next].start -= row.start;
            own->match_rows[next] = row.row;
        }
        own->gathered = next;
        for (size_t i = first; own->counter && i < next; i++)
            own->matches[i] = hr_in_characters(own->counter, &own->row_text, own->matches[i]);
        if (next == GATHERED_MATCHES && flush(own))
            return 1;
    }
    return 0;
}

/* ---- Joining rows ---- */

/* The first row after `first` that would not be folded as it is alone, or else `end`. None of those
 * before starts at the end of the data. */
static size_t first_leaning_row(const hr_workspace *work, hayrake_batch batch, size_t first,
                                size_t end)
{
    const hr_folder *folder = &work->matcher->folder;
    const uint8_t *data = batch.data;
    uint32_t first_bytes = folder->listings.count > 0 ? 0x80 : 0;
#pragma GCC unroll 4
    for (size_t row = first + 1; row < end; row++)
        first_bytes |= data[hr_row_start(&batch, row)];
    for (size_t row = first + 1; first_bytes >= 0x80 && row < end; row++) {
        uint64_t start = hr_row_start(&batch, row);
        size_t length = (size_t)(hr_row_start(&batch, row + 1) - start);
        if (length > 0 && !hr_folds_afresh(folder, data + start, length))
            return row;
    }
    return end;
}

/* Where the rows from `first` on end that are one text of up to `most` bytes, or one row. */
static size_t end_of_joined(const hr_workspace *work, const hayrake_batch *batch, size_t first,
                            size_t end, uint64_t most)
{
    uint64_t start = hr_row_start(batch, first);
    if (hr_row_start(batch, end) - start > most)
        end = HR_MAX(hr_row_at(batch, first, start + most), first + 1);
    if (!work->moves_offsets || end == first + 1)
        return end;
    end = hr_row_at(batch, first, hr_row_start(batch, end) - 1) + 1;
    return first_leaning_row(work, *batch, first, end);
}

/* Dropping repeats looks at the row before. */
static uint64_t most_joined_bytes(const hr_workspace *work)
{
    const hr_folder *folder = &work->matcher->folder;
    if (hr_collapses(folder) || !hr_can_clip(hr_automaton_of(work->layers)) ||
        !hr_can_clip(&work->matcher->automaton))
        return 0;
    return folder->folding == HR_FOLD_NOTHING ? UINT64_MAX : FOLDED_BYTES;
}

static hayrake_status search_in_turn(row_search *own, hr_position *at, size_t first, size_t end)
{
    const hayrake_batch *batch = &own->job.batch;
    uint64_t most = most_joined_bytes(at->work);
    uint64_t last_offset = hr_row_start(batch, end);
    hayrake_status status = HAYRAKE_OK;
    while (status == HAYRAKE_OK && hr_row_start(batch, first) < last_offset) {
        uint64_t origin = hr_row_start(batch, first);
        while (hr_row_start(batch, first + 1) == origin)
            first++;
        size_t next = most > 0 ? end_of_joined(at->work, batch, first, end, most) : first + 1;
        size_t length = (size_t)(hr_row_start(batch, next) - origin);
        hr_row_cursor rows = own->rows = (hr_row_cursor){batch, origin, first, 0, 0};
        own->is_one_row = next == first + 1;
        if (own->is_one_row) {
            status = hr_search_whole(at, hr_rows_text(&rows), length);
            status = own->job.found && status == HAYRAKE_STOPPED ? HAYRAKE_OK : status;
        } else {
            at->rows = &rows;
            bool fits = hr_read_in_one_piece(at, hr_rows_text(&rows), length, &status);
            at->rows = NULL;
            most = fits ? most : length / 2;
            next = fits ? next : first;
        }
        first = next;
    }
    return status;
}

hayrake_status hr_search_rows(hr_position *at, const hr_batch_job *job, size_t first, size_t end)
{
    hr_workspace *work = at->work;
    row_search own; /* its arrays need no clearing */
    own.job = *job;
    own.gathered = 0;
    /* Characters count from each row's start, and so only here, with a counter that a position's
     * reset leaves alone. */
    hr_character_counter counter = at->counter;
    own.counter = job->char_offsets ? &counter : NULL;
    own.row_text = (hr_original){
        .in_characters = true, .surrogates = work->surrogates, .kernels = at->text.kernels};
    work->job = hr_find_job(job->mode, job->on_matches ? gather_matches : note_matches, &own);
    hr_adopt_job(work);
    hayrake_status status = search_in_turn(&own, at, first, end);
    return status == HAYRAKE_OK && flush(&own) ? HAYRAKE_STOPPED : status;
}
