/* From the cells of a table to the rows of its list. */
#ifndef HL_LAYOUT_H
#define HL_LAYOUT_H

#include "table.h"

typedef struct {
    size_t start; /* the first row of data */
    size_t pattern, label, rules;
} hl_layout;

/* Passes over a title and a header, picks the columns and adds the rows. The table has a row.
 * Also false, with no error, if the options take the cells instead. */
bool hl_add_table(hl_table *table, hl_layout *layout);

#endif
