/* Searches every row of an Arrow column and gives another. */
#ifndef COLUMN_H
#define COLUMN_H

#include "binding.h"

/* _core.search_column(matcher, column, operation, mode or mask, threads) */
PyObject *search_column(PyObject *module, PyObject *positional);

#endif
