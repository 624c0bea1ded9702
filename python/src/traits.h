/* What a Matcher knows besides its compiled form. An edit starts from a copy. */
#ifndef TRAITS_H
#define TRAITS_H

#include "text.h"

typedef struct {
    string_kind kind;
    uint32_t flags; /* of the options */
    bool stars;
    size_t removed; /* ids that name no pattern any more */

    bool has_labels;       /* the library was given labels */
    PyObject *labels;      /* see labels.h; or NULL */
    size_t foreign_labels; /* how many of those are no strings, and so unknown to the library */
    PyObject *group_names; /* see groups.h; or NULL */

    /* Warnings that wait for their occasion; see notices.h. */
    PyObject *on_replacing; /* or NULL */
    size_t
        without_accents; /* no pattern before this id has a composed accent; SIZE_MAX: no warning */
} matcher_traits;

static inline matcher_traits traits_copy(const matcher_traits *self)
{
    Py_XINCREF(self->labels);
    Py_XINCREF(self->group_names);
    Py_XINCREF(self->on_replacing);
    return *self;
}

static inline void traits_free(matcher_traits *self)
{
    Py_CLEAR(self->labels);
    Py_CLEAR(self->group_names);
    Py_CLEAR(self->on_replacing);
}

#endif
