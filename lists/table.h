/* The cells of a list with columns, whichever format they came in. */
#ifndef HL_TABLE_H
#define HL_TABLE_H

#include "rows.h"

/* A row that is not blank. */
typedef struct {
    size_t first; /* its first cell */
    uint32_t count, filled;
    uint32_t width; /* up to the last cell that is filled */
    uint32_t line;
    bool after_blank;
} hl_table_row;

typedef struct hl_table {
    hl_list *list; /* that counts the changes and takes the notices */
    const hl_options *options;
    bool from_spreadsheet; /* so a title and a header are likely; otherwise they need evidence */
    bool headless;         /* it has a header only if the options say so */
    bool ragged;           /* a row may be longer than the header */
    hl_buffer cells, rows;
    size_t row_count;
    hl_table_row open; /* the row that is being made */
    bool trimmed;      /* a cell of that was */
} hl_table;

bool hl_table_add_cell(hl_table *table, hl_chunk cell);
bool hl_table_end_row(hl_table *table, uint32_t line);

/* Frees the cells, after which the table may be filled again. */
void hl_table_clear(hl_table *table);

static inline const hl_table_row *hl_table_rows(const hl_table *table)
{
    return (const hl_table_row *)(const void *)table->rows.bytes;
}

static inline const hl_chunk *hl_table_cells(const hl_table *table, size_t row)
{
    return (const hl_chunk *)(const void *)table->cells.bytes + hl_table_rows(table)[row].first;
}

/* Empty beyond the end of the row. */
static inline hl_chunk hl_table_cell(const hl_table *table, size_t row, size_t column)
{
    return column < hl_table_rows(table)[row].count ? hl_table_cells(table, row)[column]
                                                    : (hl_chunk){"", 0};
}

#endif
