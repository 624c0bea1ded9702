/* What a search has found, summed over its threads. */
#ifndef DNA_COUNTS_H
#define DNA_COUNTS_H

#include "commands/dna/job.h"
#include "platform/platform.h"

typedef struct {
    char *path;
    uint64_t *counts; /* by motif */
} dna_column;

/* Starts with only `lock` set. */
typedef struct {
    hr_mutex lock; /* for the two numbers, and the counts of all columns */
    uint64_t sites;
    uint64_t ties;       /* records for which --best found no single motif */
    dna_column *columns; /* with --by-file one for each input, and otherwise one for all */
    size_t column_count, capacity;
} dna_counts;

/* Takes over `counts`. */
void dna_add_column(dna_counts *self, const char *path, uint64_t *counts);

void dna_print_counts(const dna_counts *self, const dna_job *job);
void dna_counts_free(dna_counts *self);

#endif
