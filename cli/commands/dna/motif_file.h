/* Reads motifs: typed, in FASTA, or in a list or table. */
#ifndef DNA_MOTIF_FILE_H
#define DNA_MOTIF_FILE_H

#include "commands/dna/motifs.h"
#include "input/list/list.h"

/* Each is false after it has printed an error. `names_matter` if the output shows them. */
bool dna_add_typed_motif(dna_motifs *motifs, const char *typed);
bool dna_read_motifs(dna_motifs *motifs, const char *path, hl_options options, bool names_matter);

/* Adds the motifs of a `list` that is zero but for its `file`, where the messages are left. */
bool dna_parse_motifs(dna_motifs *motifs, hl_list *list, hl_options options, bool names_matter);

#endif
