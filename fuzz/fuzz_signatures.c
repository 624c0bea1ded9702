/* A file of signatures, and after its first NUL a text: a hit lies in the text, no signature has
 * two, and a second search with the same memory gives as many. */
#include "commands/scan/databases.h"
#include "commands/scan/matching.h"
#include "support/require.h"

#include <stdlib.h>

static void search(const scan_signatures *signatures, hl_chunk text)
{
    static const hayrake_section SECTIONS[] = {{2, 8}, {UINT64_MAX - 1, 8}, {16, UINT64_MAX}};
    static const hayrake_program PROGRAM = {4, SECTIONS, 3};
    scan_matching *matching = scan_matching_new(signatures, 1);
    scan_hits hits[2] = {0};
    for (size_t round = 0; round < 2; round++) {
        size_t cut = round * text.length / 2;
        scan_matching_begin(matching, scan_target_of(text), &PROGRAM);
        scan_matching_feed(matching, hl_first(text, cut));
        scan_matching_feed(matching, hl_after(text, cut));
        scan_matching_finish(matching, false, &hits[round]);
    }
    REQUIRE(hits[0].count == hits[1].count);
    bool *seen = checked_calloc(signatures->count, sizeof *seen);
    for (size_t i = 0; i < hits[0].count; i++) {
        scan_hit hit = hits[0].items[i];
        REQUIRE(hit.offset < text.length || hit.offset == SCAN_NO_OFFSET);
        REQUIRE(hit.signature < signatures->count && !seen[hit.signature]);
        REQUIRE(hit.signature == hits[1].items[i].signature);
        seen[hit.signature] = true;
    }
    free(seen);
    free(hits[0].items);
    free(hits[1].items);
    scan_matching_free(matching);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    size_t length = strnlen((const char *)data, size);
    size_t text = length + (length < size);
    hl_file file = cli_list_file_new("rules.ndb");
    file.bytes = cli_format("%.*s\n", (int)length, data);
    file.length = length;
    scan_signatures signatures = {0};
    if (scan_parse_file(&signatures, &file)) {
        char *fault = scan_signatures_compile(&signatures);
        if (!fault)
            search(&signatures, (hl_chunk){(const char *)data + text, size - text});
        free(fault);
    }
    scan_signatures_free(&signatures);
    hl_file_free(&file);
    return 0;
}
