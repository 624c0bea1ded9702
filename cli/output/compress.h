/* Compresses output. All four formats allow whole files to be joined, so each call makes a file of
 * its own, and threads can compress the parts of one output side by side. */
#ifndef CLI_COMPRESS_H
#define CLI_COMPRESS_H

#include "output/output.h"

/* Writes one file into `room` bytes and gives its length, or 0 if memory runs out. */
typedef size_t (*cli_compressor)(hl_chunk bytes, char *to, size_t room);

/* Appends to an output in memory. Even empty `bytes` give some: an empty file is not valid. */
void cli_compress(cli_compressor compressor, hl_chunk bytes, cli_output *out);

/* By the suffix of `path`: NULL if that is not one of a compressed file. If it is one that cannot
 * be written, `*refusal` gets the reason, and otherwise NULL. */
cli_compressor cli_compression_of(const char *path, const char **refusal);

#endif
