/* The methods of Matcher that save, load and pickle it. */
#ifndef PERSIST_H
#define PERSIST_H

#include "matcher.h"

PyObject *matcher_save(matcher_object *self, PyObject *positional, PyObject *keywords);
PyObject *matcher_load(PyObject *type, PyObject *positional, PyObject *keywords);
PyObject *matcher_reduce(matcher_object *self, PyObject *unused);
PyObject *matcher_unpickle(PyObject *type, PyObject *positional);

/* For Spark: saves also a matcher whose groups have names, and gives the numbers that its file has
 * for some of them, as select_groups does. */
PyObject *matcher_save_numbered(matcher_object *self, PyObject *path);
PyObject *matcher_group_numbers(matcher_object *self, PyObject *groups);

/* Loads a copy of a bytes object that came from the file `path`, with all checks. */
PyObject *matcher_from_image(PyObject *image, string_kind kind, PyObject *path);

#endif
