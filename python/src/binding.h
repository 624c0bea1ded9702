/* What every file of the extension uses. It comes first, since Python.h must.
 *
 * The extension's files depend on each other in this order, lowest first:
 *
 *     helpers   binding, buffer, gil, text, arguments, string_list, the Arrow reader and writer
 *     building  groups, labels, pattern, list_file, build, pattern_list, text_options
 *     matcher   entries, matcher, match, matches, notices
 *     work      request, job
 *     methods   construct, edit, persist, search, finder, stream, lookup, column, sites, compat_*
 *     types     matcher_type, wildcards, module
 *
 * Unless it says otherwise, a function here needs the GIL, and one that returns false or NULL has
 * raised an exception. */
#ifndef BINDING_H
#define BINDING_H

#define Py_LIMITED_API 0x030B0000
#define PY_SSIZE_T_CLEAN
#include <Python.h>
#include <structmember.h>

#include "hayrake.h"

#include <stdlib.h>
#include <string.h>

/* The module makes these when it is imported. */
extern PyTypeObject *matcher_type, *match_type, *match_unpacker_type, *matches_type,
    *matches_iterator_type, *stream_type, *finder_type, *column_type, *wildcards_type,
    *site_stream_type, *site_type, *pattern_type, *end_iterator_type, *speller_type, *values_type;

#define TYPE_FLAGS (Py_TPFLAGS_DEFAULT | Py_TPFLAGS_IMMUTABLETYPE | Py_TPFLAGS_HAVE_GC)
#define RESULT_TYPE_FLAGS (TYPE_FLAGS | Py_TPFLAGS_DISALLOW_INSTANTIATION)

/* Lets annotations such as Matcher[str] be evaluated. */
#define GENERIC_METHOD                                                                             \
    {                                                                                              \
        "__class_getitem__", Py_GenericAlias, METH_O | METH_CLASS, NULL                            \
    }

/* For a method table, whose entries all have one declared type. */
#define AS_METHOD(function) ((PyCFunction)(void (*)(void))(function))

#ifdef __GNUC__
#define PREFETCH(address) __builtin_prefetch(address)
#else
#define PREFETCH(address) ((void)(address))
#endif

/* In matches. More hides a longer wait for memory; less leaves fewer at the end without help. */
#define PREFETCH_DISTANCE ((size_t)6)

/* A zeroed instance, and the last step of its tp_dealloc. */
void *new_object(PyTypeObject *type);
void free_object(void *object);

/* These raise and return false. `error` may be NULL. The second appends ", not TYPE". */
bool raise_status(hayrake_status status, const hayrake_error *error);
bool raise_wrong_type(PyObject *given, const char *format, ...);

static inline bool raise_no_memory(void)
{
    PyErr_NoMemory();
    return false;
}

static inline bool check_status(hayrake_status status, const hayrake_error *error)
{
    return status == HAYRAKE_OK || status == HAYRAKE_STOPPED || raise_status(status, error);
}

/* Another thread, or a callback, must not touch a stream's scanner in the middle of a call. */
bool check_stream_idle(bool running);

/* Calls `visit` for each item of an iterable, which a message calls `name`. One string is refused,
 * since its characters are never what was meant. */
bool for_each(PyObject *items, const char *name, bool (*visit)(PyObject *item, void *context),
              void *context);

/* Numbers and arrays of NumPy have buffers too, but nobody means them as patterns. */
static inline bool is_string(PyObject *object)
{
    return PyUnicode_Check(object) || PyBytes_Check(object) || PyByteArray_Check(object) ||
           PyMemoryView_Check(object);
}

/* Calls a function of one of the package's Python modules. `format` builds a tuple. */
PyObject *call_helper(const char *module, const char *function, const char *format, ...);

/* A tp_richcompare that compares two objects of one type by what `key` makes of them. */
PyObject *compare_as(PyObject *(*key)(PyObject *), PyObject *self, PyObject *other, int operation);

void sort_ids(uint32_t *ids, size_t count);

static inline size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

#endif
