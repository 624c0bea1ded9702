/* Decompresses gzip through zlib. libarchive, which reads the other formats, would pass over gzip's
 * checksums, and does not tell where a member ends. */
#ifndef CLI_GZIP_H
#define CLI_GZIP_H

#include "input/source.h"

typedef struct cli_gzip cli_gzip;

cli_gzip *cli_gzip_new(cli_source *source);
void cli_gzip_free(cli_gzip *gzip);

/* Gives at least one byte, or 0 at the end and after an error, which goes to the source's input. */
size_t cli_gzip_read(cli_gzip *gzip, char *buffer, size_t capacity);

#endif
