#include "input/list/file.h"

#include "input/input.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

/* Twice the limit on patterns, for hexadecimal; it also keeps line numbers in 32 bits. */
#define LARGEST_FILE (UINT32_MAX - 1)

enum { READ_BYTES = 64 << 10 }; /* the least that one read asks for */

bool cli_list_file_read(cli_list_file *file, const char *path)
{
    cli_input *input = cli_input_open(path, CLI_DECOMPRESS | CLI_AS_LIST);
    *file = (cli_list_file){.path = cli_format("%s", input->path)};
    size_t capacity = 0, expected = (size_t)input->size;
    bool fits = input->size <= LARGEST_FILE;
    for (size_t got = 1; fits && got > 0; fits = file->length <= LARGEST_FILE) {
        size_t needed = file->length < expected ? expected + READ_BYTES : file->length + 1;
        file->bytes =
            cli_grow(file->bytes, &capacity, needed < READ_BYTES ? READ_BYTES : needed, 1);
        got = cli_input_read_into(input, file->bytes + file->length, capacity - file->length);
        file->length += got;
    }
    if (input->error)
        cli_list_fail(file, 0, "%s", input->error);
    else if (!fits)
        cli_list_fail(file, 0, "larger than the limit of 4 GiB for a list");
    cli_input_forget_error(input);
    cli_input_close(input);
    return !file->error;
}

void cli_list_file_free(cli_list_file *file)
{
    for (size_t i = 0; i < file->warning_count; i++)
        free(file->warnings[i]);
    free((void *)file->warnings);
    free(file->error);
    free(file->encoding);
    free(file->bytes);
    free(file->path);
    *file = (cli_list_file){0};
}

void cli_list_file_take(cli_list_file *file, cli_output *text)
{
    cli_reserve(text, 1);
    free(file->bytes);
    file->bytes = text->start;
    file->length = cli_output_length(text);
    *text = (cli_output){0};
}

__attribute__((format(printf, 3, 0))) static char *located(const cli_list_file *file, size_t line,
                                                           const char *format, va_list arguments)
{
    char message[512];
    (void)vsnprintf(message, sizeof message, format, arguments);
    return line ? cli_format("%s:%zu: %s", file->path, line, message)
                : cli_format("%s: %s", file->path, message);
}

bool cli_list_fail(cli_list_file *file, size_t line, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (!file->error)
        file->error = located(file, line, format, arguments);
    va_end(arguments);
    return false;
}

void cli_list_warn(cli_list_file *file, size_t line, const char *format, ...)
{
    file->warnings = cli_resize((void *)file->warnings, file->warning_count + 1, sizeof(char *));
    va_list arguments;
    va_start(arguments, format);
    file->warnings[file->warning_count++] = located(file, line, format, arguments);
    va_end(arguments);
}

bool cli_list_file_report(const cli_list_file *file)
{
    if (file->error) {
        cli_error("%s", file->error);
        return false;
    }
    for (size_t i = 0; i < file->warning_count; i++)
        cli_warn("%s", file->warnings[i]);
    return true;
}

void cli_list_file_require(const cli_list_file *file)
{
    if (file->error)
        cli_fatal("%s", file->error);
    cli_list_file_report(file);
}

cli_lines cli_lines_of(const cli_list_file *file)
{
    return (cli_lines){.next = file->bytes,
                       .end = file->bytes + file->length,
                       .returns = cli_holds(cli_list_text(file), '\r')};
}

bool cli_next_line(cli_lines *lines)
{
    const char *start = lines->next;
    if (start == lines->end)
        return false;
    /* Remembering the LF keeps a file of CR alone linear. */
    if (!lines->feed || lines->feed < start) {
        lines->feed = memchr(start, '\n', (size_t)(lines->end - start));
        if (!lines->feed)
            lines->feed = lines->end;
    }
    const char *stop = lines->returns ? memchr(start, '\r', (size_t)(lines->feed - start)) : NULL;
    if (!stop)
        stop = lines->feed;
    lines->line = (cli_chunk){start, (size_t)(stop - start)};
    lines->number++;
    if (stop + 1 == lines->feed)
        stop++;
    lines->next = stop == lines->end ? stop : stop + 1;
    return true;
}

uint32_t cli_line_at(const cli_list_file *file, size_t offset)
{
    uint32_t line = 1;
    for (size_t at = 0; at < offset; at++) {
        bool before_feed = at + 1 < file->length && file->bytes[at + 1] == '\n';
        line += file->bytes[at] == '\n' || (file->bytes[at] == '\r' && !before_feed);
    }
    return line;
}

/* Whether the `length` bytes are one character that is white space or has no width. */
static inline bool is_blank(const char *character, size_t length)
{
    const uint8_t *bytes = (const uint8_t *)character;
    if (length == 1)
        return bytes[0] == ' ' || (bytes[0] >= '\t' && bytes[0] <= '\r');
    if (length == 2)
        return bytes[0] == 0xc2 && (bytes[1] == 0x85 || bytes[1] == 0xa0);
    if ((bytes[0] & 0xf0) != 0xe0 || (bytes[0] > 0xe3 && bytes[0] < 0xef))
        return false;
    unsigned code = (bytes[0] & 0x0fu) << 12 | (bytes[1] & 0x3fu) << 6 | (bytes[2] & 0x3fu);
    return code == 0x1680 || (code >= 0x2000 && code <= 0x200b) || code == 0x2028 ||
           code == 0x2029 || code == 0x202f || code == 0x205f || code == 0x2060 || code == 0x3000 ||
           code == 0xfeff;
}

/* The length of the blank at one end of `text`, or 0. */
static inline size_t blank_length(cli_chunk text, bool at_end)
{
    if (text.length == 0)
        return 0;
    const char *edge = at_end ? text.bytes + text.length - 1 : text.bytes;
    if ((uint8_t)*edge < 0x80)
        return is_blank(edge, 1);
    for (size_t length = 2; length <= 3 && length <= text.length; length++)
        if (is_blank(at_end ? edge + 1 - length : edge, length))
            return length;
    return 0;
}

cli_chunk cli_trim(cli_chunk text)
{
    for (size_t length; (length = blank_length(text, false)) > 0;)
        text = cli_after(text, length);
    for (size_t length; (length = blank_length(text, true)) > 0;)
        text.length -= length;
    return text;
}
