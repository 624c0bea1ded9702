/* Characters in bytes that may or may not be UTF-8. */
#ifndef CLI_UTF8_H
#define CLI_UTF8_H

#include "base/chunk.h"

static inline bool cli_is_digit(char byte)
{
    return byte >= '0' && byte <= '9';
}

/* Of ASCII. */
static inline bool cli_is_letter(char byte)
{
    return (uint8_t)((byte | 0x20) - 'a') < 26;
}

static inline bool cli_continues_character(char byte)
{
    return (byte & 0xc0) == 0x80;
}

/* The length of the UTF-8 character at `bytes`, or 0 if none starts there. `length` is not 0. */
size_t cli_character_length(const char *bytes, size_t length);

/* The first character of `text`, which is not empty, or else its first byte. */
cli_chunk cli_first_character(cli_chunk text);

/* How many bytes at the start of `text` are ASCII, or UTF-8. */
size_t cli_ascii_length(cli_chunk text);
size_t cli_utf8_length(cli_chunk text);

typedef struct {
    size_t characters; /* valid ones beyond ASCII */
    size_t invalid;    /* bytes that are part of none */
} cli_utf8_census;

cli_utf8_census cli_utf8_census_of(cli_chunk text);

#endif
