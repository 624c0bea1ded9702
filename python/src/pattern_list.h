/* Reads the patterns of a build or an edit: strings and Patterns, or a mapping to labels. */
#ifndef PATTERN_LIST_H
#define PATTERN_LIST_H

#include "build.h"
#include "traits.h"

/* Puts into `input` what the library takes, and into `traits` the rest. The first pattern gets the
 * id `first`. Messages call the argument `name`. */
bool read_patterns(build_input *input, matcher_traits *traits, size_t first, PyObject *patterns,
                   const char *name);

#endif
