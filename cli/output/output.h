/* This folder owns what the commands write, and its forms. An output is a buffer that drains into
 * a file, or grows. One thread uses it at a time. */
#ifndef CLI_OUTPUT_H
#define CLI_OUTPUT_H

#include "base/chunk.h"
#include "base/memory.h"
#include "platform/terminal.h"

typedef struct cli_output cli_output;

struct cli_output {
    char *start, *cursor, *end;
    /* Takes bytes that leave the buffer; `urgent` if they should reach the reader now. NULL makes
     * the buffer grow instead, so a zeroed cli_output collects text in memory. */
    void (*drain)(cli_output *out, const char *bytes, size_t length, bool urgent);
    void *context;
    int descriptor;
    int error; /* errno of the first write that failed; later ones are dropped */
};

/* A write that fails here ends the process: quietly for a closed pipe, else with a message. */
extern cli_output *const cli_stdout;

bool cli_stdout_is_terminal(void);

/* Whether results must not wait in a buffer: on a terminal, or if the user has said so. */
bool cli_stdout_is_watched(void);
extern bool cli_line_buffered;

/* An output to an open file. The caller flushes it, looks at `error` and closes the file. */
cli_output cli_output_to_file(int descriptor);
void cli_output_free(cli_output *out);

/* Both empty the buffer; cli_flush also sees to it that the bytes reach the reader. */
void cli_spill(cli_output *out);
void cli_flush(cli_output *out);

/* The slow paths of the inline functions below. */
void cli_make_room(cli_output *out, size_t length);
void cli_put_long(cli_output *out, const void *bytes, size_t length);

static inline size_t cli_output_length(const cli_output *out)
{
    return (size_t)(out->cursor - out->start);
}

/* What an output in memory has collected. */
static inline hl_chunk cli_collected(const cli_output *out)
{
    return (hl_chunk){out->start ? out->start : "", cli_output_length(out)};
}

static inline void cli_clear(cli_output *out)
{
    out->cursor = out->start;
}

/* Removes the first `length` bytes of an output in memory. */
void cli_drop_front(cli_output *out, size_t length);

/* Returns the cursor, with room for `length` bytes. The caller writes there and moves it on. */
static inline char *cli_reserve(cli_output *out, size_t length)
{
    if ((size_t)(out->end - out->cursor) <= length)
        cli_make_room(out, length);
    return out->cursor;
}

static inline void cli_put(cli_output *out, const void *bytes, size_t length)
{
    if ((size_t)(out->end - out->cursor) <= length) {
        cli_put_long(out, bytes, length);
    } else if (length > 0) {
        memcpy(out->cursor, bytes, length);
        out->cursor += length;
    }
}

static inline void cli_put_char(cli_output *out, char byte)
{
    *cli_reserve(out, 1) = byte;
    out->cursor++;
}

static inline void cli_put_text(cli_output *out, const char *text)
{
    cli_put(out, text, strlen(text));
}

void cli_put_number(cli_output *out, uint64_t number);
void cli_put_repeated(cli_output *out, const char *text, size_t times);
CLI_PRINTF(2) void cli_printf(cli_output *out, const char *format, ...);

/* A hayrake_on_bytes whose context is a cli_output. It stops the work once a write has failed. */
int cli_write_bytes(const void *bytes, size_t length, void *out);

#endif
