/* Searches one input, or one pair of them, on several threads.
 *
 * Each thread reads a batch while it holds the reader, searches it, compresses what it found, and
 * writes that when all earlier batches are written. Only the reading and the writing are done one
 * at a time. A thread starts when there is a batch for it, so a small file never pays for many
 * cores. */
#ifndef DNA_THREADS_H
#define DNA_THREADS_H

#include "commands/dna/counts.h"
#include "commands/dna/search.h"
#include "output/compress.h"

/* Where the results of an input go. The pairs are by mate; a NULL second shares the first. */
typedef struct {
    cli_output *outputs[2];
    cli_compressor compressor[2]; /* NULL for none */
    uint64_t *columns[2];         /* for counts, under the lock of `counts` */
    dna_counts *counts;
    bool ends_lines; /* as in dna_searcher */
} dna_destination;

/* Working memory for up to `threads`, which serves input after input. */
typedef struct dna_threads dna_threads;

dna_threads *dna_threads_new(const dna_job *job, unsigned threads);
void dna_threads_free(dna_threads *self);

void dna_search_records(dna_threads *self, dna_reader *reader, const dna_destination *destination);

#endif
