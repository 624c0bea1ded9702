/* A file of motifs: whatever the reader accepts, the library compiles. */
#include "commands/dna/motifs.h"
#include "support/require.h"

#include <hayrake.h>

static void compile_motif(const cli_motifs *motifs, size_t index, bool reverse)
{
    cli_chunk bases = cli_motif_bases(motifs, index, reverse);
    hayrake_wildcard_options options = {.size = sizeof options, .syntax = HAYRAKE_MOTIFS};
    options.mismatches = bases.length > index % 4 ? (uint32_t)(index % 4) : 0;
    hayrake_wildcards *wildcards;
    REQUIRE(!hayrake_wildcards_compile(&bases.bytes, &bases.length, 1, &options, &wildcards, NULL));
    hayrake_wildcards_free(wildcards);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    hl_list list = {.file = cli_list_file_new("motifs")};
    list.file.bytes = cli_allocate(size + 1, 1);
    list.file.length = size;
    memcpy(list.file.bytes, data, size);
    list.file.bytes[size] = '\n';
    cli_motifs motifs = {0};
    if (cli_motifs_parse(&motifs, &list, "motifs", (hl_options){0})) {
        cli_motifs_merge(&motifs);
        if (motifs.count > 0)
            compile_motif(&motifs, motifs.count - 1, size % 2);
    }
    cli_motifs_free(&motifs);
    hl_free(&list);
    return 0;
}
