/* What the letters of a sequence mean. */
#ifndef DNA_LETTERS_H
#define DNA_LETTERS_H

#include "base/chunk.h"

extern const char dna_complements[256];

/* The IUPAC code for the complements of a code's bases, in upper case; 0 for any other byte. */
static inline char dna_complement(char code)
{
    return dna_complements[(uint8_t)code | 0x20];
}

/* In upper case, with T for U. */
static inline char dna_normalize(char code)
{
    return dna_complement(dna_complement(code));
}

/* Writes the reverse complement, which keeps each letter's case and any byte that is no code.
 * Returns its end. */
char *dna_reverse(char *to, hl_chunk letters);

/* The first byte that is no IUPAC code, or NULL. */
const char *dna_first_non_base(hl_chunk text);

/* How many bytes of `text` are among `letters`, which are in lower case, in either case. */
size_t dna_count_among(hl_chunk text, const char *letters);

/* Most amino acids are written with IUPAC codes of DNA, so a protein must be told by the mixture.
 */
bool dna_looks_like_protein(hl_chunk letters);

/* How a message shows one byte of a file. */
typedef struct {
    char text[12];
} dna_byte_name;
dna_byte_name dna_name_byte(char byte);

/* Why `text`, which has a byte that is no code, is no motif. */
typedef struct {
    char text[160];
} dna_fault;
dna_fault dna_fault_of(hl_chunk text);

#endif
