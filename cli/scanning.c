/* What the workers of every command do with the library's scanners. */
#include "driver.h"

hayrake_scanner *cli_scanner_new(const hayrake_matcher *matcher, uint32_t flags, unsigned threads)
{
    hayrake_scanner_options options = {.size = sizeof options, .flags = flags, .threads = threads};
    hayrake_scanner *scanner;
    hayrake_error error;
    hayrake_status status = hayrake_scanner_new(matcher, &options, &scanner, &error);
    if (status != HAYRAKE_OK && threads > 1) {
        /* One thread gives the same results, where the system allows no more. */
        options.threads = 1;
        status = hayrake_scanner_new(matcher, &options, &scanner, &error);
    }
    if (status != HAYRAKE_OK)
        cli_fatal("%s", error.message);
    return scanner;
}

void cli_check(hayrake_status status)
{
    if (status != HAYRAKE_OK && status != HAYRAKE_STOPPED)
        cli_fatal("%s", hayrake_status_text(status));
}

void cli_scan_input(hayrake_scanner *scanner, cli_input *input)
{
    hayrake_status status = HAYRAKE_OK;
    for (cli_chunk chunk; status == HAYRAKE_OK && cli_input_read(input, &chunk);)
        status = hayrake_feed(scanner, chunk.bytes, chunk.length);
    cli_check(status);
    cli_check(hayrake_finish(scanner, NULL, 0));
}
