/* A list with columns: its cells, and which of them are patterns and labels. */
#ifndef CLI_LIST_TABLE_H
#define CLI_LIST_TABLE_H

#include "input/list/rows.h"

#define CLI_NO_COLUMN SIZE_MAX

/* A row that is not blank. */
typedef struct {
    size_t first; /* its first cell */
    uint32_t count, filled;
    uint32_t width; /* up to the last cell that is filled */
    uint32_t line;
    bool after_blank;
} cli_table_row;

typedef struct {
    cli_chunk *cells;
    cli_table_row *rows;
    size_t row_count;
} cli_table;

/* Empty beyond the end of the row. */
static inline cli_chunk cli_table_cell(const cli_table *table, size_t row, size_t column)
{
    const cli_table_row *cells = &table->rows[row];
    return column < cells->count ? table->cells[cells->first + column] : (cli_chunk){"", 0};
}

typedef struct {
    size_t start; /* the first row of data */
    size_t pattern, label;
} cli_table_layout;

/* Passes over a title and a header, and picks the columns. The table has a row. Unless it
 * `is_csv`, it has a header only if the options say so. */
bool cli_table_lay_out(const cli_table *table, const cli_list_options *options, bool is_csv,
                       cli_list_file *file, cli_table_layout *layout);

/* The column, from 0, that the value of an option numbers; CLI_NO_COLUMN if it is a name. */
size_t cli_column_number(const char *value);

/* The one of `names` that equals `name`, whatever the case, or CLI_NO_COLUMN. */
size_t cli_column_named(const cli_chunk *names, size_t count, const char *name);

/* The one of `names` that usually heads the patterns, or the labels; or CLI_NO_COLUMN. */
size_t cli_usual_pattern_column(const cli_chunk *names, size_t count);
size_t cli_usual_label_column(const cli_chunk *names, size_t count, size_t pattern_column);

#endif
