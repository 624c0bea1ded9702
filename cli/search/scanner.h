/* What every command does with the library's scanners. */
#ifndef CLI_SCANNER_H
#define CLI_SCANNER_H

#include "base/status.h"
#include "input/input.h"

/* Never NULL. Where the system allows no more, they use one thread, with the same results. */
hayrake_scanner *cli_scanner_new(const hayrake_matcher *matcher, uint32_t flags, unsigned threads);
hayrake_wildcard_scanner *cli_wildcard_scanner_new(const hayrake_wildcards *wildcards,
                                                   unsigned threads, hayrake_on_sites on_sites,
                                                   void *context);

/* Feeds the whole input to the scanner's job as one text, or as much as the job wants. */
void cli_scan_input(hayrake_scanner *scanner, cli_input *input);

#endif
