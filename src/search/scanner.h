/* This folder owns all that is built on the hits of blocks: selection, streams, text options,
 * threads and batches. The public scanner is a stream, and the job that its matches go to. */
#ifndef HR_SCANNER_H
#define HR_SCANNER_H

#include "search/human.h"

typedef enum { HR_NO_JOB, HR_FINDING, HR_COUNTING, HR_REWRITING } hr_job;

struct hayrake_scanner {
    const hayrake_matcher *matcher;
    hayrake_scanner_options options;
    hr_job job;
    bool stopped;  /* a callback has ended the current text */
    bool labelled; /* every pattern is known to have a label */
    hr_stream stream;
    hr_human_search *human;   /* made when options or a job first need it */
    bool through_human;       /* the current job does */
    HR_ARRAY(uint64_t) tally; /* by terminal if the selector keeps it, or else by pattern */
};

/* Readies a scanner of the caller's for one whole text of `length` bytes. Its parts are to be
 * released afterwards, even if this fails. */
hayrake_status hr_scanner_borrow(hayrake_scanner *scanner, const hayrake_matcher *matcher,
                                 size_t block_size, size_t length);
void hr_scanner_release(hayrake_scanner *scanner);

#endif
