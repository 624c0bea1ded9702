/* The methods of Matcher, by the file that defines them; matcher_type.c documents them. */
#ifndef METHODS_H
#define METHODS_H

#include "arguments.h"
#include "matcher.h"

/* construct.c */
PyObject *matcher_new(PyTypeObject *type, PyObject *positional, PyObject *keywords);
PyObject *matcher_from_file(PyObject *type, PyObject *positional, PyObject *keywords);
PyObject *read_list(PyObject *module, PyObject *positional, PyObject *keywords);

/* edit.c */
PyObject *matcher_edit(matcher_object *self, PyObject *positional, PyObject *keywords);

/* search.c */
PyObject *matcher_find(matcher_object *self, CALL_PARAMETERS);
PyObject *matcher_find_one(matcher_object *self, CALL_PARAMETERS);
PyObject *matcher_contains(matcher_object *self, CALL_PARAMETERS);
PyObject *matcher_count(matcher_object *self, CALL_PARAMETERS);
PyObject *matcher_counts(matcher_object *self, CALL_PARAMETERS);
PyObject *matcher_mask(matcher_object *self, CALL_PARAMETERS);
PyObject *matcher_replace(matcher_object *self, CALL_PARAMETERS);

/* finder.c */
extern PyType_Spec finder_spec;
PyObject *matcher_finditer(matcher_object *self, CALL_PARAMETERS);

/* stream.c */
extern PyType_Spec stream_spec;
PyObject *matcher_find_stream(matcher_object *self, CALL_PARAMETERS);
PyObject *matcher_mask_stream(matcher_object *self, CALL_PARAMETERS);
PyObject *matcher_replace_stream(matcher_object *self, CALL_PARAMETERS);

/* lookup.c */
PyObject *matcher_lookup(matcher_object *self, PyObject *key);
PyObject *matcher_prefixes(matcher_object *self, PyObject *key);
PyObject *matcher_extensions(matcher_object *self, PyObject *positional, PyObject *keywords);
PyObject *matcher_fold(matcher_object *self, PyObject *text);

#endif
