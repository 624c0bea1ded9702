/* The stream. Text collects in a buffer; when that is full, the anchors that start in its middle
 * are found and checked, and its end moves to the front. Anchors arrive by start, so each part's
 * occurrences are linked before any that they could lead to. */
#include "sized.h"
#include "wildcard/chain.h"
#include "wildcard/check.h"
#include "wildcard/order.h"
#include "wildcard/runs.h"

enum {
    BLOCK = 128 << 10,          /* stays in the cache between the copy, the search and the checks */
    BLOCK_PER_THREAD = 1 << 20, /* large enough to be worth sharing out */
    MOST_SHARES = 16
};

typedef struct {
    hr_chain chain;
    uint64_t text; /* the one that the links belong to */
} waiting;

struct hayrake_wildcard_scanner {
    const hayrake_wildcards *wildcards;
    hayrake_scanner *anchors;
    hayrake_status status; /* of the current text */

    hr_bytes buffer;
    size_t behind, ahead; /* the text that a check needs on either side of an anchor's start */
    uint64_t base;        /* the buffer's offset in the text */
    size_t filled;
    size_t searched, limit; /* the anchors that start between these are being checked */
    bool last;              /* the buffer ends where the text does */

    hr_bytes reached;
    hr_reach starts, ends;
    HR_ARRAY(waiting) gaps;
    hr_runs runs;
    hr_order order;
};

static hr_view view_of(const hayrake_wildcard_scanner *scanner)
{
    return (hr_view){scanner->buffer.at, (int64_t)scanner->filled};
}

/* ---- Motifs ---------------------------------------------------------------------------------- */

static hayrake_status check_motif(hayrake_wildcard_scanner *scanner, hr_wild_anchor anchor,
                                  size_t at)
{
    const hayrake_wildcards *wildcards = scanner->wildcards;
    const hr_wild_step *step = &wildcards->steps.at[anchor.step];
    size_t start = at - anchor.offset;
    if (at < anchor.offset || start + step->max > scanner->filled)
        return HAYRAKE_OK;
    uint32_t allowed = wildcards->options.mismatches;
    uint32_t mismatches = hr_count_mismatches(
        scanner->buffer.at + start, wildcards->masks.at + step->first, step->max, allowed);
    if (mismatches > allowed)
        return HAYRAKE_OK;
    uint64_t origin = scanner->base + start;
    uint32_t pattern = anchor.part; /* a motif is one part */
    return hr_order_add(&scanner->order,
                        (hayrake_site){origin, origin + step->max, pattern, mismatches});
}

/* ---- Signatures ------------------------------------------------------------------------------ */

static uint64_t earliest_start(const hr_wild_part *part, uint64_t anchor)
{
    return anchor - HR_MIN(anchor, part->lead);
}

/* The links that wait for `part`, as far as they matter to anchors at `position` and later. */
static hr_chain *chain_before(hayrake_wildcard_scanner *scanner, const hr_wild_part *part,
                              uint64_t position)
{
    waiting *gap = &scanner->gaps.at[part->gap];
    if (gap->text != scanner->order.text) {
        gap->text = scanner->order.text;
        hr_chain_clear(&gap->chain);
    }
    hr_chain_advance(&gap->chain, scanner->wildcards->gaps.at[part->gap],
                     earliest_start(part, position));
    return &gap->chain;
}

/* Whether a first part may start anywhere in [from, to]. */
static bool is_placed(const hayrake_wildcard_scanner *scanner, const hr_wild_part *part,
                      uint64_t from, uint64_t to)
{
    if (part->placing == HR_NONE)
        return true;
    hr_placing placing = scanner->wildcards->placings.at[part->placing];
    uint64_t offset = placing.offset;
    if (placing.from_end) {
        /* Until the end is seen, `ahead` keeps the anchors from getting that close to it. */
        uint64_t size = scanner->base + scanner->filled;
        if (!scanner->last || offset > size)
            return false;
        offset = size - offset;
    }
    return to >= offset && from <= offset + placing.shift;
}

static const hr_wild_part *part_after(const hayrake_wildcards *wildcards, const hr_wild_part *part)
{
    bool last = part + 1 == wildcards->parts.at + wildcards->parts.count;
    return last || part[1].gap == HR_NONE ? NULL : part + 1;
}

/* Whether an occurrence of the part with its anchor at `position` could add anything. */
static bool is_wanted(hayrake_wildcard_scanner *scanner, const hr_wild_part *part,
                      uint64_t position)
{
    const hayrake_wildcards *wildcards = scanner->wildcards;
    if (hr_order_is_done(&scanner->order, part->pattern))
        return false;
    if (part->gap != HR_NONE)
        return !hr_chain_is_empty(chain_before(scanner, part, position));
    uint64_t earliest = earliest_start(part, position);
    if (!is_placed(scanner, part, earliest, position))
        return false;
    /* Before an unbounded gap, one early occurrence does for all the later ones. */
    const hr_wild_part *next = part_after(wildcards, part);
    return !next || wildcards->gaps.at[next->gap].max != HR_UNBOUNDED ||
           hr_chain_origin(chain_before(scanner, next, position), (hr_gap){0, HR_UNBOUNDED},
                           position) > earliest;
}

/* The leftmost start of the whole pattern that leads to one of the part's starts. */
static uint64_t find_origin(const hayrake_wildcard_scanner *scanner, const hr_wild_part *part)
{
    uint64_t origin = HR_NO_ORIGIN;
    for (uint32_t i = 0; i < scanner->starts.span; i++) {
        if (!scanner->starts.reached[i])
            continue;
        uint64_t start = scanner->base + (uint64_t)scanner->starts.nearest - i;
        if (part->gap != HR_NONE)
            start = hr_chain_origin(&scanner->gaps.at[part->gap].chain,
                                    scanner->wildcards->gaps.at[part->gap], start);
        else if (!is_placed(scanner, part, start, start))
            continue;
        origin = HR_MIN(origin, start);
    }
    return origin;
}

/* Hands each of the part's ends to the next part or, after the last, reports it. */
static hayrake_status pass_on_ends(hayrake_wildcard_scanner *scanner, const hr_wild_part *part,
                                   uint64_t position, uint64_t origin)
{
    const hayrake_wildcards *wildcards = scanner->wildcards;
    const hr_wild_part *next = part_after(wildcards, part);
    hr_chain *chain = next ? chain_before(scanner, next, position) : NULL;
    if (next)
        hr_runs_wake(&scanner->runs, wildcards, next->member);
    hayrake_status status = HAYRAKE_OK;
    for (uint32_t i = 0; i < scanner->ends.span && status == HAYRAKE_OK; i++) {
        if (!scanner->ends.reached[i])
            continue;
        uint64_t end = scanner->base + (uint64_t)scanner->ends.nearest + i;
        if (!next)
            status = hr_order_add(&scanner->order, (hayrake_site){origin, end, part->pattern, 0});
        else if (!hr_chain_add(chain, wildcards->gaps.at[next->gap], (hr_link){end, origin},
                               &wildcards->options.allocator))
            status = HAYRAKE_ERROR_MEMORY;
    }
    return status;
}

static hayrake_status check_signature(hayrake_wildcard_scanner *scanner, hr_wild_anchor anchor,
                                      size_t at)
{
    const hayrake_wildcards *wildcards = scanner->wildcards;
    const hr_wild_part *part = &wildcards->parts.at[anchor.part];
    const hr_wild_step *step = &wildcards->steps.at[anchor.step];
    uint64_t position = scanner->base + at;
    int64_t from = (int64_t)at - anchor.offset;
    hr_view view = view_of(scanner);
    if (!is_wanted(scanner, part, position) ||
        !hr_take_steps(wildcards, view, step, part->end_step - anchor.step, from, &scanner->ends) ||
        !hr_take_steps(wildcards, view, step, anchor.step - part->first_step, from,
                       &scanner->starts))
        return HAYRAKE_OK;
    uint64_t origin = find_origin(scanner, part);
    return origin == HR_NO_ORIGIN ? HAYRAKE_OK : pass_on_ends(scanner, part, position, origin);
}

/* Whether the part is wanted neither here nor later in the text, unless a link comes to wait for
 * it. */
static bool is_idle(hayrake_wildcard_scanner *scanner, const hr_wild_part *part, uint64_t position)
{
    if (part->placing != HR_NONE) {
        hr_placing placing = scanner->wildcards->placings.at[part->placing];
        if (placing.from_end || position < placing.offset)
            return false;
    }
    return !is_wanted(scanner, part, position);
}

static hayrake_status check_run(hayrake_wildcard_scanner *scanner, uint32_t run, size_t at)
{
    const hayrake_wildcards *wildcards = scanner->wildcards;
    hayrake_status status = HAYRAKE_OK;
    for (uint32_t *place = &scanner->runs.heads.at[run];
         *place != HR_NONE && status == HAYRAKE_OK;) {
        hr_wild_anchor anchor = wildcards->run_members.at[*place].anchor;
        if (is_idle(scanner, &wildcards->parts.at[anchor.part], scanner->base + at)) {
            hr_runs_sleep(&scanner->runs, place);
        } else {
            place = &scanner->runs.nexts.at[*place];
            status = check_signature(scanner, anchor, at);
        }
    }
    return status;
}

/* ---- The stream ------------------------------------------------------------------------------ */

static int check_anchors(const hayrake_match *matches, size_t count, void *context)
{
    hayrake_wildcard_scanner *scanner = context;
    const hayrake_wildcards *wildcards = scanner->wildcards;
    bool motifs = wildcards->options.syntax == HAYRAKE_MOTIFS;
    hayrake_status status = HAYRAKE_OK;
    for (size_t i = 0; i < count && status == HAYRAKE_OK; i++) {
        size_t at = scanner->searched + (size_t)matches[i].start;
        if (at >= scanner->limit)
            break;
        hr_wild_anchor anchor = wildcards->anchors.at[matches[i].pattern];
        if (motifs)
            status = check_motif(scanner, anchor, at);
        else if (anchor.part == HR_NONE)
            status = check_run(scanner, anchor.step, at);
        else
            status = check_signature(scanner, anchor, at);
        if (scanner->order.heap.count > 0 && status == HAYRAKE_OK)
            status = hr_order_release(&scanner->order, scanner->base + at);
    }
    scanner->status = status;
    return status != HAYRAKE_OK;
}

static hayrake_status search_buffer(hayrake_wildcard_scanner *scanner, bool last)
{
    scanner->last = last;
    scanner->limit = last ? scanner->filled : scanner->filled - scanner->ahead;
    size_t end = HR_MIN(scanner->filled, scanner->limit + HR_LONGEST_ANCHOR - 1);
    memset(scanner->buffer.at + scanner->filled, 0, HR_WORD_PADDING);
    hayrake_status status = hayrake_finish(scanner->anchors, scanner->buffer.at + scanner->searched,
                                           end - scanner->searched);
    if (scanner->status != HAYRAKE_OK)
        return scanner->status;
    if (status == HAYRAKE_OK)
        status =
            hr_order_release(&scanner->order, last ? HR_UNBOUNDED : scanner->base + scanner->limit);
    return status == HAYRAKE_OK ? hr_order_flush(&scanner->order) : status;
}

static void slide(hayrake_wildcard_scanner *scanner)
{
    size_t dropped = scanner->limit - scanner->behind;
    scanner->base += dropped;
    scanner->filled -= dropped;
    scanner->searched = scanner->behind;
    memmove(scanner->buffer.at, scanner->buffer.at + dropped, scanner->filled);
}

hayrake_status hayrake_wildcard_feed(hayrake_wildcard_scanner *scanner, const void *chunk,
                                     size_t length)
{
    if (!scanner || (!chunk && length > 0))
        return HAYRAKE_ERROR_ARGUMENT;
    const uint8_t *bytes = chunk;
    size_t capacity = scanner->buffer.count - HR_WORD_PADDING;
    while (length > 0 && scanner->status == HAYRAKE_OK) {
        size_t taken = HR_MIN(length, capacity - scanner->filled);
        if (scanner->wildcards->options.syntax == HAYRAKE_MOTIFS)
            hr_encode_bases(scanner->buffer.at + scanner->filled, bytes, taken);
        else
            memcpy(scanner->buffer.at + scanner->filled, bytes, taken);
        scanner->filled += taken;
        bytes += taken;
        length -= taken;
        if (scanner->filled == capacity) {
            scanner->status = search_buffer(scanner, false);
            slide(scanner);
        }
    }
    return scanner->status;
}

hayrake_status hayrake_wildcard_finish(hayrake_wildcard_scanner *scanner, const void *chunk,
                                       size_t length)
{
    hayrake_status status = hayrake_wildcard_feed(scanner, chunk, length);
    if (status == HAYRAKE_OK)
        status = search_buffer(scanner, true);
    hayrake_wildcard_reset(scanner);
    return status;
}

void hayrake_wildcard_reset(hayrake_wildcard_scanner *scanner)
{
    if (!scanner)
        return;
    scanner->status = HAYRAKE_OK;
    scanner->base = 0;
    scanner->filled = scanner->searched = 0;
    hr_runs_wake_all(&scanner->runs, scanner->wildcards);
    hr_order_next_text(&scanner->order);
}

/* ---- Making a scanner ------------------------------------------------------------------------ */

static bool allocate_scanner(hayrake_wildcard_scanner *scanner, uint32_t threads)
{
    const hayrake_wildcards *wildcards = scanner->wildcards;
    const hayrake_allocator *allocator = &wildcards->options.allocator;
    scanner->behind = wildcards->widest + HR_FARTHEST_NEIGHBOUR + 1;
    scanner->ahead = HR_MAX(scanner->behind, wildcards->tail);
    size_t kept = scanner->behind + scanner->ahead;
    size_t block = threads > 1 ? (size_t)HR_MIN(threads, MOST_SHARES) * BLOCK_PER_THREAD : BLOCK;
    size_t span = wildcards->slack + 1;
    if (!HR_NEW(allocator, &scanner->buffer, kept + HR_MAX(block, kept) + HR_WORD_PADDING) ||
        !HR_NEW(allocator, &scanner->reached, 4 * span) ||
        !HR_NEW_ZEROED(allocator, &scanner->gaps, wildcards->gaps.count))
        return false;
    uint8_t *reached = scanner->reached.at;
    scanner->starts = (hr_reach){-1, .reached = reached, .spare = reached + span};
    scanner->ends = (hr_reach){1, .reached = reached + 2 * span, .spare = reached + 3 * span};
    return hr_runs_init(&scanner->runs, wildcards) && hr_order_init(&scanner->order);
}

hayrake_status hayrake_wildcard_scanner_new(const hayrake_wildcards *wildcards,
                                            const hayrake_scanner_options *options,
                                            hayrake_on_sites on_sites, void *context,
                                            hayrake_wildcard_scanner **scanner,
                                            hayrake_error *error)
{
    if (scanner)
        *scanner = NULL;
    if (!wildcards || !on_sites || !scanner)
        return hr_fail(error, HAYRAKE_ERROR_ARGUMENT, HAYRAKE_NO_PATTERN,
                       "`wildcards`, `on_sites` and `scanner` must not be NULL");
    hayrake_scanner_options known;
    hayrake_status status = HR_READ_SIZED(&known, options, error);
    if (status != HAYRAKE_OK)
        return status;
    if (known.flags != 0)
        return hr_fail(error, HAYRAKE_ERROR_ARGUMENT, HAYRAKE_NO_PATTERN,
                       "a wildcard scanner takes no flags");

    hayrake_wildcard_scanner *made = hr_allocate(&wildcards->options.allocator, sizeof *made);
    if (made)
        *made = (hayrake_wildcard_scanner){wildcards,
                                           .order = {wildcards, on_sites, .context = context}};
    if (!made || !allocate_scanner(made, known.threads)) {
        hayrake_wildcard_scanner_free(made);
        return hr_fail(error, HAYRAKE_ERROR_MEMORY, HAYRAKE_NO_PATTERN,
                       "out of memory while making a scanner");
    }
    status = hayrake_scanner_new(wildcards->matcher, options, &made->anchors, error);
    if (status == HAYRAKE_OK) {
        status = hayrake_begin_find(made->anchors, HAYRAKE_ALL, check_anchors, made);
        if (status != HAYRAKE_OK)
            hr_fail(error, status, HAYRAKE_NO_PATTERN, "%s", hayrake_status_text(status));
    }
    if (status == HAYRAKE_OK)
        *scanner = made;
    else
        hayrake_wildcard_scanner_free(made);
    return status;
}

void hayrake_wildcard_scanner_free(hayrake_wildcard_scanner *scanner)
{
    if (!scanner)
        return;
    const hayrake_allocator *allocator = &scanner->wildcards->options.allocator;
    hayrake_scanner_free(scanner->anchors);
    for (size_t i = 0; i < scanner->gaps.count; i++)
        hr_free_array(allocator, &scanner->gaps.at[i].chain.links);
    hr_free_array(allocator, &scanner->gaps);
    hr_free_array(allocator, &scanner->reached);
    hr_free_array(allocator, &scanner->buffer);
    hr_runs_free(&scanner->runs, scanner->wildcards);
    hr_order_free(&scanner->order);
    hr_release(allocator, scanner, sizeof *scanner);
}
