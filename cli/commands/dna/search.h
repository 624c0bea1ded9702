/* Searches one batch. Its records are the lines of one text, so that short reads go as fast as a
 * chromosome. */
#ifndef DNA_SEARCH_H
#define DNA_SEARCH_H

#include "commands/dna/job.h"
#include "commands/dna/reader.h"

/* What has been found and not yet taken away. Each pair is by mate, where the mates are apart. */
typedef struct {
    cli_output text[2]; /* sites or records */
    cli_output hits[2]; /* for counts: the motif of each site, as a uint32_t */
    uint64_t sites, ties;
} dna_findings;

/* The letters of a record that are searched. */
typedef struct {
    uint64_t place; /* in the scanner's text */
    size_t skipped; /* of those that the batch has */
    bool has_site;
} dna_slice;

typedef struct {
    const dna_job *job;
    hayrake_wildcard_scanner *scanner;
    dna_batch batch;
    dna_findings found;

    /* These hold for an input, and are set by the caller. */
    const char *paths[2]; /* by mate */
    bool mates_apart;     /* the second mates have their own output or column */
    bool ends_lines;      /* a last line without an end gets one, since more may follow it */
    void (*take_findings)(void *context); /* called within a batch, when they have grown large */
    void *context;

    dna_slice *slices; /* by record */
    size_t slice_capacity, fed, current;
    struct {
        bool found, tied;
        hayrake_site site;
    } best; /* of the current record */
} dna_searcher;

/* How the job needs its records read. */
dna_reading dna_reading_for(const dna_job *job);

dna_searcher *dna_searcher_new(const dna_job *job);
void dna_searcher_free(dna_searcher *self);

void dna_search_batch(dna_searcher *self);

#endif
