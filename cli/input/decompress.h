/* Decompresses a source: zstd, xz and bzip2 through libarchive, and gzip as gzip.h says. */
#ifndef CLI_DECOMPRESS_H
#define CLI_DECOMPRESS_H

#include "input/source.h"

typedef struct cli_decompressor cli_decompressor;

/* NULL if the source does not begin as gzip, zstd, xz or bzip2 do. */
cli_decompressor *cli_decompressor_new(cli_source *source);
void cli_decompressor_free(cli_decompressor *decompressor);

/* Returns 0 at the end and after an error, which goes to the source's input. */
size_t cli_decompress(cli_decompressor *decompressor, char *buffer, size_t capacity);

#endif
