/* Allocation that ends the process with a message if it fails. */
#ifndef CLI_MEMORY_H
#define CLI_MEMORY_H

#include "base/report.h"

#include <stdarg.h>
#include <stddef.h>

/* Names the work that was going on, and any limit on the process's memory. */
_Noreturn void cli_out_of_memory(void);

/* Never NULL; release with free. cli_allocate zeroes the memory. */
void *cli_allocate(size_t count, size_t size);
void *cli_resize(void *memory, size_t count, size_t size);
CLI_PRINTF(1) char *cli_format(const char *format, ...);
char *cli_format_list(const char *format, va_list arguments);

/* Returns `items` with room for `needed` of them, growing `*capacity` geometrically. */
void *cli_grow(void *items, size_t *capacity, size_t needed, size_t size);

#endif
