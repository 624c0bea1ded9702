#include "binding.h"

#include <stdarg.h>

PyTypeObject *matcher_type, *match_type, *match_unpacker_type, *matches_type,
    *matches_iterator_type, *stream_type, *finder_type, *column_type, *wildcards_type,
    *site_stream_type, *site_type, *pattern_type, *end_iterator_type, *speller_type, *values_type;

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

/* Items between two looks at signals and at other threads' wish for the GIL. */
enum { ITEMS_PER_PAUSE = 1 << 18 };

bool for_each(PyObject *items, const char *name, bool (*visit)(PyObject *item, void *context),
              void *context)
{
    if (is_string(items)) {
        PyErr_Format(PyExc_TypeError,
                     "%s must be a list of strings, not one string; put it in brackets", name);
        return false;
    }
    PyObject *iterator = PyObject_GetIter(items);
    if (!iterator) {
        if (!PyErr_ExceptionMatches(PyExc_TypeError))
            return false;
        PyErr_Clear();
        return raise_wrong_type(items, "%s must be a list of strings", name);
    }
    bool going = true;
    PyObject *item;
    for (size_t count = 1; going && (item = PyIter_Next(iterator)); count++) {
        going = visit(item, context);
        Py_DECREF(item);
        if (going && count % ITEMS_PER_PAUSE == 0) {
            PyEval_RestoreThread(PyEval_SaveThread());
            going = PyErr_CheckSignals() == 0;
        }
    }
    Py_DECREF(iterator);
    return !PyErr_Occurred();
}

PyObject *call_helper(const char *module, const char *function, const char *format, ...)
{
    va_list given;
    va_start(given, format);
    PyObject *arguments = Py_VaBuildValue(format, given);
    va_end(given);
    PyObject *imported = arguments ? PyImport_ImportModule(module) : NULL;
    PyObject *callable = imported ? PyObject_GetAttrString(imported, function) : NULL;
    PyObject *result = callable ? PyObject_CallObject(callable, arguments) : NULL;
    Py_XDECREF(callable);
    Py_XDECREF(imported);
    Py_XDECREF(arguments);
    return result;
}

PyObject *compare_as(PyObject *(*key)(PyObject *), PyObject *self, PyObject *other, int operation)
{
    if (!Py_IS_TYPE(other, Py_TYPE(self)))
        return Py_NewRef(Py_NotImplemented);
    PyObject *left = key(self);
    PyObject *right = left ? key(other) : NULL;
    PyObject *answer = right ? PyObject_RichCompare(left, right, operation) : NULL;
    Py_XDECREF(left);
    Py_XDECREF(right);
    return answer;
}

static int compare_ids(const void *left, const void *right)
{
    uint32_t one = *(const uint32_t *)left;
    uint32_t other = *(const uint32_t *)right;
    return (one > other) - (one < other);
}

void sort_ids(uint32_t *ids, size_t count)
{
    if (count > 1)
        qsort(ids, count, sizeof *ids, compare_ids);
}
