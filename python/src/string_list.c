#include "string_list.h"

#define NO_STRING SIZE_MAX

bool string_list_add_bytes(string_list *self, const char *bytes, size_t length)
{
    size_t noted = bytes ? length : NO_STRING;
    bool added = buffer_append(&self->bytes, bytes, length) &&
                 buffer_extend(&self->items, sizeof(const char *)) &&
                 buffer_append(&self->lengths, &noted, sizeof noted);
    return added || raise_no_memory();
}

bool string_list_add(string_list *self, PyObject *string)
{
    span view;
    span_clear(&view);
    bool added = (string == Py_None || span_open(&view, string)) &&
                 string_list_add_bytes(self, view.bytes, view.length);
    span_close(&view);
    return added;
}

bool string_list_add_checked(string_list *self, PyObject *string, const char *role,
                             string_kind *kind)
{
    if (!is_string(string))
        return raise_wrong_type(string, "%s (item %zu) must be str or bytes", role,
                                string_list_count(self));
    return check_kind(string, role, kind) && string_list_add(self, string);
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
    for (size_t i = 0; !list->viewed && i < string_list_count(list); i++) {
        if (lengths[i] == NO_STRING) {
            items[i] = NULL;
            lengths[i] = 0;
        } else {
            items[i] = next;
            next += lengths[i];
        }
    }
    list->viewed = string_list_count(list) > 0;
    return (hayrake_strings){items, lengths, string_list_count(list)};
}

int is_mapping(PyObject *object)
{
    if (PyList_CheckExact(object) || PyDict_CheckExact(object))
        return PyDict_CheckExact(object);
    PyObject *module = PyImport_ImportModule("collections.abc");
    PyObject *mapping = module ? PyObject_GetAttrString(module, "Mapping") : NULL;
    int answer = mapping ? PyObject_IsInstance(object, mapping) : -1;
    Py_XDECREF(mapping);
    Py_XDECREF(module);
    return answer;
}

bool mapping_values(PyObject *patterns, PyObject **values)
{
    int mapping = is_mapping(patterns);
    PyObject *list = mapping > 0 ? PyMapping_Values(patterns) : NULL;
    *values = list ? PyList_AsTuple(list) : NULL;
    Py_XDECREF(list);
    return mapping == 0 || *values;
}

bool check_value_count(PyObject *values, size_t count)
{
    bool fits = !values || (size_t)PyTuple_Size(values) == count;
    if (!fits)
        PyErr_SetString(PyExc_RuntimeError, "the mapping of patterns changed while it was read");
    return fits;
}
