/* hayrake.Pattern: a pattern with its label, its rules and its group. */
#ifndef PATTERN_H
#define PATTERN_H

#include "binding.h"

typedef struct {
    PyObject *text;
    PyObject *label; /* None if there is none */
    PyObject *group; /* None, an int below HAYRAKE_MAX_GROUPS, or a str */
    uint32_t rules;
    bool stars_read; /* read_list() has turned its stars into rules, which must not happen twice */
} pattern_fields;

extern PyType_Spec pattern_spec;

PyObject *pattern_from(const pattern_fields *fields);

/* Lends the fields of a Pattern. Anything else is taken for the text of a plain one. */
pattern_fields fields_of(PyObject *given);

#endif
