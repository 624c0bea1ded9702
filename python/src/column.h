/* Searches every row of an Arrow column and gives another. */
#ifndef COLUMN_H
#define COLUMN_H

#include "arguments.h"

/* _core.search_column(operation, matcher, column, the arguments of the method of that name) */
PyObject *search_column(PyObject *module, CALL_PARAMETERS);

#endif
