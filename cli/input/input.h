/* This folder owns what the commands read: which files, and their bytes. An input is a file or
 * standard input, read in chunks and in bounded memory. */
#ifndef CLI_INPUT_H
#define CLI_INPUT_H

#include "output/output.h"

enum {
    CLI_DECOMPRESS = 1 << 0,   /* gzip, zstd, xz and bzip2, told by content */
    CLI_DECODE = 1 << 1,       /* to UTF-8, by a byte-order mark or --text-encoding */
    CLI_PICK_DECODER = 1 << 2, /* the same choice, but the caller does the decoding */
    /* Nothing is printed until it has been read, so it may be the file that takes the output. */
    CLI_MAY_BE_OUTPUT = 1 << 3,
    CLI_AS_LIST = 1 << 4,            /* if it is standard input, opening that again is an error */
    CLI_QUIET_IF_UNREADABLE = 1 << 5 /* that still sets the exit status */
};

typedef struct {
    const char *path; /* for output and messages; "(standard input)" for "-" */
    int descriptor;
    bool standard;     /* it is standard input */
    bool live;         /* a pipe, terminal or device: a read may wait */
    bool compressed;   /* and is being decompressed */
    uint64_t size;     /* on disk, when it was opened; 0 if live */
    size_t chunk_size; /* the most that cli_input_read takes at a time; set before the first */
    cli_output *tied;  /* if set, flushed before each read whose delay somebody would see */
    char *error;       /* why opening or reading failed, or NULL */
    struct cli_decoder *decoder; /* after the first read; NULL if the bytes need none */
    struct cli_input_state *state;
} cli_input;

/* Never NULL: an input that cannot be opened has `error` set and gives no chunk. */
cli_input *cli_input_open(const char *path, unsigned flags);

/* Gives the next bytes, as soon as there are any; they last until the next call. Returns false at
 * the end, and after a failure, which sets `error`. */
bool cli_input_read(cli_input *input, hl_chunk *chunk);

/* The same into the caller's buffer, of at least four bytes. Returns 0 in place of false. */
size_t cli_input_read_into(cli_input *input, char *buffer, size_t capacity);

/* From now on a thread of its own decompresses the input while the caller searches it. False if it
 * is no compressed regular file, or the system allows no more threads. */
bool cli_input_decompress_ahead(cli_input *input);

/* Ends the input with an error of the caller's, reported as "PATH: MESSAGE". The first counts. */
CLI_PRINTF(2) void cli_input_fail(cli_input *input, const char *format, ...);

/* For a caller that reports the error itself, or to which it does not matter. */
void cli_input_forget_error(cli_input *input);

/* Frees the input. If it has an error, reports that through cli_error and returns false. */
bool cli_input_close(cli_input *input);

#endif
