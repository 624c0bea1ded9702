/* The text of a workbook's cells, from the ways in which SpreadsheetML (ECMA-376) stores it. */
#ifndef HL_CELLS_H
#define HL_CELLS_H

#include "file.h"
#include "xml.h"

typedef struct {
    hl_file *file;
    hl_buffer strings;   /* a chunk for each shared string */
    hl_buffer formatted; /* a bool for each style: whether it shows a number in another form */
} hl_cells;

/* Each takes in a part of the workbook, which may be empty. */
void hl_read_strings(hl_cells *cells, hl_xml xml);
void hl_read_styles(hl_cells *cells, hl_xml xml);

/* Takes the cell whose tag is the current one. `*doubtful` says that the sheet shows, or that
 * somebody typed, something else: a date, an error, a number that has lost digits. */
hl_chunk hl_take_cell(hl_cells *cells, hl_xml *xml, bool *doubtful);

/* The value of decimal digits; SIZE_MAX if `text` is not that, or is very large. */
size_t hl_decimal(hl_chunk text);

#endif
