/* Decompresses on a thread of its own, so that a search takes the time of the slower of the two and
 * not their sum. The source must not be live, since the thread has to end when it is told to. */
#ifndef CLI_READ_AHEAD_H
#define CLI_READ_AHEAD_H

#include "input/compression/decompress.h"

typedef struct cli_read_ahead cli_read_ahead;

/* NULL if the system allows no more threads. */
cli_read_ahead *cli_read_ahead_new(cli_decompressor *decompressor);
void cli_read_ahead_free(cli_read_ahead *ahead);

/* As cli_decompress. Once it has returned 0, the decompressor and its source may be looked at. */
size_t cli_read_ahead_take(cli_read_ahead *ahead, char *buffer, size_t capacity);

#endif
