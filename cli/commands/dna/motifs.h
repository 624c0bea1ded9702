/* Reads the motifs of `hayrake dna`: typed, in FASTA, or in a list. */
#ifndef CLI_MOTIFS_H
#define CLI_MOTIFS_H

#include "input/list/list.h"

typedef struct {
    size_t name, name_length; /* in the set's `text` */
    size_t bases, length;     /* likewise; their reverse complement follows them */
    const char *path;         /* NULL for a typed one */
    uint64_t line;
} cli_motif;

/* Starts as {0}. */
typedef struct {
    cli_motif *items;
    size_t count, capacity;
    cli_output text;
} cli_motifs;

/* Each is false after it has printed an error. The set keeps `path`. */
bool cli_motifs_add(cli_motifs *motifs, const char *typed);
bool cli_motifs_read(cli_motifs *motifs, const char *path, hl_options options);

/* Adds the motifs of a `list` that is zero but for its `file`, where the messages are left. */
bool cli_motifs_parse(cli_motifs *motifs, hl_list *list, const char *path, hl_options options);

/* Drops each motif that has both the name and the bases of an earlier one. */
void cli_motifs_merge(cli_motifs *motifs);

void cli_motifs_free(cli_motifs *motifs);

static inline cli_chunk cli_motif_name(const cli_motifs *motifs, size_t index)
{
    const cli_motif *motif = &motifs->items[index];
    return (cli_chunk){motifs->text.start + motif->name, motif->name_length};
}

/* In upper case, with T for U. */
static inline cli_chunk cli_motif_bases(const cli_motifs *motifs, size_t index, bool reverse)
{
    const cli_motif *motif = &motifs->items[index];
    return (cli_chunk){motifs->text.start + motif->bases + (reverse ? motif->length : 0),
                       motif->length};
}

#endif
