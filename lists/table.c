#include "table.h"

#include "options.h"

#include <stdlib.h>

bool hl_table_add_cell(hl_table *table, hl_chunk cell)
{
    cell = hl_field(table->options, cell, &table->trimmed);
    table->open.count++;
    if (cell.length > 0) {
        table->open.filled++;
        table->open.width = table->open.count;
    }
    return hl_push(&table->list->file, &table->cells, &cell, sizeof cell);
}

bool hl_table_end_row(hl_table *table, uint32_t line)
{
    bool blank = table->open.filled == 0;
    table->open.line = line;
    if (blank) {
        table->list->changes.blank++;
        table->cells.length = table->open.first * sizeof(hl_chunk);
    } else {
        if (!hl_push(&table->list->file, &table->rows, &table->open, sizeof table->open))
            return false;
        table->list->changes.trimmed += table->trimmed;
        table->row_count++;
    }
    table->open =
        (hl_table_row){.first = table->cells.length / sizeof(hl_chunk), .after_blank = blank};
    table->trimmed = false;
    return true;
}

void hl_table_clear(hl_table *table)
{
    free(table->cells.bytes);
    free(table->rows.bytes);
    table->cells = table->rows = (hl_buffer){0};
    table->row_count = 0;
    table->open = (hl_table_row){0};
    table->trimmed = false;
}
