/* The loops of hayrake.compat that Python would be too slow for. Each searches with a Matcher, and
 * gives for a match the value at the pattern's index. */
#ifndef COMPAT_H
#define COMPAT_H

#include "compat_values.h"

/* compat_ends.c */
extern PyType_Spec end_iterator_spec;
PyObject *matches_by_end(PyObject *module, PyObject *const *given, Py_ssize_t count);

/* compat_words.c */
extern PyType_Spec speller_spec;

#endif
