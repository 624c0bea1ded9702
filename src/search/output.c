#include "search/output.h"

static void give_ids(const hr_workspace *work, hayrake_match *matches, size_t count)
{
    const hr_source *base = &work->layers[HR_BASE_LAYER].tables->source;
    uint32_t in_base = hr_pattern_count(base);
    for (size_t i = 0; i < count; i++) {
        uint32_t index = matches[i].pattern;
        if (HR_UNLIKELY(index >= in_base))
            matches[i].pattern = hr_id_of(&work->matcher->source, index - in_base);
        else if (base->ids.count)
            matches[i].pattern = base->ids.at[index];
    }
}

static bool replace_match(hr_position *at, hayrake_match match)
{
    const hr_job *job = &at->work->job;
    hr_rewriter *rewriter = at->work->rewriter;
    const char *replacement = NULL;
    size_t length = 0;
    if (job->choose) {
        hayrake_match shown =
            job->char_offsets ? hr_in_characters(&at->counter, &at->text, match) : match;
        if (job->choose(&shown, &replacement, &length, job->context)) {
            /* What has been written by now must not depend on the cuts. */
            (void)(hr_copy_until(rewriter, &at->text, match.start) && hr_rewriter_flush(rewriter));
            return false;
        }
    } else {
        replacement = hayrake_label(at->work->matcher, match.pattern, &length);
    }
    return hr_replace_span(rewriter, &at->text, match.start, match.start + match.length,
                           replacement, length);
}

static bool rewrite(hr_position *at, const hayrake_match *matches, size_t count)
{
    bool masks = at->work->job.kind == HR_MASKING;
    for (const hayrake_match *match = matches; match < matches + count; match++) {
        bool goes_on = masks ? hr_mask_span(at->work->rewriter, &at->text, match->start,
                                            match->start + match->length)
                             : replace_match(at, *match);
        if (!goes_on)
            return false;
    }
    return true;
}

hayrake_status hr_output_matches(hr_position *at, hayrake_match *matches, size_t count)
{
    const hr_workspace *work = at->work;
    const hr_job *job = &work->job;
    if (job->kind == HR_COUNTING) {
        for (size_t i = 0; i < count; i++)
            work->count_by_index[matches[i].pattern]++;
        return HAYRAKE_OK;
    }
    if (work->has_own_ids && job->kind != HR_MASKING)
        give_ids(work, matches, count);
    if (job->kind != HR_FINDING)
        return rewrite(at, matches, count) ? HAYRAKE_OK : HAYRAKE_STOPPED;
    for (size_t i = 0; job->char_offsets && i < count; i++)
        matches[i] = hr_in_characters(&at->counter, &at->text, matches[i]);
    return job->on_matches(matches, count, job->context) ? HAYRAKE_STOPPED : HAYRAKE_OK;
}

hayrake_status hr_output_settled(hr_position *at)
{
    const hr_job *job = &at->work->job;
    if (job->char_offsets && !at->text.final)
        hr_counter_advance(&at->counter, &at->text, at->settled);
    bool goes_on = !job->write || hr_copy_until(at->work->rewriter, &at->text, at->settled);
    return goes_on ? HAYRAKE_OK : HAYRAKE_STOPPED;
}

hayrake_status hr_pause_output(hr_position *at)
{
    hr_rewriter *rewriter = at->work->rewriter;
    at->written = rewriter->done;
    at->masked = rewriter->masked;
    return hr_rewriter_flush(rewriter) ? HAYRAKE_OK : HAYRAKE_STOPPED;
}
