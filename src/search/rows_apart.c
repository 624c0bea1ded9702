#include "search/rows_apart.h"

#include "search/message.h"
#include "text/short_fold.h"

enum {
    /* Rows to take together: fixed costs against the stack. */
    MOST_ROWS = 128,
    /* When rows cannot be folded in one call, that is tried only for one group in so many. */
    PATIENCE = 2
};

/* Some rows, folded end to end. */
typedef struct {
    hr_position *at;
    hr_row_search *search;
    size_t first, count;
    size_t wait;                    /* before they are folded in one call again */
    uint32_t starts[MOST_ROWS + 1]; /* in the folded text */
    bool in_place[MOST_ROWS];
    hr_message message;
} row_group;

static int take_from_row(const hayrake_match *matches, size_t count, void *context)
{
    hr_row_search *search = context;
    if (search->job.found)
        return search->job.found[search->row] = true;
    if (search->job.counts) {
        search->job.counts[search->row] += count;
        return 0;
    }
    for (size_t i = 0; i < count; i++) {
        search->matches[search->gathered] = matches[i];
        search->rows[search->gathered++] = search->row;
        if (search->gathered == HR_GATHERED_MATCHES && hr_flush_rows(search))
            return 1;
    }
    return 0;
}

static const uint8_t *row_bytes(const row_group *group, size_t index, size_t *length)
{
    const hayrake_batch *batch = &group->search->job.batch;
    uint64_t start = hr_row_start(batch, group->first + index);
    *length = (size_t)(hr_row_start(batch, group->first + index + 1) - start);
    return (const uint8_t *)batch->data + start;
}

/* `hits` are each layer's, or NULL if they are not known. If they do not serve, the group ends with
 * this row. */
static hayrake_status search_row(row_group *group, size_t index, const hr_hits *hits)
{
    size_t length;
    const uint8_t *text = row_bytes(group, index, &length);
    hayrake_status status;
    group->search->row = group->first + index;
    uint32_t folded = hits ? group->starts[index + 1] - group->starts[index] : 0;
    if (!hits ||
        !hr_report_hits(group->at, text, length, folded, group->in_place[index], hits, &status)) {
        status = hr_search_whole(group->at, text, length);
        /* That may have used the finders, which hold the other rows' hits. */
        group->count = hits ? index + 1 : group->count;
    }
    return group->search->job.found ? HAYRAKE_OK : status; /* only that row has stopped */
}

static bool fold_in_one_call(row_group *group)
{
    const hayrake_batch *batch = &group->search->job.batch;
    const hayrake_matcher *matcher = group->at->work->matcher;
    uint64_t first = hr_row_start(batch, group->first);
    for (size_t i = 0; i <= group->count; i++)
        group->starts[i] = (uint32_t)(hr_row_start(batch, group->first + i) - first);
    bool folded =
        hr_fold_rows(&matcher->folder, matcher->kernels, (const uint8_t *)batch->data + first,
                     group->starts, group->count, group->message.folded, group->in_place);
    group->message.length = group->starts[group->count];
    return folded;
}

static bool fold_rows(row_group *group)
{
    if (group->wait == 0 && fold_in_one_call(group))
        return true;
    group->wait = (group->wait + 1) % PATIENCE;
    hr_message *message = &group->message;
    group->starts[0] = message->length = 0;
    for (size_t i = 0; i < group->count; i++) {
        size_t length;
        const uint8_t *text = row_bytes(group, i, &length);
        if (length > 0 &&
            !hr_fold_message(message, message->length, group->at->work->matcher, text, length))
            return false;
        group->in_place[i] = length == 0 || message->in_place;
        group->starts[i + 1] = message->length;
    }
    return true;
}

/* Takes from `hits` those of the row [start, end), which then count from its start. */
static hr_hits take_row_hits(hr_hits *hits, const hr_terminal *terminals, uint32_t start,
                             uint32_t end)
{
    hr_hits own = {hits->starts, hits->terminals, 0};
    for (; hits->count > 0 && *hits->starts < end; hits->count--) {
        uint32_t first = *hits->starts++;
        uint32_t terminal = hr_clip(terminals, *hits->terminals++, end - first);
        own.starts[own.count] = first - start;
        own.terminals[own.count] = terminal;
        own.count += terminal != 0;
    }
    return own;
}

static uint32_t first_start(const hr_hits *hits)
{
    return hits->count > 0 ? *hits->starts : UINT32_MAX;
}

static hayrake_status search_group(row_group *group)
{
    hr_workspace *work = group->at->work;
    hayrake_status status = HAYRAKE_OK;
    hr_hits hits[HR_MOST_LAYERS];
    if (group->count == 1 || !fold_rows(group) ||
        !hr_find_message_hits(work, &group->message, hits)) {
        for (size_t i = 0; i < group->count && status == HAYRAKE_OK; i++)
            status = search_row(group, i, NULL);
        return status;
    }
    for (size_t i = 0; i < group->count && status == HAYRAKE_OK; i++) {
        uint32_t next =
            HR_MIN(first_start(&hits[HR_BASE_LAYER]), first_start(&hits[HR_ADDED_LAYER]));
        if (next == UINT32_MAX)
            break;
        while (group->starts[i + 1] <= next)
            i++;
        hr_hits own[HR_MOST_LAYERS];
        for (size_t layer = 0; layer < HR_MOST_LAYERS; layer++)
            own[layer] = take_row_hits(&hits[layer], work->layers[layer].terminals,
                                       group->starts[i], group->starts[i + 1]);
        if (own[HR_BASE_LAYER].count + own[HR_ADDED_LAYER].count > 0)
            status = search_row(group, i, own);
    }
    return status;
}

hayrake_status hr_search_apart(hr_position *at, hr_row_search *search, size_t end_row)
{
    const hayrake_batch *batch = &search->job.batch;
    hr_workspace *work = at->work;
    work->job = hr_find_job(search->job.mode, take_from_row, search);
    work->job.char_offsets = search->job.char_offsets;
    hr_adopt_job(work);
    bool groups =
        hr_can_clip(hr_automaton_of(work->layers)) && hr_can_clip(&work->matcher->automaton);
    row_group group; /* its arrays need no clearing */
    group.at = at;
    group.search = search;
    group.wait = 0;
    hayrake_status status = HAYRAKE_OK;
    for (group.first = search->row; group.first < end_row && status == HAYRAKE_OK;
         group.first += group.count) {
        uint64_t start = hr_row_start(batch, group.first);
        size_t fitting = hr_row_at(batch, group.first, start + HR_LONGEST_MESSAGE) - group.first;
        group.count = HR_MIN(HR_MIN(fitting, end_row - group.first), (size_t)MOST_ROWS);
        if (!groups || hr_row_start(batch, group.first + group.count) == start)
            group.count = 1;
        status = search_group(&group);
    }
    return status;
}
