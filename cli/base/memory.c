#include "base/memory.h"

#include "output/progress.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>

uint64_t cli_memory_limit(void)
{
    struct rlimit limit;
    return getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY ? limit.rlim_cur
                                                                                : UINT64_MAX;
}

void cli_out_of_memory(void)
{
    const char *stage = cli_progress_current();
    uint64_t limit = cli_memory_limit();
    char cause[64] = "";
    if (limit != UINT64_MAX)
        (void)snprintf(cause, sizeof cause, "; ulimit -v allows %" PRIu64 " MiB", limit >> 20);
    cli_fatal("out of memory%s%s%s", stage ? " while " : "", stage ? stage : "", cause);
}

static void *require(void *memory)
{
    if (!memory)
        cli_out_of_memory();
    return memory;
}

void *cli_allocate(size_t count, size_t size)
{
    return require(calloc(count ? count : 1, size ? size : 1));
}

void *cli_resize(void *memory, size_t count, size_t size)
{
    return require(reallocarray(memory, count ? count : 1, size ? size : 1));
}

char *cli_format(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text;
    int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    return require(length < 0 ? NULL : text);
}

void *cli_grow(void *items, size_t *capacity, size_t needed, size_t size)
{
    if (items && needed <= *capacity)
        return items;
    size_t larger = *capacity + *capacity / 2 + 16;
    *capacity = needed > larger ? needed : larger;
    return cli_resize(items, *capacity, size);
}
