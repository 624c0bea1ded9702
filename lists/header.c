#include "header.h"

#include "columns.h"
#include "utf8.h"

enum { TITLE_ROWS = 20 }; /* a header is looked for among this many */

static size_t rows_up_to(const hl_table *table, size_t limit)
{
    return table->row_count < limit ? table->row_count : limit;
}

static size_t usual_names_in(const hl_table *table, size_t row)
{
    return hl_usual_name_count(hl_table_cells(table, row), hl_table_rows(table)[row].count);
}

/* Whether the rows above this one are set apart from it, by a blank row or by having less. */
static bool follows_title(const hl_table *table, size_t row)
{
    const hl_table_row *rows = hl_table_rows(table);
    for (size_t above = 0; above < row && !rows[row].after_blank; above++)
        if (rows[above].filled >= rows[row].filled)
            return false;
    return true;
}

/* Whether the first row has a word at the head of a column of numbers. */
static bool heads_numbers(const hl_table *table)
{
    size_t rows = rows_up_to(table, HL_HEADER_SAMPLE);
    for (size_t column = 0; rows > 2 && column < hl_table_rows(table)[0].width; column++) {
        hl_chunk head = hl_table_cell(table, 0, column);
        size_t row = 1;
        while (row < rows && hl_is_number(hl_table_cell(table, row, column)))
            row++;
        if (row == rows && head.length > 0 && !hl_is_number(head))
            return true;
    }
    return false;
}

/* Whether the row has a number, or a value that comes again below, as no header does. */
static bool is_data(const hl_table *table, size_t row)
{
    for (size_t column = 0; column < hl_table_rows(table)[row].width; column++) {
        hl_chunk head = hl_table_cell(table, row, column);
        if (hl_is_number(head))
            return true;
        for (size_t below = row + 1; head.length > 0 && below < rows_up_to(table, HL_HEADER_SAMPLE);
             below++)
            if (hl_same(head, hl_table_cell(table, below, column)))
                return true;
    }
    return table->row_count == 1;
}

static bool is_sure_header(const hl_table *table, size_t row)
{
    return usual_names_in(table, row) >= 2 && follows_title(table, row);
}

static size_t header_by_names(const hl_table *table)
{
    const hl_table_row *rows = hl_table_rows(table);
    size_t header = HL_NO_ROW;
    for (size_t row = 0; row < rows_up_to(table, TITLE_ROWS); row++) {
        if (is_sure_header(table, row))
            return row;
        size_t names = usual_names_in(table, row);
        bool wider = header == HL_NO_ROW || rows[row].filled > rows[header].filled;
        if (table->from_spreadsheet
                ? names >= 2 || (names == 1 && follows_title(table, row) && wider)
                : names == 1 && row == 0 && !is_data(table, row))
            header = row;
    }
    return header;
}

size_t hl_likely_header(const hl_table *table)
{
    size_t header = header_by_names(table);
    return header == HL_NO_ROW && table->row_count > 0 && heads_numbers(table) ? 0 : header;
}

static bool guess_header(const hl_table *table, size_t *header)
{
    hl_file *file = &table->list->file;
    const hl_table_row *rows = hl_table_rows(table);
    if (table->from_spreadsheet && header_by_names(table) == HL_NO_ROW && table->row_count > 1 &&
        rows[0].filled == 1 && rows[1].filled > 1 &&
        (rows[0].count < rows[1].count || rows[1].after_blank))
        return hl_fail(file, HL_HEADER, rows[0].line,
                       "\"%.*s\" may be a title; pass {header} with the line of the column names, "
                       "or {header=0} if every row is data",
                       HL_EXCERPT(hl_table_cell(table, 0, rows[0].width - 1)));
    *header = hl_likely_header(table);
    if (*header != HL_NO_ROW && !is_sure_header(table, *header))
        hl_warn(file, HL_HEADER, rows[*header].line,
                "taken as the names of the columns; pass {header=%u} to confirm that, or "
                "{header=0} if every row is data",
                rows[*header].line);
    else if (*header == HL_NO_ROW && table->from_spreadsheet && !is_data(table, 0))
        hl_warn(file, HL_HEADER, rows[0].line,
                "taken as data; pass {header=0} to confirm that, or {header=%u} if it names the "
                "columns",
                rows[0].line);
    return true;
}

/* The header is the fullest of the first rows that have `name`: a title may be the same word. */
static bool find_named_header(const hl_table *table, const char *name, size_t *header)
{
    const hl_table_row *rows = hl_table_rows(table);
    for (size_t row = 0; row < rows_up_to(table, TITLE_ROWS); row++)
        if (hl_column_named(hl_table_cells(table, row), rows[row].count, name) != HL_NO_COLUMN &&
            (*header == HL_NO_ROW || rows[row].filled > rows[*header].filled))
            *header = row;
    return *header != HL_NO_ROW ||
           hl_fail(&table->list->file, HL_COLUMN, rows[0].line,
                   "no column is named \"%.60s\" (the first is \"%.*s\"); check the name, give a "
                   "number, or pass {header} or {format}",
                   name, HL_EXCERPT(hl_table_cell(table, 0, 0)));
}

bool hl_find_header(const hl_table *table, size_t *header)
{
    const hl_options *options = table->options;
    *header = HL_NO_ROW;
    if (options->header_given) {
        for (size_t row = 0; row < table->row_count; row++)
            if (hl_table_rows(table)[row].line == options->header)
                *header = row;
        return options->header == 0 || *header != HL_NO_ROW ||
               hl_fail(&table->list->file, HL_HEADER, 0,
                       "no row starts on line %llu, which {header} gives",
                       (unsigned long long)options->header);
    }
    const char *const given[] = {options->column, options->label_column, options->rule_column};
    for (size_t i = 0; i < sizeof given / sizeof *given; i++)
        if (given[i] && hl_column_number(given[i]) == HL_NO_COLUMN)
            return find_named_header(table, given[i], header);
    return table->headless || guess_header(table, header);
}
