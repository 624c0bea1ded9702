#include "search/message.h"

#include "search/output.h"
#include "search/reader.h"
#include "search/select.h"
#include "text/short_fold.h"

HR_INLINE hr_glance scan_message(hr_message *message, const hayrake_matcher *matcher,
                                 const uint8_t *text, size_t length)
{
    if (length > HR_LONGEST_MESSAGE || !hr_scans_short(matcher))
        return HR_HITS_UNKNOWN;
    if (length == 0)
        return HR_NO_HITS;
    const hr_folder *folder = &matcher->folder;
    message->in_place = true;
    if (folder->folding == HR_FOLD_CHARACTERS) {
        length = hr_fold_short(folder, matcher->kernels, text, length, message->folded,
                               HR_MESSAGE_ROOM, &message->in_place);
        if (length == SIZE_MAX)
            return HR_HITS_UNKNOWN;
        memset(message->folded + length, 0, HR_SHORT_MARGIN);
    } else {
        matcher->kernels->copy_padded(message->folded, text, length,
                                      folder->folding == HR_FOLD_BYTES);
    }
    message->length = length;
    return hr_scan_layers(matcher, (hr_short_text){message->folded, (uint32_t)length, 0},
                          message->hits);
}

hr_glance hr_scan_message(hr_message *message, const hayrake_matcher *matcher, const uint8_t *text,
                          size_t length)
{
    return scan_message(message, matcher, text, length);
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
                    hr_hits base, hr_hits added, hayrake_status *status)
{
    hr_position_reset(at, 0);
    if (at->keeps_original)
        hr_original_take_whole(&at->text, text, length);
    if (in_place)
        at->view.folding = NULL;
    else if (!map_offsets(at))
        return false;
    bool rewrites = at->work->job.write != NULL;
    if (rewrites)
        hr_resume_output(at);
    *status = hr_select(at, base, added, 0);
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
    const hr_workspace *work = at->work;
    hr_message message;
    hr_glance glance =
        work->forces_method ? HR_HITS_UNKNOWN : scan_message(&message, work->matcher, text, length);
    if (glance == HR_NO_HITS)
        return hr_pass_through(&work->job, text, length);
    hayrake_status status;
    if (glance == HR_SOME_HITS &&
        hr_report_hits(at, text, length, message.in_place, hr_hits_of(&message.hits[HR_BASE_LAYER]),
                       hr_hits_of(&message.hits[HR_ADDED_LAYER]), &status))
        return status;
    hr_position_reset(at, 0);
    hr_reset_finders(work);
    return hr_read(at, text, length, true);
}
