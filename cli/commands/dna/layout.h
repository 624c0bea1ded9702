/* Which columns of a table hold motifs, and which their names.
 *
 * The sequences are in the column that looks most like bases, and in any other whose cells are long
 * motifs too, as the second primer of a pair is. Their names are under a heading such as `name`, or
 * else in the first column that tells the rows apart. */
#ifndef DNA_LAYOUT_H
#define DNA_LAYOUT_H

#include "lists/columns.h"
#include "lists/table.h"

enum { DNA_MOST_COLUMNS = 256 };

typedef struct {
    size_t sequence;
    size_t name; /* or HL_NO_COLUMN */
} dna_column_pair;

typedef struct {
    size_t start; /* the first row of data */
    size_t width;
    const hl_chunk *headings;
    size_t heading_count;
    size_t count;
    dna_column_pair pairs[DNA_MOST_COLUMNS];
} dna_layout;

/* The table has a row. `names_matter` if the output shows them. */
bool dna_lay_out(const hl_table *table, bool names_matter, dna_layout *layout);

#endif
