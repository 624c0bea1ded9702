#include "string_list.h"

/* Strings copied between two looks at signals and at other threads' wish for the GIL. */
enum { STRINGS_PER_PAUSE = 1 << 18 };

#define NO_STRING SIZE_MAX

bool string_list_add(string_list *self, PyObject *string)
{
    span view = {.length = NO_STRING};
    if (string != Py_None) {
        if (!span_open(&view, string))
            return false;
        buffer_append(&self->bytes, view.bytes, view.length);
        span_close(&view);
    }
    buffer_append(&self->lengths, &view.length, sizeof view.length);
    buffer_extend(&self->items, sizeof(const char *));
    bool failed = self->bytes.failed || self->lengths.failed || self->items.failed;
    return !failed || raise_status(HAYRAKE_ERROR_MEMORY, NULL);
}

void string_list_free(string_list *self)
{
    buffer_free(&self->bytes);
    buffer_free(&self->lengths);
    buffer_free(&self->items);
}

hayrake_strings string_list_view(string_list *list)
{
    const char **items = list->items.data;
    size_t *lengths = list->lengths.data;
    const char *next = list->bytes.data;
    for (size_t i = 0; i < string_list_count(list); i++) {
        if (lengths[i] == NO_STRING) {
            items[i] = NULL;
            lengths[i] = 0;
        } else {
            items[i] = next;
            next += lengths[i];
        }
    }
    return (hayrake_strings){items, lengths, string_list_count(list)};
}

int is_mapping(PyObject *object)
{
    PyObject *module = PyImport_ImportModule("collections.abc");
    PyObject *mapping = module ? PyObject_GetAttrString(module, "Mapping") : NULL;
    int answer = mapping ? PyObject_IsInstance(object, mapping) : -1;
    Py_XDECREF(mapping);
    Py_XDECREF(module);
    return answer;
}

/* Numbers and arrays of NumPy have buffers too, but nobody means them as patterns. */
static bool is_bytes(PyObject *object)
{
    return PyBytes_Check(object) || PyByteArray_Check(object) || PyMemoryView_Check(object);
}

static bool add_string(string_list *list, PyObject *string, const char *role, string_kind *kind)
{
    size_t index = string_list_count(list);
    if (!PyUnicode_Check(string) && !is_bytes(string))
        return raise_wrong_type(string, "%s (item %zu) must be str or bytes", role, index);
    if (!check_kind(string, role, kind) || !string_list_add(list, string))
        return false;
    if (index % STRINGS_PER_PAUSE != STRINGS_PER_PAUSE - 1)
        return true;
    PyEval_RestoreThread(PyEval_SaveThread());
    return PyErr_CheckSignals() == 0;
}

bool string_list_add_all(string_list *list, PyObject *strings, const char *name, const char *role,
                         string_kind *kind)
{
    if (PyUnicode_Check(strings) || is_bytes(strings)) {
        PyErr_Format(PyExc_TypeError,
                     "%s must be a list of strings, not one string; put it in brackets", name);
        return false;
    }
    PyObject *iterator = PyObject_GetIter(strings);
    if (!iterator) {
        if (!PyErr_ExceptionMatches(PyExc_TypeError))
            return false;
        PyErr_Clear();
        return raise_wrong_type(strings, "%s must be a list of strings", name);
    }
    bool added = true;
    for (PyObject *string; added && (string = PyIter_Next(iterator));) {
        added = add_string(list, string, role, kind);
        Py_DECREF(string);
    }
    Py_DECREF(iterator);
    return !PyErr_Occurred();
}

PyObject *mapping_labels(PyObject *mapping, size_t count)
{
    PyObject *values = PyMapping_Values(mapping);
    PyObject *labels = values ? PyList_AsTuple(values) : NULL;
    Py_XDECREF(values);
    if (labels && (size_t)PyTuple_Size(labels) != count) {
        PyErr_SetString(PyExc_RuntimeError, "the mapping of patterns changed while it was read");
        Py_CLEAR(labels);
    }
    return labels;
}
