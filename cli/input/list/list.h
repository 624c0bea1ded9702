/* The one reader of lists: plain, CSV or JSON, in any encoding, as people and programs save them.
 */
#ifndef CLI_LIST_H
#define CLI_LIST_H

#include "input/list/file.h"

typedef enum {
    CLI_LIST_TIDY,     /* labels, trimming and merging; the text must be Unicode */
    CLI_LIST_VERBATIM, /* each non-empty line as it is */
    CLI_LIST_GREP      /* verbatim, apart from a byte-order mark and CRLF */
} cli_list_style;

/* In the order of the choices of --list-format. */
typedef enum { CLI_LIST_AUTO, CLI_LIST_LINES, CLI_LIST_CSV, CLI_LIST_JSON } cli_list_format;

/* All zero is the usual reading. */
typedef struct {
    cli_list_style style;
    cli_list_format format; /* automatic: by the file's extension */
    bool hex;
    bool comments;     /* skip the lines that start with # */
    bool keep_repeats; /* in the tidy style; the others always do */
    bool header_given; /* whether `header` settles where a table starts */
    uint64_t header;   /* the line with the names of the columns; 0 for none */
    char separator;    /* of a table; 0 to detect it */
    const char *encoding;
    const char *column, *label_column; /* a name, or a number from 1 */
} cli_list_options;

/* Byte strings, laid out as hayrake_compile takes them. */
typedef struct {
    const char **items;
    size_t *lengths;
} cli_list_column;

/* What reading changed, in rows. */
typedef struct {
    size_t blank, comments, headings, trimmed, commas, merged;
} cli_list_changes;

typedef struct {
    size_t count;
    cli_list_column patterns;
    cli_list_column labels;    /* NULL arrays if no row has one; a NULL item for a row without */
    cli_list_column spellings; /* with `hex`, the patterns as written; otherwise NULL arrays */
    uint32_t *lines;           /* from 1 */
    cli_list_changes changes;
    cli_list_format format; /* as it was read */
    cli_list_file file;     /* holds the bytes of the rows */
    char *hex_bytes;
    size_t capacity;
} cli_list;

/* Reads the rows of a `list` that is zero but for its `file`, where the messages are left. The list
 * must be freed whatever the result. */
bool cli_list_parse(cli_list *list, const cli_list_options *options);

/* The format that the extension of `path` stands for. */
cli_list_format cli_list_format_of(const char *path);

void cli_list_free(cli_list *list);

#endif
