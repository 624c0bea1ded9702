/* Reads what one -e or -f names. An error ends the process. */
#ifndef CLI_PATTERN_SOURCE_H
#define CLI_PATTERN_SOURCE_H

#include "input/list/list.h"

typedef struct {
    const char *argument;
    bool is_file;
    bool compiled;
    hayrake_matcher *saved;  /* what a compiled file holds, until the build is done */
    size_t first_id, end_id; /* of its patterns in the matcher */
    hl_list list;            /* only what describes it outlasts the build */
} cli_pattern_source;

typedef struct {
    cli_pattern_source *items;
    size_t count;
} cli_pattern_sources;

/* Gives the source its rows or, if it is a compiled matcher, sets `saved`. */
void cli_pattern_source_load(cli_pattern_source *source, const hl_options *options, bool for_grep);

/* A pattern of a matcher, with its label and rules; NULL bytes if it was removed. */
hl_row cli_row_of(const hayrake_matcher *matcher, uint32_t id);

typedef struct {
    cli_pattern_source *source; /* NULL if none has the id */
    hl_row row;                 /* all zero if the source has no rows */
} cli_pattern_place;

/* Where a pattern comes from. */
cli_pattern_place cli_place_of(cli_pattern_sources sources, size_t id);

#endif
