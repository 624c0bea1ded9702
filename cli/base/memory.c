#include "base/memory.h"

#include "base/progress.h"
#include "platform/platform.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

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
    size_t bytes;
    if (__builtin_mul_overflow(count, size, &bytes))
        cli_out_of_memory();
    return require(realloc(memory, bytes ? bytes : 1));
}

char *cli_format_list(const char *format, va_list arguments)
{
    va_list again;
    va_copy(again, arguments);
    int length = vsnprintf(NULL, 0, format, arguments);
    char *text = require(length < 0 ? NULL : malloc((size_t)length + 1));
    vsnprintf(text, (size_t)length + 1, format, again);
    va_end(again);
    return text;
}

char *cli_format(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = cli_format_list(format, arguments);
    va_end(arguments);
    return text;
}

void *cli_grow(void *items, size_t *capacity, size_t needed, size_t size)
{
    if (items && needed <= *capacity)
        return items;
    size_t larger = *capacity + *capacity / 2 + 16;
    *capacity = needed > larger ? needed : larger;
    return cli_resize(items, *capacity, size);
}
