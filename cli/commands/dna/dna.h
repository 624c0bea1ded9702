/* The search of `dna`: from records to their sites, their counts or the records that are kept. */
#ifndef CLI_DNA_H
#define CLI_DNA_H

#include "commands/dna/motifs.h"
#include "search/driver.h"

/* In the order of the choices of --strand. */
typedef enum { DNA_FORWARD, DNA_REVERSE, DNA_BOTH } dna_strands;

/* What is written while searching. */
typedef enum { DNA_SITES, DNA_NOTHING, DNA_RECORDS_WITH, DNA_RECORDS_WITHOUT } dna_output;

typedef struct {
    cli_motifs motifs;
    hayrake_wildcards *wildcards; /* with both strands, a motif's reverse complement follows it */
    dna_strands strands;
    dna_output output;
    bool several_inputs;
    uint64_t *counts; /* the result: the sites of each motif; NULL if no input could be opened */
} dna_job;

static inline size_t dna_motif_of(const dna_job *job, uint32_t pattern)
{
    return job->strands == DNA_BOTH ? pattern / 2 : pattern;
}

static inline bool dna_is_reverse(const dna_job *job, uint32_t pattern)
{
    return job->strands == DNA_BOTH ? pattern % 2 == 1 : job->strands == DNA_REVERSE;
}

void dna_search_inputs(dna_job *job, cli_texts operands);

#endif
