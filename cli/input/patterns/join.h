/* Makes one matcher of all the sources. If the first is a compiled matcher, it is the *base*: the
 * others are added to it by an edit, so its ids and groups stay. An error ends the process. */
#ifndef CLI_PATTERN_JOIN_H
#define CLI_PATTERN_JOIN_H

#include "input/patterns/source.h"

/* Sets the ids of each source. With `merge`, a list loses the rows that an earlier source has. */
hayrake_matcher *cli_join_sources(cli_pattern_sources sources, const hayrake_options *options,
                                  bool merge);

#endif
