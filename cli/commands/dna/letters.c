#include "commands/dna/letters.h"

#include <stdio.h>

const char dna_complements[256] = {
    ['a'] = 'T', ['c'] = 'G', ['g'] = 'C', ['t'] = 'A', ['u'] = 'A', ['r'] = 'Y',
    ['y'] = 'R', ['s'] = 'S', ['w'] = 'W', ['k'] = 'M', ['m'] = 'K', ['b'] = 'V',
    ['v'] = 'B', ['d'] = 'H', ['h'] = 'D', ['n'] = 'N'};

char *dna_reverse(char *to, hl_chunk letters)
{
    for (size_t i = letters.length; i-- > 0;) {
        char letter = letters.bytes[i];
        char complement = dna_complement(letter);
        *to++ = (char)(complement ? complement | (letter & 0x20) : letter);
    }
    return to;
}

const char *dna_first_non_base(hl_chunk text)
{
    for (size_t i = 0; i < text.length; i++)
        if (!dna_complement(text.bytes[i]))
            return text.bytes + i;
    return NULL;
}

static uint32_t bit_of(char byte)
{
    unsigned place = ((uint8_t)byte | 0x20U) - 'a';
    return place < 26 ? 1U << place : 0;
}

size_t dna_count_among(hl_chunk text, const char *letters)
{
    uint32_t set = 0;
    for (; *letters; letters++)
        set |= bit_of(*letters);
    size_t count = 0;
    for (size_t i = 0; i < text.length; i++)
        count += (bit_of(text.bytes[i]) & set) != 0;
    return count;
}

/* E, F, I, L, P and Q are a third of a protein, and A, C, G, T and N little more than a quarter.
 * One stray letter, or masking with X, does not make DNA a protein. */
bool dna_looks_like_protein(hl_chunk letters)
{
    size_t only_in_proteins = dna_count_among(letters, "efilpq");
    return only_in_proteins > 0 && 2 * (only_in_proteins + dna_count_among(letters, "dhkmrsvwy")) >
                                       dna_count_among(letters, "acgtunx") + 2;
}

dna_byte_name dna_name_byte(char byte)
{
    dna_byte_name name;
    if (byte >= ' ' && byte <= '~')
        (void)snprintf(name.text, sizeof name.text, "'%c'", byte);
    else
        (void)snprintf(name.text, sizeof name.text, "byte 0x%02x", (uint8_t)byte);
    return name;
}

dna_fault dna_fault_of(hl_chunk text)
{
    bool capitals = true;
    for (size_t i = 0; i < text.length; i++)
        capitals &= (text.bytes[i] >= 'A' && text.bytes[i] <= 'Z') || text.bytes[i] == '*';
    dna_fault fault;
    (void)snprintf(fault.text, sizeof fault.text,
                   "%s is not a base%s; a motif has only ACGTU and the IUPAC codes RYSWKMBDHVN",
                   dna_name_byte(*dna_first_non_base(text)).text,
                   capitals && dna_looks_like_protein(text) ? ", and this looks like a protein"
                                                            : "");
    return fault;
}
