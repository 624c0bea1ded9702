#include "search/skim.h"

#include "search/reader.h"
#include "search/select.h"
#include "search/stream.h"

/* A start is taken for open after so many steps, which keeps the time linear. */
enum { MOST_STEPS = 32 };

_Static_assert(HR_CARRY_ROOM % 8 == 0, "the windows of long keys end where the carry begins");

bool hr_can_skim(const hr_workspace *work)
{
    for (size_t i = 0; i < work->layer_count; i++) {
        const hayrake_matcher *layer = work->layers[i].tables;
        if (layer->automaton.shape.longest >= HR_LONG_KEY && layer->long_keys.count == 0)
            return false;
    }
    return work->scans_short && hr_judges_nothing(work) && !work->job.write;
}

/* Of the starts that lie `least` to `most` bytes before `end`, how far the first open one does, or
 * 0. It may be wrong that one is open. */
__attribute__((noinline)) static size_t
first_open_among(const hr_automaton *automaton, const uint8_t *end, size_t least, size_t most)
{
    for (size_t back = most; back >= least; back--) {
        size_t steps = HR_MIN(back, (size_t)MOST_STEPS);
        hr_state state = hr_descend(automaton, HR_ROOT, end - back, steps);
        if (state != HR_ROOT && !hr_state_is_leaf(automaton, state))
            return back;
    }
    return 0;
}

/* The same among the starts that a carry is too short for. */
HR_INLINE size_t first_long_open(const hayrake_matcher *layer, const uint8_t *end, size_t length)
{
    const hr_numbers bloom = layer->long_keys;
    size_t most = bloom.count ? HR_MIN(length, (size_t)layer->automaton.shape.longest - 1) : 0;
    /* Each window serves the keys begun up to seven bytes before it. */
    for (size_t back = most - most % 8; back >= HR_CARRY_ROOM; back -= 8) {
        if (HR_UNLIKELY(hr_may_lie_in_long_key(&bloom, end - back))) {
            size_t open = first_open_among(&layer->automaton, end, back, HR_MIN(back + 7, most));
            if (open > 0)
                return open;
        }
    }
    return 0;
}

/* How many of the last bytes may hold an open start. */
HR_INLINE size_t bytes_to_keep(const hayrake_matcher *matcher, const uint8_t *text, size_t length)
{
    size_t kept = HR_MIN(length, (size_t)hr_longest_key(matcher) - 1);
    if (kept < HR_CARRY_ROOM)
        return kept;
    kept = first_long_open(matcher, text + length, length);
    size_t in_base = matcher->base ? first_long_open(matcher->base, text + length, length) : 0;
    return HR_MAX(HR_MAX(kept, in_base), HR_CARRY_ROOM - 1);
}

HR_INLINE void take_carry(const hr_skim *skim, hr_carry *carry)
{
    memcpy(carry->room, skim->text + skim->length - HR_CARRY_ROOM, HR_CARRY_ROOM);
    carry->size = (uint8_t)skim->kept;
    carry->is_quiet = skim->glance != HR_HITS_UNKNOWN &&
                      !(skim->hits[HR_BASE_LAYER].may_grow | skim->hits[HR_ADDED_LAYER].may_grow);
}

bool hr_skim_chunk(hr_skim *skim, const hr_workspace *work, hr_carry *carry, const uint8_t *chunk,
                   size_t length, bool last)
{
    const hayrake_matcher *matcher = work->matcher;
    uint8_t *copy = skim->buffer + 64;
    memcpy(copy - HR_CARRY_ROOM, carry->room, HR_CARRY_ROOM);
    bool is_ascii = matcher->kernels->copy_padded(copy, length ? chunk : carry->room, length,
                                                  matcher->folder.folding == HR_FOLD_BYTES);
    if (work->job.char_offsets && !is_ascii)
        return false;
    hr_short_text text = {copy - carry->size, carry->size + (uint32_t)length,
                          carry->is_quiet ? carry->size : 0};
    skim->text = copy - carry->size;
    skim->length = text.length;
    skim->kept = last ? 0 : bytes_to_keep(matcher, text.bytes, text.length);
    skim->glance =
        hr_finder_pays(work, length) ? HR_HITS_UNKNOWN : hr_scan_layers(matcher, text, skim->hits);
    if (skim->glance != HR_NO_HITS || skim->kept >= HR_CARRY_ROOM)
        return false;
    take_carry(skim, carry);
    return true;
}

bool hr_make_carry(hr_carry *carry, const hr_workspace *work, const uint8_t *text, size_t length)
{
    if (length >= HR_CARRY_ROOM)
        return false;
    const hayrake_matcher *matcher = work->matcher;
    uint8_t copy[2 * HR_CARRY_ROOM + HR_OVERREAD];
    memset(copy, 0, HR_CARRY_ROOM);
    bool is_ascii = matcher->kernels->copy_padded(copy + HR_CARRY_ROOM, text, length,
                                                  matcher->folder.folding == HR_FOLD_BYTES);
    *carry = (hr_carry){.size = (uint8_t)length};
    memcpy(carry->room, copy + length, HR_CARRY_ROOM);
    return is_ascii || !work->job.char_offsets;
}

/* Keeps fewer bytes if a hit starts within the carry, and the starts up to it turn out closed. */
static void keep_fewer(hr_skim *skim, const hr_workspace *work, const hr_hits *hits)
{
    size_t nearest = SIZE_MAX;
    for (size_t i = 0; i < work->layer_count; i++)
        if (hits[i].count > 0)
            nearest = HR_MIN(nearest, skim->length - hits[i].starts[hits[i].count - 1]);
    if (nearest > skim->kept || skim->kept >= HR_CARRY_ROOM)
        return;
    size_t kept = nearest - 1;
    for (size_t i = 0; i < work->layer_count; i++) {
        size_t open = first_open_among(hr_automaton_of(&work->layers[i]), skim->text + skim->length,
                                       kept + 1, skim->kept);
        kept = HR_MAX(kept, open);
    }
    skim->kept = kept;
}

/* Selects among the starts before the kept bytes. Returns whether a later one may have a hit. */
static bool select_closed(hr_skim *skim, hr_position *at, hayrake_status *status)
{
    uint64_t offset = at->stream.next;
    hr_hits hits[HR_MOST_LAYERS];
    if (skim->glance != HR_HITS_UNKNOWN) {
        hr_list_short_hits(skim->hits, hits);
    } else if (!hr_ask_finders(at->work, skim->text, skim->length, hits)) {
        hr_reset_finders(at->work);
        *status = hr_select_until(at, &(hr_window){skim->text, skim->length, offset},
                                  offset + skim->length - skim->kept);
        return skim->kept > 0;
    }
    hr_note_hits(at->work, skim->length, hits[HR_BASE_LAYER].count);
    keep_fewer(skim, at->work, hits);
    size_t closed = skim->length - skim->kept;
    bool hits_remain = false;
    for (size_t i = 0; i < HR_MOST_LAYERS; i++)
        for (; hits[i].count > 0 && hits[i].starts[hits[i].count - 1] >= closed; hits[i].count--)
            hits_remain = true;
    *status = hr_select(at, hits[HR_BASE_LAYER], hits[HR_ADDED_LAYER], offset);
    return hits_remain;
}

hayrake_status hr_select_skimmed(hr_skim *skim, hr_position *at, hr_carry *carry, uint64_t offset)
{
    hayrake_status status;
    hr_position_reset(at, offset);
    bool hits_remain = select_closed(skim, at, &status);
    bool is_done = !hits_remain && skim->kept < HR_CARRY_ROOM;
    if (status == HAYRAKE_OK && is_done)
        status = hr_select_pending(at);
    uint64_t end = offset + skim->length;
    uint64_t next = HR_MAX(end - skim->kept, at->selection.resume);
    size_t left = (size_t)(end - next);
    skim->kept = is_done ? left : SIZE_MAX;
    if (is_done && left > 0)
        take_carry(skim, carry);
    else
        carry->size = 0;
    if (status != HAYRAKE_OK || is_done)
        return status;
    at->stream.length = at->stream.next = next;
    hr_reset_finders(at->work);
    return hr_read(at, skim->text + skim->length - left, left, false);
}

static size_t open_in_layer(const hr_automaton *automaton, const hr_carry *carry)
{
    hr_state state = HR_ROOT;
    for (size_t i = 0; i < carry->size; i++)
        state = hr_step(automaton, state, hr_carry_bytes(carry)[i]);
    while (state != HR_ROOT && hr_state_is_leaf(automaton, state))
        state = hr_failure(automaton, state);
    return hr_depth(automaton, state);
}

size_t hr_open_in_carry(const hayrake_matcher *matcher, const hr_carry *carry)
{
    size_t open = open_in_layer(&matcher->automaton, carry);
    return matcher->base ? HR_MAX(open, open_in_layer(&matcher->base->automaton, carry)) : open;
}
