/* hayrake.Wildcards: the object, which wildcards.c makes and sites.c searches with. */
#ifndef WILDCARDS_H
#define WILDCARDS_H

#include "arguments.h"

typedef struct site_search site_search;

/* The GIL guards `idle`; the rest never changes. */
typedef struct {
    PyObject_HEAD
    hayrake_wildcards *compiled;
    hayrake_wildcard_options options;
    PyObject *patterns; /* a tuple */
    PyObject *labels;   /* a tuple, or NULL */
    site_search *idle;  /* kept from the last search, for the next */
} wildcards_object;

PyObject *wildcards_find(wildcards_object *self, CALL_PARAMETERS);
PyObject *wildcards_find_stream(wildcards_object *self, PyObject *unused);

/* NULL is allowed. */
void site_search_free(site_search *self);

#endif
