/* The rows of a list, for the code that makes or combines them. */
#ifndef CLI_LIST_ROWS_H
#define CLI_LIST_ROWS_H

#include "input/list/list.h"

typedef struct {
    cli_chunk pattern;
    cli_chunk label, spelling; /* NULL bytes if there is none */
    uint32_t line;
} cli_row;

static inline cli_chunk cli_cell(cli_list_column column, size_t row)
{
    return column.items ? (cli_chunk){column.items[row], column.lengths[row]} : (cli_chunk){0};
}

static inline cli_row cli_list_row(const cli_list *list, size_t row)
{
    return (cli_row){cli_cell(list->patterns, row), cli_cell(list->labels, row),
                     cli_cell(list->spellings, row), list->lines[row]};
}

/* The list keeps the pointers, not the bytes. */
void cli_list_add(cli_list *list, const cli_row *row);
void cli_list_add_all(cli_list *list, const cli_list *other);

/* For each row, whether an earlier one has its pattern and, if asked, its label. The caller frees
 * the result. */
bool *cli_list_repeats(const cli_list *list, bool with_labels);

/* Removes the rows that `dropped` marks, and returns how many. */
size_t cli_list_drop(cli_list *list, const bool *dropped);

/* Frees the rows and their bytes, and keeps what describes the list. */
void cli_list_free_rows(cli_list *list);

/* Turns the patterns from hexadecimal into bytes, and keeps them as `spellings`. */
bool cli_list_decode_hex(cli_list *list);

/* Trims a field, unless the list is verbatim, and sets `*trimmed` if that changed it. */
cli_chunk cli_list_field(const cli_list_options *options, cli_chunk field, bool *trimmed);

/* Whether `line` is to be skipped as a comment; it is then counted. */
bool cli_list_skips_comment(cli_list *list, const cli_list_options *options, cli_chunk line);

/* One parser for each format. The file is decoded. */
bool cli_list_parse_lines(cli_list *list, const cli_list_options *options);
bool cli_list_parse_table(cli_list *list, const cli_list_options *options);
bool cli_list_parse_json(cli_list *list, const cli_list_options *options);

#endif
