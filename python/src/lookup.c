/* The methods of Matcher that treat its patterns as a dictionary. */
#include "buffer.h"
#include "methods.h"

/* Stops with the exception set. */
static int append_index(uint32_t pattern, void *list)
{
    PyObject *index = PyLong_FromUnsignedLong(pattern);
    bool appended = index && PyList_Append(list, index) == 0;
    Py_XDECREF(index);
    return !appended;
}

static PyObject *related(matcher_object *self, PyObject *key, hayrake_relation relation)
{
    string_kind kind = self->kind;
    span view = {0};
    PyObject *list = check_kind(key, "key", &kind) && span_open(&view, key) ? PyList_New(0) : NULL;
    if (list) {
        hayrake_status status =
            hayrake_lookup(self->compiled, view.bytes, view.length, relation, append_index, list);
        if (status == HAYRAKE_STOPPED || !check_status(status, NULL))
            Py_CLEAR(list);
    }
    span_close(&view);
    return list;
}

PyObject *matcher_lookup(matcher_object *self, PyObject *key)
{
    return related(self, key, HAYRAKE_EQUAL);
}

PyObject *matcher_prefixes(matcher_object *self, PyObject *key)
{
    return related(self, key, HAYRAKE_PREFIXES);
}

PyObject *matcher_extensions(matcher_object *self, PyObject *key)
{
    return related(self, key, HAYRAKE_EXTENSIONS);
}

PyObject *matcher_fold(matcher_object *self, PyObject *text)
{
    string_kind kind = self->kind;
    span view = {0};
    if (!check_kind(text, "text", &kind) || !span_open(&view, text))
        return NULL;
    buffer output = {0};
    hayrake_status status =
        hayrake_fold(self->compiled, view.bytes, view.length, buffer_write, &output);
    PyObject *folded = check_status(output.failed ? HAYRAKE_ERROR_MEMORY : status, NULL)
                           ? make_string(kind, output.data, output.size)
                           : NULL;
    buffer_free(&output);
    span_close(&view);
    return folded;
}
