/* Turns motifs into the library's patterns, and compiles them. */
#ifndef DNA_PATTERNS_H
#define DNA_PATTERNS_H

#include "commands/dna/job.h"

/* Sets the last three fields of the job. False after it has printed an error. */
bool dna_compile(dna_job *job);

#endif
