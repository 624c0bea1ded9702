/* The labels that the library cannot give back as they were given: any but a plain string of the
 * matcher's kind. They lie in a list of pages. An edited matcher shares the pages that it does not
 * change, so that an edit takes no time for each pattern. */
#ifndef LABELS_H
#define LABELS_H

#include "binding.h"

/* Lends the label of an id, or gives None. `pages` is NULL while there are none. */
PyObject *labels_get(PyObject *pages, size_t id);

/* Sets a label, or with None drops it. What another matcher shares is first copied. */
bool labels_set(PyObject **pages, size_t id, PyObject *label);

#endif
