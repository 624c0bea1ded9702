/* The search of `scan`: which signatures each input holds. */
#ifndef CLI_SCAN_H
#define CLI_SCAN_H

#include "commands/scan/signatures.h"
#include "search/driver.h"

typedef struct {
    uint64_t files, flagged, hits;
} scan_tally;

typedef struct {
    cli_signatures signatures;
    hayrake_wildcards *wildcards;
    scan_tally total; /* the result */
} scan_job;

void scan_search_inputs(scan_job *job, cli_texts operands);

#endif
