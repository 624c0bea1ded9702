/* The files of --out. They take the place of any old ones only when the whole search has succeeded.
 */
#ifndef DNA_OUTPUTS_H
#define DNA_OUTPUTS_H

#include "options/option.h"
#include "output/compress.h"

/* Ends the process if an output is the same file as `input`, which may be "-". */
void dna_refuse_as_output(cli_texts paths, const char *input);

/* Sets an output and its compression for each of one or two `paths`, or ends the process. */
void dna_open_outputs(cli_texts paths, cli_output *outputs[2], cli_compressor compressor[2]);

/* Puts the files in place, or discards them if any error has been reported. */
void dna_close_outputs(void);

#endif
