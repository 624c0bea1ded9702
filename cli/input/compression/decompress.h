/* Decompresses a source: gzip, zstd, xz or bzip2. */
#ifndef CLI_DECOMPRESS_H
#define CLI_DECOMPRESS_H

#include "input/source.h"

typedef struct cli_decompressor cli_decompressor;

/* NULL if the source begins as none of the formats do. One whose library is not built in is
 * recognised all the same, and fails at the first read. */
cli_decompressor *cli_decompressor_new(cli_source *source);
void cli_decompressor_free(cli_decompressor *decompressor);

/* Fills the buffer, or from a live source gives what there is. All that can be decoded before a
 * cut is given. Returns 0 at the end and after an error. */
size_t cli_decompress(cli_decompressor *decompressor, char *buffer, size_t capacity);

/* Why the data ended early, or NULL. An error of the source's own comes before this one. */
const char *cli_decompressor_error(const cli_decompressor *decompressor);

#endif
