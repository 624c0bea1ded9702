#include "binding.h"

#include <stdarg.h>

PyTypeObject *matcher_type, *match_type, *match_unpacker_type, *matches_type,
    *matches_iterator_type, *stream_type, *finder_type, *column_type, *wildcards_type,
    *site_stream_type, *site_type, *end_iterator_type, *speller_type;

void *new_object(PyTypeObject *type)
{
    return PyType_GenericAlloc(type, 0);
}

void free_object(void *object)
{
    PyTypeObject *type = Py_TYPE((PyObject *)object);
    PyObject_GC_Del(object);
    Py_DECREF(type);
}

bool raise_status(hayrake_status status, const hayrake_error *error)
{
    PyObject *type = PyExc_ValueError;
    if (status == HAYRAKE_ERROR_MEMORY)
        type = PyExc_MemoryError;
    else if (status == HAYRAKE_ERROR_SYSTEM)
        type = PyExc_OSError;
    else if (status == HAYRAKE_ERROR_CPU)
        type = PyExc_RuntimeError;
    PyErr_Format(type, "%s", error ? error->message : hayrake_status_text(status));
    return false;
}

bool raise_wrong_type(PyObject *given, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    PyObject *rule = PyUnicode_FromFormatV(format, arguments);
    va_end(arguments);
    PyObject *name = rule ? PyType_GetName(Py_TYPE(given)) : NULL;
    if (name)
        PyErr_Format(PyExc_TypeError, "%U, not %U", rule, name);
    Py_XDECREF(name);
    Py_XDECREF(rule);
    return false;
}

bool check_stream_idle(bool running)
{
    if (running)
        PyErr_SetString(PyExc_RuntimeError,
                        "this stream is already running; give each thread its own");
    return !running;
}
