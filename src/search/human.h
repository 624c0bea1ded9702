/* What surrounds the stream when a search is about more than bytes. On the way in it folds the text
 * a piece at a time. On the way out it takes matches back to the original, as bytes or characters,
 * and reports them or rewrites the text. */
#ifndef HR_HUMAN_H
#define HR_HUMAN_H

#include "search/stream.h"
#include "text/characters.h"
#include "text/rewriter.h"

typedef struct {
    const hayrake_matcher *matcher;
    hr_stream *stream;
    size_t piece_size;
    bool char_offsets;

    hr_original text;
    uint64_t settled; /* in the original */
    hr_bytes folded;  /* the current piece */
    hr_fold_stream folding;
    hr_refiner refiner;
    hr_character_counter counter;

    /* The job: matches go to `on_matches` if there is one, and otherwise to the rewriter. */
    hayrake_on_matches on_matches;
    hayrake_on_replace choose;
    void *context;
    hr_rewriter rewriter;
} hr_human_search;

/* Whether even a search for byte offsets needs one. */
HR_INLINE bool hr_has_text_options(const hayrake_matcher *matcher)
{
    return matcher->folder.flags != 0 || matcher->folder.folding != HR_FOLD_NOTHING ||
           hr_has_allowed(matcher);
}

/* `flags` are the scanner's. `stream` must take chunks; with `whole_texts` the search need not.
 * Returns NULL when memory runs out. */
hr_human_search *hr_human_new(const hayrake_matcher *matcher, hr_stream *stream, uint32_t flags,
                              bool whole_texts);
void hr_human_free(hr_human_search *search);

/* Leaves the matches to the stream's selector, with folded offsets. */
void hr_human_count(hr_human_search *search);

/* Each takes over the matches of the stream's selector, whose mode the caller sets. */
void hr_human_find(hr_human_search *search, hayrake_on_matches on_matches, void *context);
void hr_human_mask(hr_human_search *search, const char *mask, size_t mask_length,
                   hayrake_on_bytes write, void *context);
void hr_human_replace(hr_human_search *search, hayrake_on_replace choose, hayrake_on_bytes write,
                      void *context);

/* These stand in for hr_stream_reset and hr_stream_feed. */
void hr_human_reset(hr_human_search *search);
hayrake_status hr_human_feed(hr_human_search *search, const uint8_t *chunk, size_t length,
                             bool last);

#endif
