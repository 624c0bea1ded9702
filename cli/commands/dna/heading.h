/* Where the motifs of a table begin.
 *
 * Fifteen letters are IUPAC codes, so a heading such as gRNA is a motif too, and one that most
 * reads hold. It is told by the rest of its column: above guides of twenty plain capitals, it is
 * short, is degenerate, and has another case. GANTC has the same case, and stays a motif. Whatever
 * is less than sure gets a warning. */
#ifndef DNA_HEADING_H
#define DNA_HEADING_H

#include "lists/table.h"

enum { DNA_SAMPLE_ROWS = 1000 }; /* no later row has a say in how a table is read */

/* The first row of data, where `column` has the sequences. The row before it names the columns. */
size_t dna_first_data_row(const hl_table *table, size_t column);

/* Whether `text` holds one of `words`, which end with NULL and are in lower case, in any case. */
bool dna_mentions(hl_chunk text, const char *const *words);

#endif
