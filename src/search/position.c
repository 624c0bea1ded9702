#include "search/position.h"

/* Room beyond what must be held, so that small chunks seldom move the held text. */
enum { SPARE_HELD_BYTES = 4096 };

void hr_position_init(hr_position *at, hr_workspace *work)
{
    const hayrake_matcher *matcher = work->matcher;
    *at = (hr_position){.work = work,
                        .text = {.surrogates = work->surrogates, .kernels = matcher->kernels},
                        .folding = {.folder = &matcher->folder, .kernels = matcher->kernels},
                        .view = {.folder = &matcher->folder, .text = &at->text}};
}

void hr_position_free(hr_position *at, const hayrake_allocator *allocator)
{
    hr_free_array(allocator, &at->held);
    hr_free_array(allocator, &at->text.buffer);
    hr_free_array(allocator, &at->counter.milestones);
    hr_fold_stream_free(&at->folding, allocator);
}

size_t hr_most_held(const hr_workspace *work)
{
    /* Mode `earliest` may hold one match while it waits for another. */
    size_t span = (size_t)hr_longest_span(&work->matcher->folder, work->longest);
    return (work->has_allowed ? 2 : 1) * span + HR_MOST_CONTEXT;
}

bool hr_provide_held(hr_position *at, size_t most)
{
    const hr_workspace *work = at->work;
    size_t held = HR_MIN(work->longest + hr_lookahead(work), hr_most_folded(work, most));
    return HR_NEW(work->allocator, &at->held, 3 * held + HR_MIN((size_t)SPARE_HELD_BYTES, most));
}

bool hr_provide_for_stream(hr_position *at, size_t most)
{
    const hr_workspace *work = at->work;
    size_t held = HR_MIN((size_t)work->longest + HR_LOOKAHEAD_CHARACTERS, most);
    return hr_provide_held(at, most) &&
           (!work->moves_offsets || hr_fold_stream_init(&at->folding, work->allocator, held,
                                                        HR_MIN(work->piece_size, most)));
}

bool hr_provide_counter(hr_position *at, size_t most)
{
    const hr_workspace *work = at->work;
    return hr_counter_init(&at->counter, work->allocator, HR_MIN(hr_most_held(work), most));
}

bool hr_reserve_original(hr_position *at, size_t held, size_t piece)
{
    hr_original *text = &at->text;
    size_t size = 2 * held + piece;
    if (size <= text->buffer.count)
        return true;
    /* Only hostile text outgrows the first buffer, so the next is as large as any can need. */
    if (text->buffer.count > 0)
        size = HR_MAX(size, 2 * at->work->most_held + at->work->piece_size);
    bool in_buffer = text->bytes == text->buffer.at;
    if (!HR_RESIZE(at->work->allocator, &text->buffer, size))
        return false;
    if (in_buffer)
        text->bytes = text->buffer.at;
    return true;
}
