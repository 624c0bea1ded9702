/* The values of a stand-in, by the indices of its matcher. A list would do, but the stable ABI
 * hides where a list's items lie, so that they could not be prefetched. */
#ifndef COMPAT_VALUES_H
#define COMPAT_VALUES_H

#include "buffer.h"

typedef struct {
    PyObject_HEAD
    buffer items;
} values_object;

extern PyType_Spec values_spec;

static inline size_t values_count(const values_object *self)
{
    return self->items.size / sizeof(PyObject *);
}

/* Lends a value; None if there is no such index. */
static inline PyObject *values_get(const values_object *self, size_t index)
{
    return index < values_count(self) ? ((PyObject **)self->items.data)[index] : Py_None;
}

/* Lends the value of the first of `count` matches, and asks the cache for later ones. */
static inline PyObject *values_next(const values_object *self, const hayrake_match *matches,
                                    size_t count)
{
    if (count > 2 * PREFETCH_DISTANCE) {
        PREFETCH((PyObject **)self->items.data + matches[2 * PREFETCH_DISTANCE].pattern);
        PREFETCH(values_get(self, matches[PREFETCH_DISTANCE].pattern));
    }
    return values_get(self, matches->pattern);
}

#endif
