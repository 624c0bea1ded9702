/* --remove, --only-label and --except-label. A command searches with one set of labels, so the
 * patterns that are turned off are removed like the others, by one edit. */
#ifndef CLI_PATTERN_REMOVAL_H
#define CLI_PATTERN_REMOVAL_H

#include "input/patterns/options.h"

/* Takes over `matcher`, and returns it without those patterns. `folding` has the options that it
 * was built with. An error ends the process. */
hayrake_matcher *cli_remove_unwanted(hayrake_matcher *matcher, const cli_pattern_request *request,
                                     const hl_options *options, const hayrake_options *folding);

#endif
