#include "search/scanner.h"

hayrake_scanner *cli_scanner_new(const hayrake_matcher *matcher, uint32_t flags, unsigned threads)
{
    hayrake_scanner_options options = {.size = sizeof options, .flags = flags, .threads = threads};
    hayrake_scanner *scanner;
    hayrake_error error;
    if (hayrake_scanner_new(matcher, &options, &scanner, &error) == HAYRAKE_OK)
        return scanner;
    if (threads == 1)
        cli_fail_with(&error);
    return cli_scanner_new(matcher, flags, 1);
}

hayrake_wildcard_scanner *cli_wildcard_scanner_new(const hayrake_wildcards *wildcards,
                                                   unsigned threads, hayrake_on_sites on_sites,
                                                   void *context)
{
    hayrake_scanner_options options = {.size = sizeof options, .threads = threads};
    hayrake_wildcard_scanner *scanner;
    hayrake_error error;
    if (hayrake_wildcard_scanner_new(wildcards, &options, on_sites, context, &scanner, &error) ==
        HAYRAKE_OK)
        return scanner;
    if (threads == 1)
        cli_fail_with(&error);
    return cli_wildcard_scanner_new(wildcards, 1, on_sites, context);
}

void cli_scan_input(hayrake_scanner *scanner, cli_input *input)
{
    hayrake_status status = HAYRAKE_OK;
    for (hl_chunk chunk; status == HAYRAKE_OK && cli_input_read(input, &chunk);)
        status = hayrake_feed(scanner, chunk.bytes, chunk.length);
    cli_check(status);
    cli_check(hayrake_finish(scanner, NULL, 0));
}
