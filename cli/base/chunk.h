/* This folder owns what all of cli/ may use: bytes, memory, threads, and the messages and progress
 * on standard error. A chunk is bytes with their length. */
#ifndef CLI_CHUNK_H
#define CLI_CHUNK_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>
#include <strings.h>

typedef struct {
    const char *bytes;
    size_t length;
} cli_chunk;

/* Initializes a chunk from a string literal, which may hold NUL. */
#define CLI_LITERAL(literal)                                                                       \
    {                                                                                              \
        literal, sizeof(literal) - 1                                                               \
    }

static inline cli_chunk cli_chunk_of(const char *text)
{
    return (cli_chunk){text, strlen(text)};
}

/* At most `length` bytes. */
static inline cli_chunk cli_first(cli_chunk text, size_t length)
{
    return (cli_chunk){text.bytes, length < text.length ? length : text.length};
}

static inline cli_chunk cli_after(cli_chunk text, size_t length)
{
    return (cli_chunk){text.bytes + length, text.length - length};
}

static inline bool cli_same(cli_chunk a, cli_chunk b)
{
    return a.length == b.length && (a.length == 0 || memcmp(a.bytes, b.bytes, a.length) == 0);
}

static inline bool cli_same_in_any_case(cli_chunk text, const char *ascii)
{
    return text.length == strlen(ascii) && strncasecmp(text.bytes, ascii, text.length) == 0;
}

/* An order for bringing equal chunks together: by length, then by bytes. */
static inline int cli_compare(cli_chunk a, cli_chunk b)
{
    if (a.length != b.length)
        return a.length < b.length ? -1 : 1;
    return a.length > 0 ? memcmp(a.bytes, b.bytes, a.length) : 0;
}

static inline bool cli_starts_with(cli_chunk text, const char *prefix)
{
    return cli_same(cli_first(text, strlen(prefix)), cli_chunk_of(prefix));
}

static inline bool cli_ends_with(cli_chunk text, const char *suffix)
{
    size_t length = strlen(suffix);
    return text.length >= length && memcmp(text.bytes + text.length - length, suffix, length) == 0;
}

static inline bool cli_holds(cli_chunk text, char byte)
{
    return text.length > 0 && memchr(text.bytes, byte, text.length) != NULL;
}

/* The two arguments of "%.*s" that quote the start of `text` in a message. */
#define CLI_EXCERPT(text) (int)cli_first(text, 60).length, (text).bytes

#endif
