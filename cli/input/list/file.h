/* A whole file of rows in memory: its encoding, its lines and the messages about it. Files that
 * are not lists of patterns (maps, signatures, motifs in FASTA) are read through this alone:
 *
 *     cli_list_file file;
 *     if (cli_list_file_read(&file, path) && cli_list_file_decode(&file, encoding))
 *         for (cli_lines lines = cli_lines_of(&file); cli_next_line(&lines);)
 *             use(cli_trim(lines.line), lines.number);
 *     bool good = cli_list_file_report(&file);
 *     cli_list_file_free(&file);
 */
#ifndef CLI_LIST_FILE_H
#define CLI_LIST_FILE_H

#include "output/output.h"

typedef struct {
    char *path;
    char *bytes; /* the file, or its UTF-8 form once decoded */
    size_t length;
    char *encoding; /* what it was converted from, or NULL */
    bool marked;    /* a byte-order mark was removed */
    bool decoded;
    char *error;
    char **warnings;
    size_t warning_count;
} cli_list_file;

/* Takes in the bytes, decompressed. The file must be freed whatever the result. */
bool cli_list_file_read(cli_list_file *file, const char *path);
void cli_list_file_free(cli_list_file *file);

/* Makes the bytes UTF-8 without a mark. `encoding` may be NULL: the file must then be UTF-8, UTF-16
 * or UTF-32. A workbook, a document or a legacy encoding is an error that names it. */
bool cli_list_file_decode(cli_list_file *file, const char *encoding);

/* The same, but converts only if `encoding` or a mark says so, and lets any other bytes be. */
bool cli_list_file_convert(cli_list_file *file, const char *encoding);

/* Swaps the bytes for those that `text` has collected, which the file takes over. */
void cli_list_file_take(cli_list_file *file, cli_output *text);

static inline cli_chunk cli_list_text(const cli_list_file *file)
{
    return (cli_chunk){file->bytes, file->length};
}

/* Each keeps "PATH:LINE: MESSAGE", without the line if that is 0. The first error counts, and
 * cli_list_fail returns false. */
CLI_PRINTF(3) bool cli_list_fail(cli_list_file *file, size_t line, const char *format, ...);
CLI_PRINTF(3) void cli_list_warn(cli_list_file *file, size_t line, const char *format, ...);

/* Prints the error and returns false, or else prints the warnings. */
bool cli_list_file_report(const cli_list_file *file);

/* The same, but an error ends the process. */
void cli_list_file_require(const cli_list_file *file);

typedef struct {
    cli_chunk line; /* without its end */
    uint32_t number;
    const char *next, *end;
    const char *feed; /* the LF that ends the current line or a later one; `end` if none */
    bool returns;     /* whether a CR ends a line, alone or before LF */
} cli_lines;

/* Lines end in LF, CRLF or CR. */
cli_lines cli_lines_of(const cli_list_file *file);
bool cli_next_line(cli_lines *lines);

/* The line that holds the byte at `offset`. */
uint32_t cli_line_at(const cli_list_file *file, size_t offset);

/* Removes the blanks around UTF-8 text: no-break, ideographic and zero-width ones too. */
cli_chunk cli_trim(cli_chunk text);

#endif
