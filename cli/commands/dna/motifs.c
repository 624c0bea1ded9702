#include "commands/dna/motifs.h"

#include "commands/dna/letters.h"
#include "input/list/list.h"

#include <inttypes.h>
#include <stdlib.h>

void dna_begin_source(dna_motifs *motifs, const char *path)
{
    motifs->paths = cli_resize(motifs->paths, motifs->path_count + 1, sizeof *motifs->paths);
    motifs->paths[motifs->path_count++] = path;
}

void dna_add_motif(dna_motifs *motifs, hl_chunk name, hl_chunk bases, uint32_t line)
{
    dna_motif motif = {cli_output_length(&motifs->text), (uint32_t)bases.length,
                       .source = (uint32_t)motifs->path_count - 1, .line = line};
    char *normalized = cli_reserve(&motifs->text, bases.length);
    for (size_t i = 0; i < bases.length; i++)
        normalized[i] = dna_normalize(bases.bytes[i]);
    motifs->text.cursor += bases.length;
    if (!hl_same(name, (hl_chunk){normalized, bases.length})) {
        motif.name_length = (uint32_t)name.length;
        cli_put(&motifs->text, name.bytes, name.length);
    }
    motifs->items = cli_grow(motifs->items, &motifs->capacity, motifs->count + 1, sizeof motif);
    motifs->items[motifs->count++] = motif;
}

/* The bases and the name lie side by side, so they are one string and the length of its first part.
 */
static bool *find_repeats(const dna_motifs *motifs)
{
    hl_list list = {.count = motifs->count,
                    .patterns = {cli_allocate(motifs->count, sizeof(char *)),
                                 cli_allocate(motifs->count, sizeof(size_t))},
                    .rules = cli_allocate(motifs->count, sizeof(uint32_t))};
    for (size_t i = 0; i < motifs->count; i++) {
        const dna_motif *motif = &motifs->items[i];
        list.patterns.items[i] = motifs->text.start + motif->at;
        list.patterns.lengths[i] = (size_t)motif->length + motif->name_length;
        list.rules[i] = motif->length;
    }
    bool *repeats = cli_list_repeats(&list, HL_BY_RULES);
    hl_free(&list);
    return repeats;
}

void dna_merge_motifs(dna_motifs *motifs)
{
    bool *repeats = find_repeats(motifs);
    size_t kept = 0;
    for (size_t i = 0; i < motifs->count; i++)
        if (!repeats[i])
            motifs->items[kept++] = motifs->items[i];
    motifs->count = kept;
    free(repeats);
}

void dna_motifs_free(dna_motifs *motifs)
{
    free(motifs->items);
    free(motifs->paths);
    cli_output_free(&motifs->text);
}

char *dna_motif_place(const dna_motifs *motifs, size_t index)
{
    const dna_motif *motif = &motifs->items[index];
    const char *path = motifs->paths[motif->source];
    return path ? cli_format("%s:%" PRIu32, path, motif->line)
                : cli_format("-e %.*s", HL_EXCERPT(dna_motif_name(motifs, index)));
}
