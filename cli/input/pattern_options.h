/* What the pattern options of the command line said. */
#ifndef CLI_PATTERN_OPTIONS_H
#define CLI_PATTERN_OPTIONS_H

#include "input/patterns.h"

typedef struct {
    const char *text;
    bool is_file;
} cli_pattern_argument;

typedef struct {
    cli_pattern_argument *arguments; /* -e and -f, in order */
    size_t argument_count;
    uint32_t flags;       /* as in hayrake_options */
    uint32_t max_ignored; /* 0 unless given */
    cli_texts ignore, map_paths, allow_paths;
} cli_pattern_request;

cli_pattern_request cli_given_patterns(void);

#endif
