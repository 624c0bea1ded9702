/* The lowest layer of an input: its bytes as they are on disk or in the pipe. */
#ifndef CLI_SOURCE_H
#define CLI_SOURCE_H

#include "base/chunk.h"

enum { CLI_PEEK_LIMIT = 16 };

/* Gives up to `capacity` more bytes; 0 at the end, and after an error. */
typedef size_t cli_pull(void *context, char *buffer, size_t capacity);

typedef struct {
    cli_pull *pull; /* if set, the bytes come from this, and the rest starts as zero */
    void *context;

    int descriptor;
    bool standard;     /* it is standard input, which is not closed */
    bool live;         /* a pipe, terminal or device: a read may wait */
    bool takes_output; /* it is the file that standard output goes to */
    uint64_t size;     /* when it was opened; 0 if live */
    char *error;       /* why opening or reading failed, or NULL */

    char peeked[CLI_PEEK_LIMIT];
    size_t peeked_length;
    uint64_t consumed;
    bool ended;
} cli_source;

/* "-" is standard input. The source must be closed even if it has an error. */
void cli_source_open(cli_source *source, const char *path);
void cli_source_close(cli_source *source);

/* The byte that is `index` places ahead, below CLI_PEEK_LIMIT; -1 if the source ends before it. */
int cli_source_peek(cli_source *source, size_t index);

/* Returns 0 at the end and after an error. */
size_t cli_source_read(cli_source *source, char *buffer, size_t capacity);

#endif
