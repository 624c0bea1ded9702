/* Searches all the inputs of a job. */
#ifndef DNA_INPUTS_H
#define DNA_INPUTS_H

#include "commands/dna/counts.h"
#include "options/option.h"

/* `out_paths` are those of --out. `counts` has no column afterwards if no input could be opened. */
void dna_search_inputs(const dna_job *job, cli_texts operands, cli_texts out_paths,
                       dna_counts *counts);

#endif
