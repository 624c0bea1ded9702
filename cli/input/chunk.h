/* Small operations on runs of bytes. */
#ifndef CLI_CHUNK_H
#define CLI_CHUNK_H

#include "input/input.h"

static inline cli_chunk cli_chunk_of(const char *text)
{
    return (cli_chunk){text, strlen(text)};
}

/* What an output in memory has collected. */
static inline cli_chunk cli_collected(const cli_output *out)
{
    return (cli_chunk){out->start ? out->start : "", cli_output_length(out)};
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
