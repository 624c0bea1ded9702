/* Finds the signatures that one content holds. */
#ifndef CLI_SCAN_MATCHING_H
#define CLI_SCAN_MATCHING_H

#include "commands/scan/signatures.h"

/* Of a logical signature that holds because its patterns are absent. */
#define SCAN_NO_OFFSET UINT64_MAX

typedef struct {
    hl_chunk name;
    uint64_t offset; /* where the site that ends first starts */
    uint32_t signature;
    bool decompressed, normalised; /* what the offset is counted in */
} scan_hit;

typedef struct {
    scan_hit *items;
    size_t count, capacity;
} scan_hits;

typedef struct scan_matching scan_matching;

scan_matching *scan_matching_new(const scan_signatures *signatures, unsigned threads);
void scan_matching_free(scan_matching *matching);

/* `program` may be NULL, and lasts until the finish. */
void scan_matching_begin(scan_matching *matching, scan_target target,
                         const hayrake_program *program);
void scan_matching_feed(scan_matching *matching, hl_chunk chunk);

/* Adds to `hits`, in no order. */
void scan_matching_finish(scan_matching *matching, bool decompressed, scan_hits *hits);

#endif
