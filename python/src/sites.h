/* Searches with hayrake.Wildcards, of a whole text or of a stream, and the Sites that they give. */
#ifndef SITES_H
#define SITES_H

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

extern PyType_Spec site_stream_spec;
extern PyStructSequence_Desc site_description;

PyObject *wildcards_find(wildcards_object *self, CALL_PARAMETERS);
PyObject *wildcards_find_stream(wildcards_object *self, PyObject *unused);

/* NULL is allowed. */
void site_search_free(site_search *self);

#endif
