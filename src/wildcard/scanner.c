/* The stream. Text collects in a buffer; when that is full, the pieces that start in its middle are
 * found and checked, and its end moves to the front:
 *
 *     margin | behind | searched ... limit | ahead | margin
 *
 * `behind` and `ahead` are all that a check can need, so the sites do not depend on where the text
 * was cut. The copy costs a little, and spares every check a case for the ends of chunks. */
#include "sized.h"
#include "wildcard/motif.h"
#include "wildcard/motif_search.h"
#include "wildcard/signature_search.h"

enum {
    BLOCK = 128 << 10,          /* stays in the cache between the copy, the search and the checks */
    BLOCK_PER_THREAD = 1 << 20, /* large enough to be worth sharing out */
    MOST_SHARES = 16
};

struct hayrake_wildcard_scanner {
    const hayrake_wildcards *wildcards;
    hayrake_scanner *pieces;
    hayrake_status status; /* of the current text */

    hr_bytes buffer;
    uint8_t *text; /* after the first margin */
    size_t capacity, filled;
    size_t behind, ahead;   /* the text that a check needs on either side of a piece's start */
    size_t searched, limit; /* the pieces that start between these are being checked */
    hr_view view;

    hr_signature_search signatures;
    hr_motif_search motifs;
    hr_order order;
};

static bool has_motifs(const hayrake_wildcard_scanner *scanner)
{
    return scanner->wildcards->options.syntax == HAYRAKE_MOTIFS;
}

static int check_pieces(const hayrake_match *matches, size_t count, void *context)
{
    hayrake_wildcard_scanner *scanner = context;
    const hr_piece *pieces = scanner->wildcards->pieces.at;
    bool motifs = has_motifs(scanner);
    hayrake_status status = HAYRAKE_OK;
    for (size_t i = 0; i < count && status == HAYRAKE_OK; i++) {
        size_t at = scanner->searched + (size_t)matches[i].start;
        if (at >= scanner->limit)
            break;
        hr_piece piece = pieces[matches[i].pattern];
        status = motifs ? hr_take_motif_piece(&scanner->motifs, piece, at)
                        : hr_check_signature(&scanner->signatures, piece, at);
        if (scanner->order.heap.count > 0 && status == HAYRAKE_OK)
            status = hr_order_release(&scanner->order, scanner->view.offset + at);
    }
    scanner->status = status;
    return status != HAYRAKE_OK;
}

/* Only a motif's check looks beyond the view, and the further the more differences it has. */
static size_t used_margin(const hayrake_wildcard_scanner *scanner)
{
    return HR_TEXT_MARGIN - 4 * (HAYRAKE_MAX_MISMATCHES - scanner->wildcards->motifs.differences);
}

static hayrake_status search_buffer(hayrake_wildcard_scanner *scanner, bool last)
{
    scanner->view = (hr_view){scanner->text, (int64_t)scanner->filled, scanner->view.offset, last};
    scanner->limit = last ? scanner->filled : scanner->filled - scanner->ahead;
    size_t end = HR_MIN(scanner->filled, scanner->limit + HR_LONGEST_PIECE - 1);
    memset(scanner->text + scanner->filled, HR_BORDER, used_margin(scanner));
    if (has_motifs(scanner))
        hr_begin_motif_view(&scanner->motifs, scanner->searched, scanner->limit);
    hayrake_status status =
        hayrake_finish(scanner->pieces, scanner->text + scanner->searched, end - scanner->searched);
    if (scanner->status != HAYRAKE_OK)
        return scanner->status;
    if (status == HAYRAKE_OK && has_motifs(scanner))
        status = hr_end_motif_view(&scanner->motifs);
    if (status == HAYRAKE_OK)
        status = hr_order_release(&scanner->order,
                                  last ? HR_UNBOUNDED : scanner->view.offset + scanner->limit);
    return status == HAYRAKE_OK ? hr_order_flush(&scanner->order) : status;
}

static void slide(hayrake_wildcard_scanner *scanner)
{
    assert(scanner->limit > scanner->behind);
    size_t dropped = scanner->limit - scanner->behind;
    scanner->view.offset += dropped;
    scanner->filled -= dropped;
    scanner->searched = scanner->behind;
    memmove(scanner->text, scanner->text + dropped, scanner->filled);
}

hayrake_status hayrake_wildcard_feed(hayrake_wildcard_scanner *scanner, const void *chunk,
                                     size_t length)
{
    if (!scanner || (!chunk && length > 0))
        return HAYRAKE_ERROR_ARGUMENT;
    const uint8_t *bytes = chunk;
    uint8_t line_end = scanner->wildcards->options.flags & HAYRAKE_LINES ? HR_BORDER : HR_NO_BASE;
    while (length > 0 && scanner->status == HAYRAKE_OK) {
        size_t taken = HR_MIN(length, scanner->capacity - scanner->filled);
        if (has_motifs(scanner))
            hr_encode_bases(scanner->text + scanner->filled, bytes, taken, line_end);
        else
            memcpy(scanner->text + scanner->filled, bytes, taken);
        scanner->filled += taken;
        bytes += taken;
        length -= taken;
        if (scanner->filled == scanner->capacity) {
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
    scanner->view.offset = 0;
    scanner->filled = scanner->searched = 0;
    hr_signature_search_next_text(&scanner->signatures);
    hr_order_next_text(&scanner->order);
}

hayrake_status hayrake_wildcard_mute(hayrake_wildcard_scanner *scanner, uint32_t pattern)
{
    if (!scanner || has_motifs(scanner) || pattern >= scanner->wildcards->pattern_count)
        return HAYRAKE_ERROR_ARGUMENT;
    hr_order_mute(&scanner->order, pattern);
    return HAYRAKE_OK;
}

hayrake_status hayrake_wildcard_set_program(hayrake_wildcard_scanner *scanner,
                                            const hayrake_program *program)
{
    if (!scanner || has_motifs(scanner) || scanner->filled > 0 ||
        (program && program->section_count > 0 && !program->sections))
        return HAYRAKE_ERROR_ARGUMENT;
    scanner->signatures.program = program;
    return HAYRAKE_OK;
}

/* ---- Making a scanner ------------------------------------------------------------------------ */

static bool allocate_scanner(hayrake_wildcard_scanner *scanner, uint32_t threads)
{
    const hayrake_wildcards *wildcards = scanner->wildcards;
    const hayrake_allocator *allocator = &wildcards->options.allocator;
    scanner->behind = wildcards->widest;
    scanner->ahead = HR_MAX(scanner->behind, wildcards->farthest_from_end);
    size_t kept = scanner->behind + scanner->ahead;
    size_t block = threads > 1 ? (size_t)HR_MIN(threads, MOST_SHARES) * BLOCK_PER_THREAD : BLOCK;
    scanner->capacity = kept + HR_MAX(block, kept);
    if (!HR_NEW(allocator, &scanner->buffer, HR_TEXT_MARGIN + scanner->capacity + HR_TEXT_MARGIN))
        return false;
    scanner->text = scanner->buffer.at + HR_TEXT_MARGIN;
    memset(scanner->buffer.at, HR_BORDER, HR_TEXT_MARGIN);
    return hr_order_init(&scanner->order) &&
           (has_motifs(scanner) ? hr_motif_search_init(&scanner->motifs, allocator)
                                : hr_signature_search_init(&scanner->signatures));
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
        *made = (hayrake_wildcard_scanner){
            wildcards, .order = {wildcards, on_sites, .context = context},
            .signatures = {wildcards, .view = &made->view, .order = &made->order},
            .motifs = {.check = {&wildcards->motifs, .view = &made->view, .order = &made->order}}};
    if (!made || !allocate_scanner(made, known.threads)) {
        hayrake_wildcard_scanner_free(made);
        return hr_fail(error, HAYRAKE_ERROR_MEMORY, HAYRAKE_NO_PATTERN,
                       "out of memory while making a scanner");
    }
    status = hayrake_scanner_new(wildcards->matcher, options, &made->pieces, error);
    if (status == HAYRAKE_OK) {
        status = hayrake_begin_find(made->pieces, HAYRAKE_ALL, check_pieces, made);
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
    hayrake_scanner_free(scanner->pieces);
    hr_free_array(allocator, &scanner->buffer);
    hr_signature_search_free(&scanner->signatures);
    hr_motif_search_free(&scanner->motifs, allocator);
    hr_order_free(&scanner->order);
    hr_release(allocator, scanner, sizeof *scanner);
}
