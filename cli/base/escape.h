/* Which bytes cannot be written as they are, and what stands for them. Nothing here allocates. */
#ifndef CLI_BASE_ESCAPE_H
#define CLI_BASE_ESCAPE_H

#include "base/chunk.h"

/* output/escape.h describes each. */
typedef enum { CLI_AS_TSV, CLI_AS_VISIBLE, CLI_AS_VISIBLE_LINE, CLI_AS_JSON } cli_escape_style;

/* The most that an escape takes. Outside JSON it is four bytes, and stands for one. */
enum { CLI_ESCAPE_SIZE = 6 };

/* How many bytes at the start of `text` need no escape. */
size_t cli_plain_length(hl_chunk text, cli_escape_style style);

/* Writes the escape for what `*text` starts with, and takes that off. Returns the escape's end. */
char *cli_write_escape(char *to, hl_chunk *text, cli_escape_style style);

/* Two digits. Returns their end. */
static inline char *cli_write_hex(char *to, char byte)
{
    *to++ = "0123456789abcdef"[(uint8_t)byte >> 4];
    *to++ = "0123456789abcdef"[byte & 15];
    return to;
}

#endif
