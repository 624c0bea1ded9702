/* Which row of a table names its columns. A file does not mark that, so whatever is less than sure
 * here comes with a message. */
#ifndef HL_HEADER_H
#define HL_HEADER_H

#include "table.h"

#define HL_NO_ROW SIZE_MAX

enum { HL_HEADER_SAMPLE = 1000 }; /* no later row has a say */

/* The row that looks like a header, by the cells alone; or HL_NO_ROW. */
size_t hl_likely_header(const hl_table *table);

/* The header by the options too. The table has a row. */
bool hl_find_header(const hl_table *table, size_t *header);

#endif
