#include "platform/bytes.h"

#include <stdlib.h>

const char *cli_memrchr(const char *bytes, char byte, size_t length)
{
#ifdef __linux__
    return memrchr(bytes, byte, length);
#else
    while (length-- > 0)
        if (bytes[length] == byte)
            return bytes + length;
    return NULL;
#endif
}

/* Each system has its own qsort_r, with the arguments in another order, or none. */
typedef struct {
    int (*compare)(const void *a, const void *b, void *context);
    void *context;
} ordering;

static _Thread_local ordering current;

static int compare_in_context(const void *a, const void *b)
{
    return current.compare(a, b, current.context);
}

void cli_sort(void *items, size_t count, size_t size,
              int (*compare)(const void *a, const void *b, void *context), void *context)
{
    current = (ordering){compare, context};
    if (count > 1)
        qsort(items, count, size, compare_in_context);
}
