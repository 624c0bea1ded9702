/* This folder owns what all of cli/ may use: bytes, memory, threads, and the messages and progress
 * on standard error. Chunks, which are bytes with their length, are those of lists/. */
#ifndef CLI_CHUNK_H
#define CLI_CHUNK_H

#include "lists/chunk.h"

/* Initializes a chunk from a string literal, which may hold NUL. */
#define CLI_LITERAL(literal)                                                                       \
    {                                                                                              \
        literal, sizeof(literal) - 1                                                               \
    }

/* An order for bringing equal chunks together: by length, then by bytes. */
static inline int cli_compare(hl_chunk a, hl_chunk b)
{
    if (a.length != b.length)
        return a.length < b.length ? -1 : 1;
    return a.length > 0 ? memcmp(a.bytes, b.bytes, a.length) : 0;
}

#endif
