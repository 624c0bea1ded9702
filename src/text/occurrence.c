#include "text/occurrence.h"

#include "text/spelling.h"

/* How far the ignored characters that an allowed phrase ends with are looked for. */
enum { MOST_TRAILING_BYTES = 1024 };

uint64_t hr_longest_span(const hr_folder *folder, uint32_t key_length)
{
    if (folder->folding != HR_FOLD_CHARACTERS)
        return key_length;
    uint64_t beyond = MOST_TRAILING_BYTES + (HR_MOST_MARKS + 1) * HR_UTF8_MAX;
    if (folder->minds_marks || hr_collapses(folder))
        return hr_span_limit(key_length) + beyond;
    uint64_t characters = key_length * (folder->ignores ? (uint64_t)folder->max_ignored + 1 : 1);
    return HR_MIN(HR_UTF8_MAX * characters, hr_span_limit(key_length)) + beyond;
}

static hr_spelling spelling_of(const hr_view *view, const hr_key *key, uint64_t limit)
{
    uint32_t rules = key->is_allowed ? 0 : key->rules;
    return (hr_spelling){.folder = view->folder,
                         .text = view->text,
                         .pattern = hr_string(key->given, key->index),
                         .pattern_length = hr_string_length(key->given, key->index),
                         .limit = limit,
                         .word_start = rules & HAYRAKE_RULE_WORD_START,
                         .word_end = rules & HAYRAKE_RULE_WORD_END};
}

hr_verdict hr_judge_repeats(const hr_view *view, const hr_place *at, const hr_key *key,
                            hr_span *span)
{
    hr_spelling spelling = spelling_of(view, key, at->original + hr_span_limit(key->length));
    uint32_t last_bytes =
        at->stretch->indivisible ? at->stretch[1].folded - (uint32_t)at->folded : 0;
    hr_verdict verdict = hr_find_span(&spelling, last_bytes, &span->start, &span->end);
    return verdict == HR_PASSES ? hr_judge_spelling(view, key, *span) : verdict;
}

static bool is_between_characters(const hr_original *text, uint64_t offset)
{
    return hr_character_start(text, offset) == offset;
}

hr_verdict hr_judge_spelling(const hr_view *view, const hr_key *key, hr_span span)
{
    const hr_folder *folder = view->folder;
    /* With whole words, even a phrase that is not folded lies on whole characters. */
    if (key->is_allowed && key->rules &&
        !(is_between_characters(view->text, span.start) &&
          is_between_characters(view->text, span.end)))
        return HR_FAILS;
    if (key->is_allowed ? !folder->checks_allowed
                        : !(key->rules & HAYRAKE_RULE_CASE) || !hr_folds_ascii_case(folder))
        return HR_PASSES;
    hr_spelling spelling = spelling_of(view, key, span.end + MOST_TRAILING_BYTES);
    if (span.end - span.start == spelling.pattern_length &&
        memcmp(hr_original_at(view->text, span.start), spelling.pattern, spelling.pattern_length) ==
            0)
        return HR_PASSES;
    return (key->is_allowed ? hr_spells_ignored : hr_spells_case)(&spelling, span.start);
}

void hr_drop_inside_words(const hr_view *view, const hr_terminal *terminals, hr_hits *hits,
                          uint64_t offset)
{
    hr_place at = hr_first_place(view);
    hr_move_to(view, &at, offset);
    const hr_folder *folder = view->folder;
    const hr_fold_stream *folding = view->folding;
    if (folding &&
        (at.stretch->indivisible || at.stretch->kept || at.stretch->surplus ||
         at.stretch + 1 < folding->map.stretches.at + folding->map.count || hr_collapses(folder)))
        return;
    const uint8_t *text = view->text->bytes;
    hr_span known = {0, view->text->end - view->text->start};
    uint64_t first = at.original - view->text->start;
    size_t kept = 0;
    for (size_t i = 0; i < hits->count; i++) {
        uint32_t start = hits->starts[i];
        uint32_t terminal = hits->terminals[i];
        const hr_terminal *key = &terminals[terminal];
        hr_span span = {first + start, first + start + key->length};
        bool fails = hr_is_inside_word(folder, text, known, span, key->prefix == 0);
        hits->starts[kept] = start;
        hits->terminals[kept] = terminal;
        kept += !fails;
    }
    hits->count = kept;
}
