/* Judges an occurrence of a key in the folded text: where it lies in the original, and whether it
 * passes the tests that depend on the text around it. This is the only place that does.
 *
 * Usually the offset map gives the span, and the tests look at a character or two outside it. Where
 * the folded text hides what matters (repeats, blanks at an edge, case, the ignored characters of
 * an allowed phrase), spelling.h reads the occurrence again.
 *
 * The invariant: a verdict other than HR_UNDECIDED stands whatever text follows. So a stream that
 * waits for one gives the result of the whole text. */
#ifndef HR_OCCURRENCE_H
#define HR_OCCURRENCE_H

#include "automaton/automaton.h"
#include "text/edges.h"
#include "text/fold_stream.h"

enum {
    /* No verdict waits for more characters of the folded text than these. */
    HR_LOOKAHEAD_CHARACTERS = 3,
    /* What the tests of words may need of the original before and after a span, together. */
    HR_MOST_CONTEXT = HR_MAX_CONTEXT + HR_LOOKAHEAD_CHARACTERS * HR_UTF8_MAX
};

/* A text and its folded form. The first may go further than has been folded. */
typedef struct {
    const hr_folder *folder;
    const hr_original *text;
    const hr_fold_stream *folding; /* NULL if no offset moves */
} hr_view;

/* A start in both texts. With repeats, it is the earliest that a match there can have. */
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

HR_INLINE uint64_t hr_span_limit(uint32_t key_length)
{
    return (uint64_t)HR_UTF8_MAX * key_length + HR_MOST_DROPPED_BYTES;
}

/* The most bytes of the original text, from its start on, that the verdict on a key of this length
 * can depend on. */
uint64_t hr_longest_span(const hr_folder *folder, uint32_t key_length);

/* The most bytes that one byte of the original folds to. */
HR_INLINE size_t hr_most_growth(const hr_folder *folder)
{
    return 11 * (size_t)HR_MAX(folder->longest_row, 1);
}

HR_INLINE bool hr_collapses(const hr_folder *folder)
{
    return folder->flags & HR_COLLAPSING_FLAGS;
}

/* Every occurrence that starts at or after `first` and ends before the returned offset passes if it
 * has no rules, and hr_unfold_matches gives its span. `first_original` is no later than `first`. */
HR_INLINE uint64_t hr_trusted_until(const hr_view *view, uint64_t first, uint64_t first_original)
{
    const hr_fold_stream *folding = view->folding;
    if (!folding)
        return UINT64_MAX;
    if (folding->regular_from > first || hr_collapses(view->folder) ||
        folding->original - first_original > HR_MOST_DROPPED_BYTES)
        return 0;
    bool is_whole = view->text->final && folding->original == view->text->end;
    return view->folder->minds_marks && !is_whole ? folding->folded : UINT64_MAX;
}

HR_INLINE hr_place hr_first_place(const hr_view *view)
{
    return (hr_place){.stretch = view->folding ? hr_first_stretch(&view->folding->map) : NULL};
}

/* Moves forwards. Returns false if no occurrence can start there. */
HR_INLINE bool hr_move_to(const hr_view *view, hr_place *at, uint64_t start)
{
    const hr_fold_stream *folding = view->folding;
    at->folded = at->original = start;
    if (!folding)
        return true;
    at->stretch = hr_find_stretch(&folding->map, at->stretch, start);
    at->original = hr_original_start(at->stretch, start, folding->original);
    /* In `ﬁi`, an `i` can start at the repeat of the one that is kept. */
    return hr_is_edge(at->stretch, start) || hr_collapses(view->folder);
}

/* Whether the byte at `original`, of this stretch, may stand for several in a row. */
HR_INLINE bool hr_may_hide_repeats(const hr_view *view, const hr_stretch *stretch,
                                   uint64_t original)
{
    if (!view->folding || !hr_collapses(view->folder))
        return false;
    if ((view->folder->flags & HAYRAKE_IGNORE_REPEATS) || stretch->indivisible)
        return true;
    uint8_t byte = *hr_original_at(view->text, original);
    return byte < 0x80 && view->folder->ascii[byte] == ' ';
}

/* False only if every key that starts here fails HAYRAKE_RULE_WORD_START. */
HR_INLINE bool hr_may_start_word(const hr_view *view, const hr_place *at)
{
    return hr_word_starts(view->folder, view->text, at->original) ||
           hr_may_hide_repeats(view, at->stretch, at->original);
}

/* The two rare parts of hr_judge. */
hr_verdict hr_judge_repeats(const hr_view *view, const hr_place *at, const hr_key *key,
                            hr_span *span);
hr_verdict hr_judge_spelling(const hr_view *view, const hr_key *key, hr_span span);

HR_INLINE hr_verdict hr_judge_words(const hr_view *view, const hr_key *key, hr_span span,
                                    hr_verdict so_far)
{
    if (key->is_allowed || so_far == HR_FAILS)
        return so_far;
    if ((key->rules & HAYRAKE_RULE_WORD_START) &&
        !hr_word_starts(view->folder, view->text, span.start))
        return HR_FAILS;
    return (key->rules & HAYRAKE_RULE_WORD_END) && so_far == HR_PASSES
               ? hr_word_ends(view->folder, view->text, span.end)
               : so_far;
}

/* Sets `*span` if it passes. If it is undecided, the span is no more than a guess. */
HR_INLINE hr_verdict hr_judge(const hr_view *view, const hr_place *at, const hr_key *key,
                              hr_span *span)
{
    const hr_fold_stream *folding = view->folding;
    uint64_t folded_end = at->folded + key->length;
    hr_verdict verdict = HR_PASSES;
    *span = (hr_span){at->original, folded_end};
    if (folding) {
        const hr_stretch *last = hr_last_stretch(&folding->map, at->stretch, folded_end);
        span->end = hr_original_end(last, folded_end, folding->original);
        /* An accent in the surplus may stand on a blank. */
        if (HR_UNLIKELY((hr_collapses(view->folder) && last->surplus) ||
                        hr_may_hide_repeats(view, at->stretch, span->start) ||
                        hr_may_hide_repeats(view, last, span->end - 1)))
            return hr_judge_repeats(view, at, key, span);
        if (!hr_is_edge(last, folded_end))
            return HR_FAILS;
        verdict = hr_complete_end(view->folder, view->text, &span->end,
                                  at->original + hr_span_limit(key->length));
    }
    verdict = hr_judge_words(view, key, *span, verdict);
    if (verdict == HR_PASSES && HR_UNLIKELY(key->is_allowed || (key->rules & HAYRAKE_RULE_CASE)))
        return hr_judge_spelling(view, key, *span);
    return verdict;
}

/* For whole words: whether the ASCII around a span, as far as it is `known`, shows that no key
 * there can pass. Its end counts only if the key `is_alone` on its chain. There is no branch. */
HR_INLINE bool hr_is_inside_word(const hr_folder *folder, const uint8_t *text, hr_span known,
                                 hr_span span, bool is_alone)
{
    const uint8_t *first = text + span.start;
    bool has_before = span.start > known.start;
    uint64_t last = known.end - 1;
    bool start_fails = hr_ascii_edge_fails(folder, *first, *(first - has_before), *first);
    bool end_fails = hr_ascii_edge_fails(folder, text[span.end - 1], text[HR_MIN(span.end, last)],
                                         text[HR_MIN(span.end + 1, last)]);
    return (has_before & start_fails) | (is_alone & (span.end < last) & end_fails);
}

/* Drops those hits, so that the tests above seldom fail. The hits count from `offset`, and there is
 * at least one. */
void hr_drop_inside_words(const hr_view *view, const hr_terminal *terminals, hr_hits *hits,
                          uint64_t offset);

#endif
