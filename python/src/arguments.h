/* Reads the arguments of methods. Python's own parser wants a tuple and a dict, which cost as much
 * as the search of a short text. */
#ifndef ARGUMENTS_H
#define ARGUMENTS_H

#include "binding.h"

/* The parameters of a METH_FASTCALL | METH_KEYWORDS method, and the same passed on. */
#define CALL_PARAMETERS PyObject *const *given, Py_ssize_t given_count, PyObject *keywords
#define CALL given, given_count, keywords

/* Those from THREADS on can only be given by keyword. */
typedef enum {
    END,
    TEXT,
    CHUNK,
    MODE,
    MASK,
    REPLACEMENT,
    THREADS,
    GROUPS,
    KEEP_CASE,
    PARAMETER_COUNT
} parameter;

typedef struct {
    const char *method;
    size_t required;
    parameter parameters[7]; /* up to END */
    hayrake_mode default_mode;
} signature;

typedef struct {
    PyObject *values[PARAMETER_COUNT]; /* borrowed; NULL if not given */
    hayrake_mode mode;                 /* with HAYRAKE_KEEP_CASE, if that is asked for */
    uint32_t threads;
} arguments;

bool read_arguments(const signature *expected, CALL_PARAMETERS, arguments *read);

/* Reads an int from 1 to `most`. */
bool read_positive(PyObject *number, const char *name, uint32_t most, uint32_t *value);

enum { MAX_THREADS = 1024 };

#endif
