/* The lowest layer of an input: its bytes as they are on disk or in the pipe. */
#ifndef CLI_SOURCE_H
#define CLI_SOURCE_H

#include "input/input.h"

typedef struct {
    cli_input *input; /* holds the descriptor, and takes errors */
    char ahead[16];   /* peeked at, and not yet read */
    size_t ahead_length;
    uint64_t consumed;
    bool ended;
} cli_source;

/* Opens the file and fills in what `input` says about it. */
void cli_source_open(cli_source *source, cli_input *input, const char *path, unsigned flags);
void cli_source_close(cli_source *source);

/* Whether the bytes to come begin with `magic`, where '?' is any byte. It waits for more bytes
 * only while that may still be so. */
bool cli_source_starts_with(cli_source *source, cli_chunk magic);

/* Returns 0 at the end and after an error. */
size_t cli_source_read(cli_source *source, char *buffer, size_t capacity);

#endif
