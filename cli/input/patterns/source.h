/* Reads what one -e or -f names. An error ends the process. */
#ifndef CLI_PATTERN_SOURCE_H
#define CLI_PATTERN_SOURCE_H

#include "input/patterns/patterns.h"

/* Gives the source its rows or, if it is a compiled matcher, sets `saved`. */
void cli_pattern_source_load(cli_pattern_source *source, const cli_list_options *options,
                             bool for_grep);

/* Makes the patterns of `saved` the source's rows. */
void cli_pattern_source_unpack(cli_pattern_source *source);

/* Ends the process with a message about one row. */
CLI_PRINTF(3)
_Noreturn void cli_pattern_source_fail(cli_pattern_source *source, size_t row, const char *format,
                                       ...);

#endif
