/* The end of a record that names a pattern. */
#ifndef CLI_PATTERNS_PRINT_H
#define CLI_PATTERNS_PRINT_H

#include "input/patterns/patterns.h"
#include "output/output.h"

/* TAB PATTERN [TAB LABEL], or those fields and the closing brace, and then the line feed. */
void cli_put_pattern_fields(cli_output *out, const cli_patterns *patterns, uint32_t pattern,
                            bool json);

/* For people: PATTERN, or PATTERN: LABEL. */
void cli_put_pattern_name(cli_output *out, const cli_patterns *patterns, uint32_t pattern);

#endif
