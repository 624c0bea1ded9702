#include "compat_values.h"

static bool append(PyObject *value, void *context)
{
    if (!buffer_append(&((values_object *)context)->items, &value, sizeof(PyObject *)))
        return raise_no_memory();
    Py_INCREF(value);
    return true;
}

static PyObject *extend(PyObject *self, PyObject *values)
{
    return for_each(values, "values", append, self) ? Py_NewRef(Py_None) : NULL;
}

static Py_ssize_t length(values_object *self)
{
    return (Py_ssize_t)values_count(self);
}

static PyObject *put(values_object *self, PyObject *positional)
{
    Py_ssize_t index;
    PyObject *value;
    if (!PyArg_ParseTuple(positional, "nO:put", &index, &value))
        return NULL;
    if (index < 0 || index >= length(self))
        return PyErr_Format(PyExc_IndexError, "no value has index %zd", index);
    PyObject *old = values_get(self, (size_t)index);
    ((PyObject **)self->items.data)[index] = Py_NewRef(value);
    Py_DECREF(old);
    return Py_NewRef(Py_None);
}

static int clear(values_object *self)
{
    size_t count = values_count(self);
    buffer items = self->items;
    self->items = (buffer){0};
    for (size_t i = 0; i < count; i++)
        Py_DECREF(((PyObject **)items.data)[i]);
    buffer_free(&items);
    return 0;
}

static void dealloc(values_object *self)
{
    PyObject_GC_UnTrack(self);
    clear(self);
    free_object(self);
}

static int traverse(values_object *self, visitproc visit, void *arg)
{
    Py_VISIT(Py_TYPE((PyObject *)self));
    for (size_t i = 0; i < values_count(self); i++)
        Py_VISIT(values_get(self, i));
    return 0;
}

static PyMethodDef methods[] = {
    {"extend", extend, METH_O, "extend($self, values, /)\n--\n\nAppend values."},
    {"put", AS_METHOD(put), METH_VARARGS, "put($self, index, value, /)\n--\n\nReplace a value."},
    {0},
};

static PyType_Slot slots[] = {
    {Py_tp_doc, "Values()\n--\n\nThe values that the searches of hayrake.compat give."},
    {Py_tp_dealloc, dealloc},
    {Py_tp_traverse, traverse},
    {Py_tp_clear, clear},
    {Py_mp_length, length},
    {Py_tp_methods, methods},
    {0},
};

PyType_Spec values_spec = {"hayrake._core.Values", sizeof(values_object), 0, TYPE_FLAGS, slots};
