/* A file of motifs: whatever the reader accepts, the library compiles, and finds in itself. The
 * input's length picks the name of the file and the options. */
#include "commands/dna/letters.h"
#include "commands/dna/motif_file.h"
#include "support/require.h"

static int note_exact_site(const hayrake_site *sites, size_t count, void *found)
{
    for (size_t i = 0; i < count; i++)
        *(bool *)found |= sites[i].mismatches == 0;
    return 0;
}

static void search_for_itself(hl_chunk bases, uint32_t differences, bool edits)
{
    differences = bases.length > differences ? differences : 0;
    hayrake_wildcard_options options = {.size = sizeof options,
                                        .syntax = HAYRAKE_MOTIFS,
                                        .mismatches = edits ? 0 : differences,
                                        .edits = edits ? differences : 0};
    hayrake_wildcards *wildcards;
    hayrake_wildcard_scanner *scanner;
    bool found = false;
    REQUIRE(!hayrake_wildcards_compile(&bases.bytes, &bases.length, 1, &options, &wildcards, NULL));
    REQUIRE(
        !hayrake_wildcard_scanner_new(wildcards, NULL, note_exact_site, &found, &scanner, NULL));
    REQUIRE(!hayrake_wildcard_finish(scanner, bases.bytes, bases.length));
    REQUIRE(found == (dna_count_among(bases, "acgt") == bases.length));
    hayrake_wildcard_scanner_free(scanner);
    hayrake_wildcards_free(wildcards);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const PATHS[] = {"m", "m", "m.csv", "m.tsv", "m.json"};
    static const hl_options OPTIONS[] = {{0},
                                         {0},
                                         {0},
                                         {.column = "2-", .label_column = "1"},
                                         {.column = "seq", .split = "|", .split_label = "/"},
                                         {.header_given = true, .header = 2},
                                         {.separator = "space"}};
    hl_list list = {.file = cli_list_file_new(PATHS[size % 5])};
    list.file.bytes = cli_allocate(size + 1, 1);
    list.file.length = size;
    memcpy(list.file.bytes, data, size);
    dna_motifs motifs = {0};
    dna_begin_source(&motifs, list.file.path);
    bool good = dna_parse_motifs(&motifs, &list, OPTIONS[size % 7], true);
    REQUIRE(good == hl_is_good(&list.file));
    dna_merge_motifs(&motifs);
    for (size_t i = 0; i < motifs.count; i++)
        REQUIRE(dna_motif_name(&motifs, i).length > 0 &&
                !dna_first_non_base(dna_motif_bases(&motifs, i)));
    if (good && motifs.count > 0 && size % 3 == 0) /* it takes far longer than the reading */
        search_for_itself(dna_motif_bases(&motifs, motifs.count - 1), motifs.count % 4, size % 2);
    dna_motifs_free(&motifs);
    hl_free(&list);
    return 0;
}
