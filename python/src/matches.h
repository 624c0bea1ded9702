/* hayrake.Matches, which holds the library's records and makes a Match when it is asked for. */
#ifndef MATCHES_H
#define MATCHES_H

#include "buffer.h"
#include "matcher.h"

extern PyType_Spec matches_spec, matches_iterator_spec;

/* Takes over the hayrake_match records in `found`, and leaves it empty. */
PyObject *matches_from(matcher_object *matcher, buffer *found);

#endif
