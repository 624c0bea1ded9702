#include "base/report.h"

#include "base/escape.h"
#include "base/progress.h"
#include "platform/bytes.h"
#include "platform/platform.h"

#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

/* Messages are formatted on the stack, so that one can say that memory ran out. There is room for
 * two of the longest paths. */
enum { MESSAGE_SIZE = 9000, ESCAPED_SIZE = 4 * MESSAGE_SIZE + 64 };

static atomic_bool failed;

static void say(const char *kind, const char *format, va_list arguments)
{
    char message[MESSAGE_SIZE], line[ESCAPED_SIZE];
    vsnprintf(message, sizeof message, format, arguments);
    char *end = line + snprintf(line, sizeof line, "hayrake: %s", kind);
    for (hl_chunk rest = hl_chunk_of(message); rest.length > 0;) {
        size_t plain = cli_plain_length(rest, CLI_AS_VISIBLE);
        end = cli_mempcpy(end, rest.bytes, plain);
        rest = hl_after(rest, plain);
        if (rest.length > 0)
            end = cli_write_escape(end, &rest, CLI_AS_VISIBLE);
    }
    *end++ = '\n';

    cli_progress_hide();
    (void)hr_file_write(CLI_STDERR, line, (size_t)(end - line));
    cli_progress_show(true);
}

#define SAY(kind, format)                                                                          \
    do {                                                                                           \
        va_list arguments;                                                                         \
        va_start(arguments, format);                                                               \
        say(kind, format, arguments);                                                              \
        va_end(arguments);                                                                         \
    } while (0)

void cli_note(const char *format, ...)
{
    SAY("", format);
}

void cli_warn(const char *format, ...)
{
    SAY("warning: ", format);
}

void cli_error(const char *format, ...)
{
    failed = true;
    SAY("", format);
}

void cli_fatal(const char *format, ...)
{
    /* Only one thread may call exit; any other waits here for the end. */
    static hr_mutex exiting = HR_MUTEX_INITIALIZER;
    hr_mutex_lock(&exiting);
    cli_progress_stage(NULL, 0);
    SAY("", format);
    exit(CLI_EXIT_ERROR);
}

void cli_fail_silently(void)
{
    failed = true;
}

const char *cli_errno_text(int number)
{
    static _Thread_local char text[128];
    return hr_errno_text(number, text, sizeof text);
}

bool cli_failed(void)
{
    return failed;
}
