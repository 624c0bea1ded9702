/* Sequences as catalogues and vendors write them. */
#ifndef DNA_NOTATION_H
#define DNA_NOTATION_H

#include "commands/dna/letters.h"
#include "output/output.h"

/* Gives `text` without what is no base and takes no place among them:
 *
 *     G^AATTC  G^AATT_C  G'AATTC  G/AATTC  GGTCTC(1/5)  (8/13)GACNNNNNNTGG(12/7)     cut marks
 *     5'-ACG TAC-3'  /5Phos/A*C*GTAC                     ends, blanks and modifications
 *
 * Anything else stays, for the caller to refuse. The result lies in `text` or in `scratch`. */
hl_chunk dna_strip_notation(hl_chunk text, cli_output *scratch);

static inline bool dna_is_motif(hl_chunk stripped)
{
    return stripped.length > 0 && !dna_first_non_base(stripped);
}

/* Whether a text that is no motif is more likely a mistyped one than a name or a heading. */
bool dna_is_near_motif(hl_chunk text);

/* How much a text looks like bases; negative if it hardly does. Names such as Dam and rRNA are
 * IUPAC codes too, but get less than GAT and GATC. */
int64_t dna_likeness(hl_chunk text);

#endif
