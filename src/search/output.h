/* Does the job with the matches: reports, counts, masks or replaces them. */
#ifndef HR_OUTPUT_H
#define HR_OUTPUT_H

#include "search/position.h"

/* The matches have their spans in the original and their patterns' indices, and may be changed. */
hayrake_status hr_output_matches(hr_position *at, hayrake_match *matches, size_t count);

/* A job that rewrites the text does so between these two, within one call of the library. */
HR_INLINE void hr_resume_output(const hr_position *at)
{
    hr_rewriter *rewriter = at->work->rewriter;
    rewriter->context = at->work->job.context;
    rewriter->done = at->written;
    rewriter->masked = at->masked;
    rewriter->buffered = 0;
}

hayrake_status hr_pause_output(hr_position *at);

/* Deals with the text before at->settled, which may then go. */
hayrake_status hr_output_settled(hr_position *at);

#endif
