#include "wildcard/signature_search.h"

#include "wildcard/signature_placing.h"

static uint64_t earliest_start(const hr_wild_part *part, uint64_t piece)
{
    return piece - HR_MIN(piece, part->lead);
}

/* The partial sites that wait for `part`, as far as they matter to pieces at `position` and later.
 */
static hr_waiting *waiting_for(hr_signature_search *search, const hr_wild_part *part,
                               uint64_t position)
{
    hr_gap_state *gap = &search->gaps.at[part->gap];
    if (gap->text != search->order->text) {
        gap->text = search->order->text;
        hr_waiting_clear(&gap->waiting);
    }
    hr_waiting_advance(&gap->waiting, search->wildcards->gaps.at[part->gap],
                       earliest_start(part, position));
    return &gap->waiting;
}

static hr_starts placed_starts(const hr_signature_search *search, const hr_wild_part *part)
{
    return hr_placed_starts(search->wildcards->placings.at[part->placing], search->view,
                            search->program);
}

/* Whether a first part may start anywhere in [from, to]. */
static bool is_placed(const hr_signature_search *search, const hr_wild_part *part, uint64_t from,
                      uint64_t to)
{
    if (part->placing == HR_NONE)
        return true;
    hr_starts starts = placed_starts(search, part);
    return HR_MAX(from, starts.first) <= HR_MIN(to, starts.last);
}

static const hr_wild_part *part_after(const hayrake_wildcards *wildcards, const hr_wild_part *part)
{
    bool last = part + 1 == wildcards->parts.at + wildcards->parts.count;
    return last || part[1].gap == HR_NONE ? NULL : part + 1;
}

/* Whether an occurrence of the part with its piece at `position` could add anything. */
static bool is_wanted(hr_signature_search *search, const hr_wild_part *part, uint64_t position)
{
    const hayrake_wildcards *wildcards = search->wildcards;
    if (hr_order_is_done(search->order, part->pattern))
        return false;
    if (part->gap != HR_NONE)
        return !hr_waiting_is_empty(waiting_for(search, part, position));
    uint64_t earliest = earliest_start(part, position);
    if (!is_placed(search, part, earliest, position))
        return false;
    /* Before an unbounded gap, one early occurrence does for all the later ones. */
    const hr_wild_part *next = part_after(wildcards, part);
    return !next || wildcards->gaps.at[next->gap].max != HR_UNBOUNDED ||
           hr_waiting_origin(waiting_for(search, next, position), (hr_gap){0, HR_UNBOUNDED},
                             position) > earliest;
}

/* The leftmost start of the whole pattern that leads to one of the part's starts. */
static uint64_t find_origin(const hr_signature_search *search, const hr_wild_part *part)
{
    uint64_t origin = HR_NO_ORIGIN;
    for (uint32_t i = 0; i < search->starts.span; i++) {
        if (!search->starts.reached[i])
            continue;
        uint64_t start = search->view->offset + (uint64_t)search->starts.nearest - i;
        if (part->gap != HR_NONE)
            start = hr_waiting_origin(&search->gaps.at[part->gap].waiting,
                                      search->wildcards->gaps.at[part->gap], start);
        else if (!is_placed(search, part, start, start))
            continue;
        origin = HR_MIN(origin, start);
    }
    return origin;
}

/* Hands each of the part's ends to the next part or, after the last, reports it. */
static hayrake_status pass_on_ends(hr_signature_search *search, const hr_wild_part *part,
                                   uint64_t position, uint64_t origin)
{
    const hayrake_wildcards *wildcards = search->wildcards;
    const hr_wild_part *next = part_after(wildcards, part);
    hr_waiting *waiting = next ? waiting_for(search, next, position) : NULL;
    if (next)
        hr_padding_resume(&search->padding, wildcards, next->member);
    hayrake_status status = HAYRAKE_OK;
    for (uint32_t i = 0; i < search->ends.span && status == HAYRAKE_OK; i++) {
        if (!search->ends.reached[i])
            continue;
        uint64_t end = search->view->offset + (uint64_t)search->ends.nearest + i;
        if (!next)
            status = hr_order_add(search->order, (hayrake_site){origin, end, part->pattern, 0});
        else if (!hr_waiting_add(waiting, wildcards->gaps.at[next->gap], (hr_partial){end, origin},
                                 &wildcards->options.allocator))
            status = HAYRAKE_ERROR_MEMORY;
    }
    return status;
}

static hayrake_status check_part(hr_signature_search *search, hr_piece piece, size_t at)
{
    const hayrake_wildcards *wildcards = search->wildcards;
    const hr_wild_part *part = &wildcards->parts.at[piece.part];
    const hr_wild_step *step = &wildcards->steps.at[piece.step];
    uint64_t position = search->view->offset + at;
    int64_t from = (int64_t)at - piece.offset;
    hr_view view = *search->view;
    if (!is_wanted(search, part, position) ||
        !hr_take_steps(wildcards, view, step, part->end_step - piece.step, from, &search->ends) ||
        !hr_take_steps(wildcards, view, step, piece.step - part->first_step, from, &search->starts))
        return HAYRAKE_OK;
    uint64_t origin = find_origin(search, part);
    return origin == HR_NO_ORIGIN ? HAYRAKE_OK : pass_on_ends(search, part, position, origin);
}

/* Whether the part is wanted neither here nor later in the text, unless a partial site comes to
 * wait for it. */
static bool is_idle(hr_signature_search *search, const hr_wild_part *part, uint64_t position)
{
    if (part->placing != HR_NONE) {
        if (search->wildcards->placings.at[part->placing].base == HR_BEFORE_END ||
            position < placed_starts(search, part).first)
            return false;
    }
    return !is_wanted(search, part, position);
}

static hayrake_status check_padding(hr_signature_search *search, uint32_t padding, size_t at)
{
    const hayrake_wildcards *wildcards = search->wildcards;
    hayrake_status status = HAYRAKE_OK;
    for (uint32_t *place = &search->padding.heads.at[padding];
         *place != HR_NONE && status == HAYRAKE_OK;) {
        hr_piece piece = wildcards->padding_members.at[*place].piece;
        if (is_idle(search, &wildcards->parts.at[piece.part], search->view->offset + at)) {
            hr_padding_suspend(&search->padding, place);
        } else {
            place = &search->padding.nexts.at[*place];
            status = check_part(search, piece, at);
        }
    }
    return status;
}

hayrake_status hr_check_signature(hr_signature_search *search, hr_piece piece, size_t at)
{
    return piece.part == HR_NONE ? check_padding(search, piece.step, at)
                                 : check_part(search, piece, at);
}

bool hr_signature_search_init(hr_signature_search *search)
{
    const hayrake_wildcards *wildcards = search->wildcards;
    const hayrake_allocator *allocator = &wildcards->options.allocator;
    size_t span = wildcards->slack + 1;
    if (!HR_NEW(allocator, &search->reached, 4 * span) ||
        !HR_NEW_ZEROED(allocator, &search->gaps, wildcards->gaps.count))
        return false;
    uint8_t *reached = search->reached.at;
    search->starts = (hr_reach){-1, .reached = reached, .spare = reached + span};
    search->ends = (hr_reach){1, .reached = reached + 2 * span, .spare = reached + 3 * span};
    return hr_padding_init(&search->padding, wildcards);
}

void hr_signature_search_next_text(hr_signature_search *search)
{
    search->program = NULL;
    hr_padding_resume_all(&search->padding, search->wildcards);
}

void hr_signature_search_free(hr_signature_search *search)
{
    const hayrake_allocator *allocator = &search->wildcards->options.allocator;
    for (size_t i = 0; i < search->gaps.count; i++)
        hr_free_array(allocator, &search->gaps.at[i].waiting.partials);
    hr_free_array(allocator, &search->gaps);
    hr_free_array(allocator, &search->reached);
    hr_padding_free(&search->padding, search->wildcards);
}
