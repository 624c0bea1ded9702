/* Moving by lines through bytes in memory. */
#ifndef CLI_LINES_H
#define CLI_LINES_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* The start of the line that holds `at`, but not before `start`. */
static inline const char *cli_line_start(const char *start, const char *at)
{
    const char *feed = memrchr(start, '\n', (size_t)(at - start));
    return feed ? feed + 1 : start;
}

/* The line feed of the line that holds `at`, or `end` if it has none. */
static inline const char *cli_line_end(const char *at, const char *end)
{
    const char *feed = memchr(at, '\n', (size_t)(end - at));
    return feed ? feed : end;
}

/* Counts in byte-sized sums, which compilers turn into vector code. */
static inline size_t cli_count_lines(const char *at, const char *end)
{
    enum { STRETCH = 240 };
    size_t count = 0;
    while (at < end) {
        size_t length = end - at < STRETCH ? (size_t)(end - at) : STRETCH;
        uint8_t feeds = 0;
        for (size_t i = 0; i < length; i++)
            feeds = (uint8_t)(feeds + (at[i] == '\n'));
        count += feeds;
        at += length;
    }
    return count;
}

#endif
