/* What a search is to do, checked against its matcher. A stream keeps one for all its chunks. */
#ifndef REQUEST_H
#define REQUEST_H

#include "arguments.h"
#include "matcher.h"

/* With OWN_JOB the caller gives the scanner its work, such as counting. */
typedef enum { FINDING, MASKING, REPLACING, OWN_JOB } task;

/* All zero finds every match. */
typedef struct {
    task doing;
    hayrake_mode mode;
    PyObject *inserted; /* the mask or the replacement: NULL for the default */
    PyObject *function; /* that gives the replacements, or NULL */
    PyObject *groups;   /* from select_groups, or NULL for all */
} request;

/* `*kind` is that of the text, and may still be open. The request is to be cleared in any case. */
bool request_read(request *self, task doing, const arguments *read, matcher_object *matcher,
                  string_kind *kind);

static inline request request_copy(const request *self)
{
    Py_XINCREF(self->inserted);
    Py_XINCREF(self->function);
    Py_XINCREF(self->groups);
    return *self;
}

static inline void request_clear(request *self)
{
    Py_CLEAR(self->inserted);
    Py_CLEAR(self->function);
    Py_CLEAR(self->groups);
}

#endif
