/* hayrake.Match, and hayrake.Matches, which holds the library's records and makes each Match only
 * when it is asked for. */
#ifndef MATCH_H
#define MATCH_H

#include "buffer.h"
#include "matcher.h"

PyObject *match_from(matcher_object *matcher, const hayrake_match *found);

/* Takes over the hayrake_match records in `found`, and leaves it empty. */
PyObject *matches_from(matcher_object *matcher, buffer *found);

#endif
