/* The keywords that say how text is compared, which Matcher() and Matcher.from_file() share. */
#ifndef TEXT_OPTIONS_H
#define TEXT_OPTIONS_H

#include "build.h"

/* Reads all of `keywords`, which may be NULL, for the function `name`. Allowed phrases must be of
 * `*kind`. */
bool read_text_options(build_input *input, PyObject *keywords, const char *name, string_kind *kind);

/* Raises if an option that was given differs from what a saved matcher was built with. */
bool check_same_options(build_input *input, const hayrake_matcher *saved, PyObject *path);

#endif
