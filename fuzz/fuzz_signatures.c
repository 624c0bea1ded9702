/* A file of signatures, and after its first NUL a text: each site lies in the text, in order, and
 * no signature has two. */
#include "commands/scan/signatures.h"
#include "support/require.h"

#include <stdlib.h>

typedef struct {
    uint64_t length, last_end;
    size_t count;
    bool *seen;
} checker;

static int check_sites(const hayrake_site *sites, size_t count, void *context)
{
    checker *check = context;
    for (size_t i = 0; i < count; i++) {
        REQUIRE(sites[i].start < sites[i].end && sites[i].end <= check->length);
        REQUIRE(sites[i].end >= check->last_end);
        REQUIRE(sites[i].pattern < check->count && !check->seen[sites[i].pattern]);
        check->last_end = sites[i].end;
        check->seen[sites[i].pattern] = true;
    }
    return 0;
}

static void search(const cli_signatures *signatures, const uint8_t *text, size_t length)
{
    char *message = NULL;
    hayrake_wildcards *wildcards = cli_signatures_compile(signatures, &message);
    REQUIRE(!wildcards != !message);
    free(message);
    if (!wildcards)
        return;
    size_t count = signatures->used.count;
    checker check = {length, 0, count, checked_calloc(count, sizeof(bool))};
    hayrake_wildcard_scanner *scanner;
    REQUIRE(!hayrake_wildcard_scanner_new(wildcards, NULL, check_sites, &check, &scanner, NULL));
    REQUIRE(hayrake_wildcard_finish(scanner, text, length) == HAYRAKE_OK);
    hayrake_wildcard_scanner_free(scanner);
    hayrake_wildcards_free(wildcards);
    free(check.seen);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    size_t length = strnlen((const char *)data, size);
    size_t text = length + (length < size);
    hl_file file = cli_list_file_new("rules.ndb");
    file.bytes = cli_format("%.*s\n", (int)length, data);
    file.length = length;
    cli_signatures signatures = {0};
    if (cli_signatures_parse(&signatures, &file, file.path))
        search(&signatures, data + text, size - text);
    (void)cli_target_of((cli_chunk){(const char *)data + text, size - text});
    cli_signatures_free(&signatures);
    hl_file_free(&file);
    return 0;
}
