/* The loops of hayrake.compat that Python would be too slow for. Each searches with a Matcher, and
 * gives for a match the item of a list of values at the pattern's index. */
#ifndef COMPAT_H
#define COMPAT_H

#include "binding.h"

/* Values lie all over the heap. Asked for together, their cache misses overlap. */
static inline void prefetch_values(PyObject *values, const hayrake_match *matches, size_t count)
{
    Py_ssize_t known = PyList_Size(values);
    for (size_t i = 0; i < count; i++)
        if ((Py_ssize_t)matches[i].pattern < known)
            PREFETCH(PyList_GetItem(values, (Py_ssize_t)matches[i].pattern));
}

/* compat_ends.c */
extern PyType_Spec end_iterator_spec;
PyObject *matches_by_end(PyObject *module, PyObject *const *given, Py_ssize_t count);

/* compat_words.c */
extern PyType_Spec speller_spec;

#endif
