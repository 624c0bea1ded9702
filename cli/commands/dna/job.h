/* This folder owns `hayrake dna`. A file calls only those that are listed after it.
 *
 *   command.c      the options, and what makes no sense together
 *   inputs.c       from the operands to readers and outputs
 *   threads.c      several threads on one input, with the results in order
 *   search.c       one batch -> sites, counts or records
 *   reader.c       inputs -> batches of records or pairs; parser.c reads FASTA and FASTQ
 *   outputs.c      the files of --out
 *   counts.c       the table of --count
 *   patterns.c     motifs -> the library's patterns: k-mers, PAM and strands
 *   motif_file.c   a file -> motifs, by way of cells.c, layout.c, heading.c and notation.c
 *   motifs.c       the set of motifs
 *   letters.c      IUPAC codes
 *
 * This header has what was asked for. */
#ifndef DNA_JOB_H
#define DNA_JOB_H

#include "commands/dna/motifs.h"

#include <hayrake.h>

/* In the order of the choices of --strand. */
typedef enum { DNA_FORWARD, DNA_REVERSE, DNA_BOTH } dna_strands;

typedef enum { DNA_SITES, DNA_COUNTS, DNA_RECORDS_WITH, DNA_RECORDS_WITHOUT } dna_result;

typedef struct {
    dna_motifs motifs;
    dna_strands strands;
    uint32_t mismatches, edits;
    size_t kmer_length;               /* 0 for whole motifs */
    const char *pam;                  /* or NULL */
    uint64_t first_start, last_start; /* of a site in its record */
    dna_result result;
    bool paired, best, by_file, prints_bases, json;

    /* With both strands, the pattern of the reverse complement follows each. */
    hayrake_wildcards *wildcards;
    uint32_t *kmer_motifs; /* the motif of each k-mer; NULL for whole motifs */
    size_t longest;        /* of the patterns, in bases */
} dna_job;

static inline uint32_t dna_motif_of(const dna_job *job, uint32_t pattern)
{
    uint32_t forward = job->strands == DNA_BOTH ? pattern / 2 : pattern;
    return job->kmer_motifs ? job->kmer_motifs[forward] : forward;
}

static inline bool dna_is_reverse(const dna_job *job, uint32_t pattern)
{
    return job->strands == DNA_BOTH ? pattern % 2 == 1 : job->strands == DNA_REVERSE;
}

static inline bool dna_writes_records(const dna_job *job)
{
    return job->result == DNA_RECORDS_WITH || job->result == DNA_RECORDS_WITHOUT;
}

#endif
