/* Functions on bytes and arrays that only some C libraries have. */
#ifndef CLI_PLATFORM_BYTES_H
#define CLI_PLATFORM_BYTES_H

#include <stddef.h>
#include <string.h>

/* As GNU's memrchr, mempcpy and qsort_r. */
const char *cli_memrchr(const char *bytes, char byte, size_t length);

static inline char *cli_mempcpy(char *to, const void *from, size_t length)
{
    return (char *)memcpy(to, from, length) + length;
}

void cli_sort(void *items, size_t count, size_t size,
              int (*compare)(const void *a, const void *b, void *context), void *context);

#endif
