/* Warnings, all of the class hayrake.ListWarning, and the errors of lists. Like any other failure,
 * a warning that the program has made an error gives false. */
#ifndef NOTICES_H
#define NOTICES_H

#include "build.h"
#include "matcher.h"

/* Gives the warnings about the file `name`, and then raises its error if it has one. */
bool report_file(const hl_file *file, PyObject *name);

/* Labels that seem to have several values matter only as replacements. The first function keeps
 * that warning in `traits`, and the second gives it, once. */
bool prepare_for_replacing(hl_list *list, PyObject *name, matcher_traits *traits);
bool warn_on_replacing(matcher_object *matcher);

/* Warns of patterns that lose their meaning to skipped characters. The first has the id `first`. */
bool warn_of_surprises(build_input *input, size_t first);

/* Whether a text could get the warning below. */
static inline bool minds_accents(const matcher_object *matcher)
{
    return matcher->traits.without_accents < matcher->count;
}

/* Whether UTF-8 has an accent as a character of its own. It needs no GIL. */
bool has_separate_accent(const char *bytes, size_t length);

/* For a text that has: warns, once, if a pattern has the composed form of an accent. */
bool warn_of_separate_accents(matcher_object *matcher);

#endif
