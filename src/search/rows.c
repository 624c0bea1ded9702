#include "search/rows.h"

/* Whether a hit of the cursor's row has no candidate as a whole word, as far as ASCII shows. */
HR_INLINE bool is_inside_word(const hr_view *view, const hr_row_cursor *rows, hr_place *place,
                              uint64_t start, const hr_terminal *key)
{
    const hr_fold_stream *folding = view->folding;
    hr_move_to(view, place, start);
    hr_span span = {place->original, start + HR_MAX(key->length, 1)};
    if (folding)
        span.end = hr_original_end(hr_last_stretch(&folding->map, place->stretch, span.end),
                                   span.end, folding->original);
    span.end = HR_MIN(span.end, rows->end); /* it is no more than a guess within a character */
    return hr_is_inside_word(view->folder, hr_rows_text(rows), (hr_span){rows->start, rows->end},
                             span, key->prefix == 0);
}

HR_INLINE void clip(const hr_position *at, const hr_terminal *terminals, hr_hits *hits,
                    uint64_t offset, bool whole_words)
{
    const hr_view view = at->view;
    const hr_hits own = *hits;
    hr_row_cursor rows = *at->rows;
    hr_place place = hr_first_place(&view);
    size_t kept = 0;
    for (size_t next = 0; next < own.count;) {
        hr_move_to(&view, &place, offset + own.starts[next]);
        hr_move_to_row(&rows, place.original);
        uint64_t end =
            view.folding ? hr_folded_before(&view.folding->map, place.stretch, rows.end) : rows.end;
        for (uint64_t room = end - offset; next < own.count && own.starts[next] < room; next++) {
            uint32_t start = own.starts[next];
            uint32_t terminal = own.terminals[next];
            while (HR_UNLIKELY(terminals[terminal].length > room - start))
                terminal = terminals[terminal].prefix;
            own.starts[kept] = start;
            own.terminals[kept] = terminal;
            kept += (terminal != 0) &
                    !(whole_words &&
                      is_inside_word(&view, &rows, &place, offset + start, &terminals[terminal]));
        }
    }
    hits->count = kept;
}

void hr_clip_hits(const hr_position *at, const hr_layer *layer, hr_hits *hits, uint64_t offset)
{
    /* Each call compiles to a loop of its own. */
    if (at->work->word_rules && !at->work->has_allowed)
        clip(at, layer->terminals, hits, offset, true);
    else
        clip(at, layer->terminals, hits, offset, false);
}
