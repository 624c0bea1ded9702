#include "search/human.h"

enum {
    /* Blocks in a piece: the cost of a cut against the caches. */
    BLOCKS_PER_PIECE = 3,
    /* At each cut the stream steps through a key's length, so long keys want long pieces. */
    KEYS_PER_PIECE = 32,
    LONGEST_PIECE = 1 << 20,
    /* A piece that is neither folded nor copied need only stay in the second cache. */
    PIECE_IN_PLACE = 1 << 17,
    /* Matches that are translated at a time, on the stack. */
    TRANSLATED_MATCHES = 256,
};

static bool moves_offsets(const hr_human_search *search)
{
    return search->matcher->folder.folding == HR_FOLD_CHARACTERS;
}

static bool allocate_parts(hr_human_search *search, bool whole_texts)
{
    const hayrake_matcher *matcher = search->matcher;
    const hayrake_allocator *allocator = &matcher->allocator;
    /* Mode `earliest` may hold one match while it waits for an allowed phrase. */
    size_t held = search->refiner.allows ? 2 : 1;
    size_t held_keys = held * matcher->automaton.shape.longest;
    size_t held_text = held * ((size_t)search->refiner.longest_match + 2 * (size_t)HR_UTF8_MAX);
    size_t room = search->piece_size + (moves_offsets(search) ? HR_FOLD_RESERVE : 0);
    return (whole_texts ||
            HR_NEW(allocator, &search->text.buffer, 2 * held_text + search->piece_size)) &&
           (matcher->folder.folding == HR_FOLD_NOTHING ||
            HR_NEW(allocator, &search->folded, room)) &&
           (!moves_offsets(search) ||
            hr_fold_stream_init(&search->folding, allocator, held_keys, search->piece_size)) &&
           (!search->char_offsets ||
            hr_counter_init(&search->counter, allocator, search->refiner.longest_match));
}

hr_human_search *hr_human_new(const hayrake_matcher *matcher, hr_stream *stream, uint32_t flags,
                              bool whole_texts)
{
    hr_human_search *search = hr_allocate(&matcher->allocator, sizeof *search);
    if (!search)
        return NULL;
    bool surrogates = flags & HAYRAKE_SURROGATES;
    size_t for_keys = (size_t)KEYS_PER_PIECE * matcher->automaton.shape.longest;
    size_t for_blocks = stream->pool ? hr_shared_text_bytes(stream->pool)
                                     : BLOCKS_PER_PIECE * stream->blocks.capacity;
    *search = (hr_human_search){
        .matcher = matcher,
        .stream = stream,
        .piece_size = HR_MAX(for_blocks, HR_MIN(for_keys, LONGEST_PIECE)),
        .char_offsets = flags & HAYRAKE_CHAR_OFFSETS,
        .text = {.surrogates = surrogates, .kernels = matcher->kernels},
        .folding = {.folder = &matcher->folder,
                    .kernels = matcher->kernels,
                    .surrogates = surrogates},
    };
    search->refiner =
        hr_make_refiner(matcher, &search->text, moves_offsets(search) ? &search->folding : NULL);
    if (allocate_parts(search, whole_texts))
        return search;
    hr_human_free(search);
    return NULL;
}

void hr_human_free(hr_human_search *search)
{
    if (!search)
        return;
    const hayrake_allocator *allocator = &search->matcher->allocator;
    hr_free_array(allocator, &search->text.buffer);
    hr_free_array(allocator, &search->folded);
    hr_free_array(allocator, &search->counter.milestones);
    hr_fold_stream_free(&search->folding, allocator);
    hr_release(allocator, search, sizeof *search);
}

void hr_human_reset(hr_human_search *search)
{
    search->settled = search->refiner.shield = search->refiner.clean = 0;
    hr_original_reset(&search->text);
    hr_fold_stream_reset(&search->folding);
    hr_counter_reset(&search->counter);
    hr_rewriter_reset(&search->rewriter);
    hr_stream_reset(search->stream);
}

/* ---- The way out ---- */

static bool replace_match(hr_human_search *search, hayrake_match match)
{
    hr_rewriter *rewriter = &search->rewriter;
    const char *replacement = NULL;
    size_t length = 0;
    if (search->choose) {
        hayrake_match shown =
            search->char_offsets ? hr_in_characters(&search->counter, &search->text, match) : match;
        if (search->choose(&shown, &replacement, &length, search->context)) {
            /* What has been written by now must not depend on the cuts. */
            (void)(hr_copy_until(rewriter, &search->text, match.start) &&
                   hr_rewriter_flush(rewriter));
            return false;
        }
    } else {
        replacement = hayrake_label(search->matcher, match.pattern, &length);
    }
    return hr_replace_span(rewriter, &search->text, match.start, match.start + match.length,
                           replacement, length);
}

static bool rewrite(hr_human_search *search, const hayrake_match *matches, size_t count)
{
    for (const hayrake_match *match = matches; match < matches + count; match++) {
        bool goes_on = search->rewriter.mask
                           ? hr_mask_span(&search->rewriter, &search->text, match->start,
                                          match->start + match->length)
                           : replace_match(search, *match);
        if (!goes_on)
            return false;
    }
    return true;
}

static int take_matches(const hayrake_match *matches, size_t count, void *context)
{
    hr_human_search *search = context;
    bool counts_characters = search->char_offsets && search->on_matches;
    for (size_t done = 0, taken; done < count; done += taken) {
        hayrake_match translated[TRANSLATED_MATCHES];
        const hayrake_match *batch = matches + done;
        taken = HR_MIN(count - done, HR_COUNT_OF(translated));
        if (moves_offsets(search)) {
            hr_unfold_matches(&search->folding, batch, taken, translated);
            batch = translated;
        }
        if (counts_characters) {
            for (size_t i = 0; i < taken; i++)
                translated[i] = hr_in_characters(&search->counter, &search->text, batch[i]);
            batch = translated;
        }
        if (search->on_matches ? search->on_matches(batch, taken, search->context)
                               : !rewrite(search, batch, taken))
            return 1;
    }
    return 0;
}

void hr_human_count(hr_human_search *search)
{
    search->on_matches = NULL;
    search->choose = NULL;
    search->rewriter.write = NULL;
    search->rewriter.mask = NULL;
    search->text.in_characters = search->refiner.words || moves_offsets(search);
}

void hr_human_find(hr_human_search *search, hayrake_on_matches on_matches, void *context)
{
    hr_human_count(search);
    search->on_matches = on_matches;
    search->context = context;
    search->text.in_characters |= search->char_offsets;
    bool as_they_are = on_matches && !search->char_offsets && !moves_offsets(search);
    search->stream->selector.on_matches = as_they_are ? on_matches : take_matches;
    search->stream->selector.context = as_they_are ? context : search;
}

void hr_human_replace(hr_human_search *search, hayrake_on_replace choose, hayrake_on_bytes write,
                      void *context)
{
    hr_human_find(search, NULL, context);
    search->choose = choose;
    search->rewriter.write = write;
    search->rewriter.context = context;
}

void hr_human_mask(hr_human_search *search, const char *mask, size_t mask_length,
                   hayrake_on_bytes write, void *context)
{
    hr_human_replace(search, NULL, write, context);
    search->rewriter.mask = mask;
    search->rewriter.mask_length = mask_length;
    search->text.in_characters = true;
}

/* ---- The way in ---- */

/* Folding seldom produces a false occurrence, so most pieces need little of the refiner or none. */
static hr_refiner *prepare_refiner(hr_human_search *search)
{
    hr_refiner *refiner = &search->refiner;
    bool doubts =
        refiner->words || refiner->allows ||
        (moves_offsets(search) && (search->folding.regular_from > search->stream->next ||
                                   search->text.end - search->settled > HR_MOST_DROPPED_BYTES));
    refiner->trusted = doubts ? 0 : search->folding.folded;
    return doubts || refiner->marks ? refiner : NULL;
}

static hayrake_status scan(hr_human_search *search, const uint8_t *folded, size_t length)
{
    hr_stream *stream = search->stream;
    stream->selector.refiner = prepare_refiner(search);
    hayrake_status status = hr_stream_feed(stream, folded, length, search->text.final);
    if (status != HAYRAKE_OK || search->text.final)
        return status;
    uint64_t settled = hr_stream_settled(stream);
    search->settled =
        moves_offsets(search) ? hr_fold_stream_settle(&search->folding, settled) : settled;
    return HAYRAKE_OK;
}

/* Folded text may need several pieces. Each sees the original only as far as it has been folded,
 * since accents beyond that may still belong to its last character. */
static hayrake_status fold_and_scan(hr_human_search *search)
{
    hr_original *text = &search->text;
    hr_fold_stream *folding = &search->folding;
    uint64_t end = text->end;
    bool final = text->final;
    hayrake_status status;
    do {
        uint64_t folded = folding->folded;
        if (folding->original < end)
            hr_fold_piece(folding, hr_original_at(text, folding->original), end - folding->original,
                          search->folded.at, search->folded.count);
        text->end = folding->original;
        text->final = final && text->end == end;
        status = scan(search, search->folded.at, folding->folded - folded);
    } while (status == HAYRAKE_OK && text->end < end);
    return status;
}

static hayrake_status search_new_text(hr_human_search *search)
{
    if (moves_offsets(search))
        return fold_and_scan(search);
    size_t length = search->text.end - search->stream->length;
    const uint8_t *bytes = length ? hr_original_at(&search->text, search->stream->length) : NULL;
    if (search->matcher->folder.folding == HR_FOLD_NOTHING)
        return scan(search, bytes, length);
    search->matcher->kernels->lower_ascii(search->folded.at, bytes, length);
    return scan(search, search->folded.at, length);
}

/* The first byte that is still needed: a settled offset may lie within a character, and whole words
 * look at the one before. */
static uint64_t first_needed(const hr_human_search *search)
{
    return search->settled - HR_MIN(search->settled, HR_UTF8_MAX);
}

/* Deals with the settled text before it goes. */
static hayrake_status pass_settled(hr_human_search *search)
{
    const hr_original *text = &search->text;
    if (search->char_offsets && !text->final && (search->on_matches || search->choose))
        hr_counter_advance(&search->counter, text, search->settled);
    uint64_t settled = text->final ? text->end : search->settled;
    bool goes_on = !search->rewriter.write || hr_copy_until(&search->rewriter, text, settled);
    return goes_on ? HAYRAKE_OK : HAYRAKE_STOPPED;
}

static size_t next_piece_size(const hr_human_search *search, size_t done)
{
    if (search->matcher->folder.folding == HR_FOLD_NOTHING &&
        hr_chunk_suffices(&search->text, done, first_needed(search)))
        return HR_MAX(search->piece_size, (size_t)PIECE_IN_PLACE);
    /* With the start of a character that the last piece left, this one must still fit. */
    return search->piece_size - HR_UTF8_MAX;
}

hayrake_status hr_human_feed(hr_human_search *search, const uint8_t *chunk, size_t length,
                             bool last)
{
    size_t done = 0;
    do {
        size_t size = HR_MIN(length - done, next_piece_size(search, done));
        hr_original_extend(&search->text, size ? chunk + done : NULL, size, done,
                           first_needed(search), last && done + size == length);
        done += size;
        bool fetches = done < length && search->matcher->folder.folding != HR_FOLD_NOTHING;
        search->stream->blocks.upcoming =
            fetches ? (uintptr_t)(chunk + done) - (uintptr_t)search->stream->length : 0;
        hayrake_status status = search_new_text(search);
        if (status == HAYRAKE_OK)
            status = pass_settled(search);
        if (status != HAYRAKE_OK)
            return status;
    } while (done < length);
    if (!last)
        hr_original_retain(&search->text, first_needed(search));
    return hr_rewriter_flush(&search->rewriter) ? HAYRAKE_OK : HAYRAKE_STOPPED;
}
