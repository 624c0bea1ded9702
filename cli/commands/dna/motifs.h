/* The motifs of a search, with their names. */
#ifndef DNA_MOTIFS_H
#define DNA_MOTIFS_H

#include "output/output.h"

typedef struct {
    size_t at; /* of its bases in the set's `text`; its name follows them */
    uint32_t length;
    uint32_t name_length; /* 0 if the bases are the name */
    uint32_t source;      /* in the set's `paths` */
    uint32_t line;
} dna_motif;

/* Starts as {0}. */
typedef struct {
    dna_motif *items;
    size_t count, capacity;
    cli_output text;
    const char **paths; /* NULL for motifs that were typed */
    size_t path_count;
} dna_motifs;

/* Says where the next motifs come from. The set keeps `path`. */
void dna_begin_source(dna_motifs *motifs, const char *path);

/* `bases` are IUPAC codes, at least one, and `name` is not empty. */
void dna_add_motif(dna_motifs *motifs, hl_chunk name, hl_chunk bases, uint32_t line);

/* Drops each motif that has both the name and the bases of an earlier one. */
void dna_merge_motifs(dna_motifs *motifs);

void dna_motifs_free(dna_motifs *motifs);

/* In upper case, with T for U. */
static inline hl_chunk dna_motif_bases(const dna_motifs *motifs, size_t index)
{
    const dna_motif *motif = &motifs->items[index];
    return (hl_chunk){motifs->text.start + motif->at, motif->length};
}

static inline hl_chunk dna_motif_name(const dna_motifs *motifs, size_t index)
{
    hl_chunk bases = dna_motif_bases(motifs, index);
    uint32_t length = motifs->items[index].name_length;
    return length > 0 ? (hl_chunk){bases.bytes + bases.length, length} : bases;
}

/* "PATH:LINE" or "-e MOTIF", for a message. Free it. */
char *dna_motif_place(const dna_motifs *motifs, size_t index);

#endif
