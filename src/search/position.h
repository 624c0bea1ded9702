/* Where a search stands in one text: all that it must remember from one chunk to the next.
 * Offsets are those of the folded text unless they say otherwise. */
#ifndef HR_POSITION_H
#define HR_POSITION_H

#include "search/workspace.h"
#include "text/characters.h"
#include "text/occurrence.h"

/* What has been selected so far. */
typedef struct {
    uint64_t resume;          /* no later match starts before this ... */
    uint64_t original_resume; /* ... or, since repeats let matches share a folded letter, this */
    uint64_t allowed_end;     /* the furthest end of an allowed phrase; with repeats, original */
    /* Mode `earliest`: the best match so far if it has a length, in the original; and its end. */
    hayrake_match pending;
    uint64_t pending_end;
    /* Mode `all`: an open start whose matches have been delivered up to this length. */
    uint64_t partial_start;
    uint32_t partial_length;
    /* Counting: no key of the current hit ends badly up to `clean`, and the automaton's state. */
    hr_state clean_state;
    uint64_t clean;
} hr_selection;

typedef struct {
    uint64_t length; /* of the text so far */
    uint64_t next;   /* the first start that is not settled */
    bool stalled;    /* ... because more text must decide on a key that has ended */
    bool key_waits;  /* `earliest`: a key has ended that could not be judged yet */
    /* Each layer's state at the end of the text so far. Its failure path lists the *open* starts:
     * those where more text could make a longer key. */
    hr_state open[HR_MOST_LAYERS];
    /* `earliest` with allowed phrases: the same, less starts that are known to lead to none. */
    hr_state open_allowed;
    size_t held_end;
} hr_stream;

typedef struct hr_row_cursor hr_row_cursor;

typedef struct {
    hr_workspace *work;  /* lent for each chunk */
    hr_row_cursor *rows; /* while the text is several rows of a batch (rows.h) */
    hr_stream stream;
    hr_selection selection;
    hr_bytes held; /* up to stream.held_end; it ends with the folded text from stream.next on */

    /* In the original: */
    uint64_t next_original;   /* stream.next */
    uint64_t settled;         /* no match still to come starts before this */
    uint64_t first_needed;    /* nor does any test look before this */
    uint64_t written, masked; /* the rewriter's marks */
    bool shares_repeats;      /* as the workspace says */
    bool keeps_original;      /* if not, the next two are unused */
    hr_original text;
    hr_character_counter counter;
    hr_fold_stream folding;
    hr_view view;
} hr_position;

/* Readies all that takes no memory. From then on the position must be freed, and may not move. */
void hr_position_init(hr_position *at, hr_workspace *work);
void hr_position_free(hr_position *at, const hayrake_allocator *allocator);

/* These make room for a text in chunks, if no more than `most` bytes of the original are ever held
 * and fed at once; that may be SIZE_MAX. Each is false when memory runs out. */
bool hr_provide_held(hr_position *at, size_t most);
bool hr_provide_for_stream(hr_position *at, size_t most); /* that, and the map */
bool hr_provide_counter(hr_position *at, size_t most);

/* Makes sure that `held` bytes of the original can be kept while `piece` more are added. */
bool hr_reserve_original(hr_position *at, size_t held, size_t piece);

/* The most bytes of the original that a position may have to hold. */
size_t hr_most_held(const hr_workspace *work);

/* The most that so many bytes of the original can fold to. */
HR_INLINE size_t hr_most_folded(const hr_workspace *work, size_t length)
{
    size_t growth = work->moves_offsets ? hr_most_growth(&work->matcher->folder) : 1;
    return length < SIZE_MAX / 4 / HR_MAX_FOLDED ? length * growth : SIZE_MAX;
}

/* How far past a key's end the folded text may go before the key is decided. */
HR_INLINE size_t hr_lookahead(const hr_workspace *work)
{
    bool waits = work->rules | work->word_rules | work->moves_offsets;
    return waits ? hr_most_folded(work, (size_t)HR_LOOKAHEAD_CHARACTERS * HR_UTF8_MAX) : 0;
}

/* Forgets the text, and stands at `offset` in another with nothing held or selected. */
HR_INLINE void hr_position_reset(hr_position *at, uint64_t offset)
{
    const hr_workspace *work = at->work;
    at->stream = (hr_stream){.length = offset, .next = offset};
    at->selection = (hr_selection){0};
    at->next_original = at->settled = at->first_needed = offset;
    at->keeps_original = work->keeps_original;
    if (!work->keeps_original)
        return;
    at->written = at->masked = offset;
    at->shares_repeats = work->shares_repeats;
    hr_original_reset(&at->text, offset);
    at->text.in_characters = work->in_characters;
    hr_counter_reset(&at->counter);
    at->view.folding = work->moves_offsets ? &at->folding : NULL;
    if (work->moves_offsets)
        hr_fold_stream_reset(&at->folding, offset);
}

/* Call it before the finders see another text. */
HR_INLINE void hr_reset_finders(const hr_workspace *work)
{
    for (size_t i = 0; i < work->layer_count; i++)
        hr_finder_reset(work->layers[i].finder);
}

#endif
