#include "search/message.h"

#include "search/output.h"
#include "search/reader.h"
#include "search/select.h"
#include "text/short_fold.h"

/* Takes 1 to HR_LONGEST_MESSAGE bytes. False if they grow too much. */
HR_INLINE bool fold_message(hr_message *message, const hayrake_matcher *matcher,
                            const uint8_t *text, size_t length)
{
    const hr_folder *folder = &matcher->folder;
    message->in_place = true;
    if (folder->folding == HR_FOLD_CHARACTERS)
        length = hr_fold_short(folder, matcher->kernels, text, length, message->folded,
                               HR_MESSAGE_ROOM, &message->in_place);
    else
        matcher->kernels->copy_padded(message->folded, text, length,
                                      folder->folding == HR_FOLD_BYTES);
    message->length = (uint32_t)length;
    return length != SIZE_MAX;
}

HR_INLINE hr_glance scan_folded(hr_message *message, const hayrake_matcher *matcher)
{
    return hr_scan_layers(matcher, (hr_short_text){message->folded, message->length, 0},
                          message->hits);
}

hr_glance hr_scan_message(hr_message *message, const hayrake_matcher *matcher, const uint8_t *text,
                          size_t length)
{
    if (length == 0)
        return HR_NO_HITS;
    bool folded = length <= HR_LONGEST_MESSAGE && hr_scans_short(matcher) &&
                  fold_message(message, matcher, text, length);
    return folded ? scan_folded(message, matcher) : HR_HITS_UNKNOWN;
}

bool hr_ask_finders(const hr_workspace *work, uint8_t *text, size_t length, hr_hits *hits)
{
    memset(text + length, 0, HR_BLOCK_MARGIN);
    hits[HR_BASE_LAYER] = hits[HR_ADDED_LAYER] = (hr_hits){0};
    for (size_t i = 0; i < work->layer_count && length > 0; i++) {
        if (!hr_scan_padded(work->layers[i].finder, text, length))
            return false;
        hits[i] = work->layers[i].finder->hits;
    }
    return true;
}

HR_INLINE bool find_hits(hr_workspace *work, hr_message *message, hr_hits *hits)
{
    if (work->scans_short && !hr_finder_pays(work, message->length) &&
        scan_folded(message, work->matcher) != HR_HITS_UNKNOWN)
        hr_list_short_hits(message->hits, hits);
    else if (!hr_ask_finders(work, message->folded, message->length, hits))
        return false;
    hr_note_hits(work, message->length, hits[HR_BASE_LAYER].count);
    return true;
}

/* Folds the text once more, this time for its map. */
static bool map_offsets(hr_position *at)
{
    const hr_bytes *piece = &at->work->folded;
    if (at->text.end > at->work->piece_size)
        return false;
    return !hr_fold_piece(&at->folding, &at->text, piece->at, piece->count);
}

bool hr_report_hits(hr_position *at, const uint8_t *text, size_t length, bool in_place,
                    const hr_hits *hits, hayrake_status *status)
{
    hr_position_reset(at, 0);
    if (at->keeps_original)
        hr_original_take_whole(&at->text, text, 0, length);
    if (in_place)
        at->view.folding = NULL;
    else if (!map_offsets(at))
        return false;
    bool rewrites = at->work->job.write != NULL;
    if (rewrites)
        hr_resume_output(at);
    *status = hr_select(at, hits[HR_BASE_LAYER], hits[HR_ADDED_LAYER], 0);
    if (*status == HAYRAKE_OK)
        *status = hr_select_pending(at);
    at->settled = length;
    if (rewrites && *status == HAYRAKE_OK)
        *status = hr_output_settled(at);
    if (rewrites && *status == HAYRAKE_OK)
        *status = hr_pause_output(at);
    return true;
}

hayrake_status hr_search_whole(hr_position *at, const uint8_t *text, size_t length)
{
    hr_workspace *work = at->work;
    hr_message message;
    hr_hits hits[HR_MOST_LAYERS];
    /* A text that has hits is folded twice if that moves offsets, which pays only if few have. */
    bool suits =
        length - 1 < HR_LONGEST_MESSAGE && (work->scans_short || !work->matcher->folder.ignores);
    if (suits && fold_message(&message, work->matcher, text, length) &&
        find_hits(work, &message, hits)) {
        if (hits[HR_BASE_LAYER].count + hits[HR_ADDED_LAYER].count == 0)
            return hr_pass_through(&work->job, text, length);
        hayrake_status status;
        if (hr_report_hits(at, text, length, message.in_place, hits, &status))
            return status;
    }
    hr_position_reset(at, 0);
    hr_reset_finders(work);
    return hr_read(at, text, length, true);
}
