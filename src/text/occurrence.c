#include "text/occurrence.h"

uint64_t hr_longest_span(const hr_folder *folder, uint32_t key_length)
{
    if (folder->folding != HR_FOLD_CHARACTERS)
        return key_length;
    if (folder->flags & HAYRAKE_IGNORE_ACCENTS)
        return hr_span_limit(key_length);
    uint64_t characters = key_length * (folder->ignores ? (uint64_t)folder->max_ignored + 1 : 1);
    return HR_MIN(HR_UTF8_MAX * characters, hr_span_limit(key_length));
}

bool hr_has_own_case(const hr_view *view, const hr_key *key, hr_span span)
{
    size_t length = hr_string_length(key->given, key->index);
    return !hr_folds_ascii_case(view->folder) ||
           (span.end - span.start == length &&
            memcmp(hr_original_at(view->text, span.start), hr_string(key->given, key->index),
                   length) == 0);
}

void hr_drop_inside_words(const hr_view *view, const hr_terminal *terminals, hr_hits *hits,
                          uint64_t offset)
{
    hr_place at = hr_first_place(view);
    hr_move_to(view, &at, offset);
    const hr_fold_stream *folding = view->folding;
    if (folding && (at.stretch->indivisible || at.stretch->kept ||
                    at.stretch + 1 < folding->map.stretches.at + folding->map.count))
        return;
    const uint8_t *text = hr_original_at(view->text, at.original);
    size_t last = (size_t)(view->text->end - at.original - 1);
    size_t kept = at.original + hits->starts[0] == 0;
    for (size_t i = kept; i < hits->count; i++) {
        uint32_t start = hits->starts[i];
        uint32_t terminal = hits->terminals[i];
        const hr_terminal *key = &terminals[terminal];
        size_t end = (size_t)start + key->length;
        const uint8_t *first = text + start;
        bool fails = hr_ascii_edge_fails(first[-1], first[0]);
        fails |= (key->prefix == 0) & (end <= last) &
                 hr_ascii_edge_fails(text[HR_MIN(end, last)], text[end - 1]);
        hits->starts[kept] = start;
        hits->terminals[kept] = terminal;
        kept += !fails;
    }
    hits->count = kept;
}

size_t hr_fold_short(const hr_folder *folder, const hr_kernels *kernels, const uint8_t *text,
                     size_t length, uint8_t *out, size_t room, bool *in_place)
{
    *in_place = true;
    bool is_simple = (folder->flags & HAYRAKE_IGNORE_CASE) && !folder->ignores &&
                     folder->rules.count == 0 && length <= room;
    return is_simple && !kernels->lower_ascii(out, text, length) ? length : SIZE_MAX;
}
