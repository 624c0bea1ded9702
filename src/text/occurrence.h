/* Judges an occurrence of a key in the folded text: where it lies in the original, and whether it
 * passes the tests that depend on the text around it. */
#ifndef HR_OCCURRENCE_H
#define HR_OCCURRENCE_H

#include "text/edges.h"
#include "text/fold_stream.h"

enum {
    /* What ignored characters may add to a match: freedom against a stream's memory. */
    HR_MOST_DROPPED_BYTES = 1 << 20,
    /* No verdict waits for more characters of the folded text than these. */
    HR_LOOKAHEAD_CHARACTERS = 3,
    /* What the tests may need of the original before and after a span, together. */
    HR_MOST_CONTEXT = 32
};

/* A text and its folded form. */
typedef struct {
    const hr_folder *folder;
    const hr_original *text;
    const hr_fold_stream *folding; /* NULL if no offset moves */
} hr_view;

/* A start in both texts. */
typedef struct {
    uint64_t folded, original;
    const hr_stretch *stretch;
} hr_place;

typedef struct {
    uint32_t length; /* folded */
    uint32_t rules;  /* HAYRAKE_RULE_CASE and _WORD count here; whole words is both edges */
    bool is_allowed; /* it is an allowed phrase, for which HAYRAKE_RULE_WORD means less */
    /* What it was folded from. */
    uint32_t index;
    const hr_strings *given;
} hr_key;

typedef struct {
    uint64_t start, end;
} hr_span;

/* The most bytes of the original text that a key of this length can span. */
uint64_t hr_longest_span(const hr_folder *folder, uint32_t key_length);

/* The most bytes that one byte of the original folds to. */
HR_INLINE size_t hr_most_growth(const hr_folder *folder)
{
    return folder->replacements.count ? HR_MAX_FOLDED_CHARACTER : 11;
}

/* The first byte that the tests of a start at `offset` look at. */
HR_INLINE uint64_t hr_first_context_byte(const hr_view *view, uint64_t offset)
{
    (void)view;
    return offset - HR_MIN(offset, HR_UTF8_MAX);
}

/* Every occurrence that starts at or after `first` and ends before the returned offset passes if it
 * has no rules, and hr_unfold_matches gives its span. `first_original` is no later than `first`. */
HR_INLINE uint64_t hr_trusted_until(const hr_view *view, uint64_t first, uint64_t first_original)
{
    const hr_fold_stream *folding = view->folding;
    if (!folding)
        return UINT64_MAX;
    if (folding->regular_from > first || view->text->end - first_original > HR_MOST_DROPPED_BYTES)
        return 0;
    bool may_grow = (view->folder->flags & HAYRAKE_NORMALIZE) && !view->text->final;
    return may_grow ? folding->folded : UINT64_MAX;
}

HR_INLINE hr_place hr_first_place(const hr_view *view)
{
    return (hr_place){.stretch = view->folding ? hr_first_stretch(&view->folding->map) : NULL};
}

/* Moves forwards. Returns whether an occurrence can start there. */
HR_INLINE bool hr_move_to(const hr_view *view, hr_place *at, uint64_t start)
{
    const hr_fold_stream *folding = view->folding;
    at->folded = at->original = start;
    if (!folding)
        return true;
    at->stretch = hr_find_stretch(&folding->map, at->stretch, start);
    at->original = hr_original_start(at->stretch, start, folding->original);
    return hr_is_edge(at->stretch, start);
}

/* False only if every key that starts here fails HAYRAKE_RULE_WORD_START. */
HR_INLINE bool hr_may_start_word(const hr_view *view, const hr_place *at)
{
    return hr_word_starts(view->text, at->original);
}

HR_INLINE uint64_t hr_span_limit(uint32_t key_length)
{
    return (uint64_t)HR_UTF8_MAX * key_length + HR_MOST_DROPPED_BYTES;
}

bool hr_has_own_case(const hr_view *view, const hr_key *key, hr_span span);

/* Sets `*span` unless it fails. */
HR_INLINE hr_verdict hr_judge(const hr_view *view, const hr_place *at, const hr_key *key,
                              hr_span *span)
{
    const hr_original *text = view->text;
    const hr_fold_stream *folding = view->folding;
    uint64_t folded_end = at->folded + key->length;
    hr_verdict verdict = HR_PASSES;
    *span = (hr_span){at->original, folded_end};
    if (folding) {
        const hr_stretch *stretch = hr_last_stretch(&folding->map, at->stretch, folded_end);
        span->end = hr_original_end(stretch, folded_end, folding->original);
        if (!hr_is_edge(stretch, folded_end) ||
            span->end - span->start > hr_span_limit(key->length))
            return HR_FAILS;
        if (view->folder->flags & HAYRAKE_NORMALIZE)
            verdict = hr_ends_before_no_mark(view->folder, text, span->end);
    }
    if (key->rules == 0 || verdict == HR_FAILS)
        return verdict;
    if (key->is_allowed) /* even one that is not folded lies on whole characters */
        return hr_character_start(text, span->start) == span->start &&
                       hr_character_start(text, span->end) == span->end
                   ? verdict
                   : HR_FAILS;
    if (((key->rules & HAYRAKE_RULE_WORD_START) && !hr_word_starts(text, span->start)) ||
        ((key->rules & HAYRAKE_RULE_CASE) && !hr_has_own_case(view, key, *span)))
        return HR_FAILS;
    if ((key->rules & HAYRAKE_RULE_WORD_END) && verdict == HR_PASSES)
        return hr_word_ends(text, span->end);
    return verdict;
}

/* For whole words: drops many of the hits that have no candidate, with no branch on them, so that
 * the tests above seldom fail. The hits count from `offset`, and there is at least one. */
void hr_drop_inside_words(const hr_view *view, const hr_terminal *terminals, hr_hits *hits,
                          uint64_t offset);

/* Folds a whole text with no map. Returns the folded length, or SIZE_MAX if that may be more than
 * `room`. With `*in_place`, its occurrences can be judged in a view with no fold stream. */
size_t hr_fold_short(const hr_folder *folder, const hr_kernels *kernels, const uint8_t *text,
                     size_t length, uint8_t *out, size_t room, bool *in_place);

#endif
