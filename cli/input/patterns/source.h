/* Reads what one -e or -f names. An error ends the process. */
#ifndef CLI_PATTERN_SOURCE_H
#define CLI_PATTERN_SOURCE_H

#include "input/list/list.h"

/* One -e or -f. */
typedef struct {
    const char *argument;
    bool is_file;
    bool compiled;
    hayrake_matcher *saved; /* what a compiled file holds, until the build is done */
    size_t kept;            /* how many of the matcher's patterns come from here */
    hl_list list;           /* only what describes it outlasts the build */
} cli_pattern_source;

/* Gives the source its rows or, if it is a compiled matcher, sets `saved`. */
void cli_pattern_source_load(cli_pattern_source *source, const hl_options *options, bool for_grep);

/* Makes the patterns of `saved` the source's rows. */
void cli_pattern_source_unpack(cli_pattern_source *source);

#endif
