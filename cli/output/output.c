#include "output/output.h"

#include "base/progress.h"
#include "output/number.h"

#include <errno.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

/* Larger saves system calls; smaller stays in the cache. A pipe holds this much. */
enum { BUFFER_SIZE = 64 << 10 };

static void drain_to_file(cli_output *out, const char *bytes, size_t length, bool urgent)
{
    (void)urgent;
    if (!out->error)
        out->error = hr_file_write(out->descriptor, bytes, length);
}

static void drain_to_stdout(cli_output *out, const char *bytes, size_t length, bool urgent)
{
    (void)urgent;
    if (length == 0)
        return;
    bool seen = cli_stdout_is_terminal();
    if (seen)
        cli_progress_hide();
    int error = hr_file_write(out->descriptor, bytes, length);
    if (seen)
        cli_progress_show(bytes[length - 1] == '\n');

    if (error == EPIPE) {
        cli_progress_stage(NULL, 0);
        cli_end_on_broken_pipe();
    }
    if (error)
        cli_fatal("cannot write the output: %s", cli_errno_text(error));
}

static cli_output standard_output = {.drain = drain_to_stdout, .descriptor = CLI_STDOUT};
cli_output *const cli_stdout = &standard_output;

bool cli_stdout_is_terminal(void)
{
    static atomic_int terminal = -1;
    if (terminal < 0)
        terminal = cli_is_terminal(CLI_STDOUT);
    return terminal;
}

bool cli_line_buffered;

bool cli_stdout_is_watched(void)
{
    return cli_line_buffered || cli_stdout_is_terminal();
}

cli_output cli_output_to_file(int descriptor)
{
    return (cli_output){.drain = drain_to_file, .descriptor = descriptor};
}

void cli_output_free(cli_output *out)
{
    free(out->start);
    out->start = out->cursor = out->end = NULL;
}

void cli_drop_front(cli_output *out, size_t length)
{
    if (length == 0)
        return;
    memmove(out->start, out->start + length, cli_output_length(out) - length);
    out->cursor -= length;
}

static void drain_buffer(cli_output *out, bool urgent)
{
    size_t length = cli_output_length(out);
    out->cursor = out->start;
    out->drain(out, out->start, length, urgent);
}

void cli_flush(cli_output *out)
{
    if (out->drain)
        drain_buffer(out, true);
}

void cli_spill(cli_output *out)
{
    if (out->drain && out->cursor != out->start)
        drain_buffer(out, false);
}

void cli_make_room(cli_output *out, size_t length)
{
    cli_spill(out);
    size_t used = cli_output_length(out), capacity = (size_t)(out->end - out->start);
    size_t needed = out->drain && length < BUFFER_SIZE ? BUFFER_SIZE : used + length + 1;
    out->start = cli_grow(out->start, &capacity, needed, 1);
    out->cursor = out->start + used;
    out->end = out->start + capacity;
}

void cli_put_long(cli_output *out, const void *bytes, size_t length)
{
    if (out->drain && length >= BUFFER_SIZE / 2) {
        cli_spill(out);
        out->drain(out, bytes, length, false);
    } else if (length > 0) {
        cli_make_room(out, length);
        memcpy(out->cursor, bytes, length);
        out->cursor += length;
    }
}

void cli_put_number(cli_output *out, uint64_t number)
{
    out->cursor = cli_write_number(cli_reserve(out, CLI_NUMBER_SIZE), number);
}

void cli_put_repeated(cli_output *out, const char *text, size_t times)
{
    for (size_t length = strlen(text); times > 0; times--)
        cli_put(out, text, length);
}

void cli_printf(cli_output *out, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    if (length <= 0)
        return;
    va_start(arguments, format);
    vsnprintf(cli_reserve(out, (size_t)length + 1), (size_t)length + 1, format, arguments);
    va_end(arguments);
    out->cursor += length;
}

int cli_write_bytes(const void *bytes, size_t length, void *out)
{
    cli_put(out, bytes, length);
    return ((cli_output *)out)->error;
}
