/* Moving by lines through bytes in memory. `ending` is the byte that ends a line. */
#ifndef CLI_LINES_H
#define CLI_LINES_H

#include "platform/bytes.h"

#include <stdint.h>

/* The start of the line that holds `at`, but not before `start`. */
static inline const char *cli_line_start(char ending, const char *start, const char *at)
{
    const char *found = cli_memrchr(start, ending, (size_t)(at - start));
    return found ? found + 1 : start;
}

/* The ending of the line that holds `at`, or `end` if it has none. */
static inline const char *cli_line_end(char ending, const char *at, const char *end)
{
    const char *found = memchr(at, ending, (size_t)(end - at));
    return found ? found : end;
}

/* Counts in byte-sized sums, which compilers turn into vector code. */
static inline size_t cli_count_lines(char ending, const char *at, const char *end)
{
    enum { BYTES_A_SUM = 240 }; /* the most whole vectors that cannot overflow it */
    size_t count = 0;
    while (at < end) {
        size_t length = end - at < BYTES_A_SUM ? (size_t)(end - at) : BYTES_A_SUM;
        uint8_t sum = 0;
        for (size_t i = 0; i < length; i++)
            sum = (uint8_t)(sum + (at[i] == ending));
        count += sum;
        at += length;
    }
    return count;
}

#endif
