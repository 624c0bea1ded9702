/* Tells the encoding of bytes. */
#ifndef CLI_ENCODING_H
#define CLI_ENCODING_H

#include "base/utf8.h"

typedef struct {
    const char *encoding; /* NULL if there is no mark */
    size_t length;
} cli_mark;

/* The byte-order mark that `text` starts with. */
cli_mark cli_mark_of(cli_chunk text);

/* Whether more bytes after `text` could change its mark. */
bool cli_mark_is_open(cli_chunk text);

/* "UTF-16LE" or "UTF-16BE" if line ends or Latin letters show `text` to be that; otherwise NULL. */
const char *cli_unmarked_utf16(cli_chunk text);

/* UTF-8 with a stray NUL can pass for UTF-16, but has few other bytes as low as those of UTF-16. */
bool cli_could_be_utf8(cli_chunk text);

typedef struct {
    char name[32];     /* as iconv has it */
    char argument[32]; /* as a person would type it */
} cli_guess;

cli_guess cli_guess_of(const char *name);

/* The likely legacy encoding of `text`. */
cli_guess cli_guess_encoding(cli_chunk text);

#endif
