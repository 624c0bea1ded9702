#include "base/report.h"

#include "command.h"
#include "output/escape.h"
#include "output/progress.h"

#include <pthread.h>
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
    char message[MESSAGE_SIZE], escaped[ESCAPED_SIZE];
    vsnprintf(message, sizeof message, format, arguments);
    cli_output line = {.start = escaped, .cursor = escaped, .end = escaped + sizeof escaped};
    cli_put_text(&line, "hayrake: ");
    cli_put_text(&line, kind);
    cli_put_visible(&line, message, strlen(message));
    cli_put_char(&line, '\n');

    cli_progress_hide();
    fwrite(line.start, 1, cli_output_length(&line), stderr);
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
    static pthread_mutex_t exiting = PTHREAD_MUTEX_INITIALIZER;
    pthread_mutex_lock(&exiting);
    cli_progress_stage(NULL, 0);
    SAY("", format);
    exit(CLI_EXIT_ERROR);
}

bool cli_failed(void)
{
    return failed;
}
