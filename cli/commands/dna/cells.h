/* Cuts a list of motifs into rows of cells. lists/ does that for CSV, TSV, JSON and workbooks; this
 * adds the lists whose columns blanks part, and those of REBASE. */
#ifndef DNA_CELLS_H
#define DNA_CELLS_H

#include "input/list/list.h"
#include "lists/table.h"

/* `list` is zero but for its file, which is decoded unless it is a workbook, and holds the bytes of
 * the cells. `table` is zero, and must be cleared whatever the result. `options` must outlive it;
 * they are changed to speak of its columns. */
bool dna_read_cells(hl_list *list, hl_options *options, hl_table *table);

#endif
