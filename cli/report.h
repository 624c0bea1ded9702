/* Messages on standard error, and allocation that ends with one if it fails. */
#ifndef CLI_REPORT_H
#define CLI_REPORT_H

#include <stdbool.h>
#include <stddef.h>

#define CLI_PRINTF(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

/* Each prints "hayrake: MESSAGE" as one line, from any thread. Control bytes in the message are
 * escaped, so paths and patterns may be passed as they are. */
CLI_PRINTF(1) void cli_note(const char *format, ...);
CLI_PRINTF(1) void cli_warn(const char *format, ...);            /* adds "warning: " */
CLI_PRINTF(1) void cli_error(const char *format, ...);           /* the exit status will be 2 */
CLI_PRINTF(1) _Noreturn void cli_fatal(const char *format, ...); /* exits at once, with 2 */

/* Whether cli_error was called. */
bool cli_failed(void);

/* Never NULL; release with free. cli_allocate zeroes the memory. */
void *cli_allocate(size_t count, size_t size);
void *cli_resize(void *memory, size_t count, size_t size);
CLI_PRINTF(1) char *cli_format(const char *format, ...);

/* Returns `items` with room for `needed` of them, growing `*capacity` geometrically. */
void *cli_grow(void *items, size_t *capacity, size_t needed, size_t size);

#endif
