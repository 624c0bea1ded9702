/* This folder owns what all of cli/ may use: bytes, memory, threads, and the messages and progress
 * on standard error. A chunk is bytes with their length. */
#ifndef CLI_CHUNK_H
#define CLI_CHUNK_H

#include "lists/chunk.h"

/* The reader of lists has these, and the command shares them. */
typedef hl_chunk cli_chunk;
#define cli_chunk_of hl_chunk_of
#define cli_first hl_first
#define cli_after hl_after
#define cli_same hl_same
#define cli_same_in_any_case hl_same_in_any_case
#define cli_starts_with hl_starts_with
#define cli_ends_with hl_ends_with
#define cli_holds hl_holds
#define CLI_EXCERPT HL_EXCERPT

/* Initializes a chunk from a string literal, which may hold NUL. */
#define CLI_LITERAL(literal)                                                                       \
    {                                                                                              \
        literal, sizeof(literal) - 1                                                               \
    }

/* An order for bringing equal chunks together: by length, then by bytes. */
static inline int cli_compare(cli_chunk a, cli_chunk b)
{
    if (a.length != b.length)
        return a.length < b.length ? -1 : 1;
    return a.length > 0 ? memcmp(a.bytes, b.bytes, a.length) : 0;
}

#endif
