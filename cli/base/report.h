/* Messages on standard error. */
#ifndef CLI_REPORT_H
#define CLI_REPORT_H

#include <stdbool.h>
#include <stdint.h>

enum { CLI_EXIT_OK = 0, CLI_EXIT_NO_MATCH = 1, CLI_EXIT_ERROR = 2 };

#define CLI_PRINTF(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

/* Each prints "hayrake: MESSAGE" as one line, from any thread. Control bytes in the message are
 * escaped, so paths and patterns may be passed as they are. */
CLI_PRINTF(1) void cli_note(const char *format, ...);
CLI_PRINTF(1) void cli_warn(const char *format, ...);            /* adds "warning: " */
CLI_PRINTF(1) void cli_error(const char *format, ...);           /* the exit status will be 2 */
CLI_PRINTF(1) _Noreturn void cli_fatal(const char *format, ...); /* exits at once, with 2 */

/* As strerror, for any thread; the text lasts until its next call. */
const char *cli_errno_text(int number);

/* For messages such as "%zu file%s". */
static inline const char *cli_plural(uint64_t count)
{
    return count == 1 ? "" : "s";
}

/* As cli_error, where the user has asked for no message. */
void cli_fail_silently(void);

/* Whether the exit status must be 2. */
bool cli_failed(void);

#endif
