/* What `replace` needs of the labels. */
#ifndef CLI_PATTERN_LABELS_H
#define CLI_PATTERN_LABELS_H

#include "input/patterns/source.h"

/* Ends the process if a pattern has no label, and warns if one has two. */
void cli_check_replacements(const hayrake_matcher *matcher, cli_pattern_sources sources,
                            const hl_options *options);

#endif
