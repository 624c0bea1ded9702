/* Compresses output. All four formats allow whole files to be joined, so each call makes a file of
 * its own, and threads can compress the parts of one output side by side. */
#ifndef CLI_COMPRESS_H
#define CLI_COMPRESS_H

#include "output/output.h"

/* Appends to an output in memory. Even empty `bytes` give some, since an empty file is not valid.
 */
typedef void (*cli_compress)(hl_chunk bytes, cli_output *out);

/* By the suffix of `path`: NULL if that is not one of a compressed file. If it is one that cannot
 * be written, `*refusal` gets the reason, and otherwise NULL. */
cli_compress cli_compression_of(const char *path, const char **refusal);

#endif
