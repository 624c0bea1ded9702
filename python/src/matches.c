#include "matches.h"

#include "match.h"

/* The most matches that a repr shows. */
enum { SHOWN_MATCHES = 20 };

typedef struct {
    PyObject_HEAD
    matcher_object *matcher;
    hayrake_match *found;
    Py_ssize_t count;
} matches_object;

typedef struct {
    PyObject_HEAD
    matches_object *matches;
    Py_ssize_t at;
    match_maker maker;
} iterator_object;

PyObject *matches_from(matcher_object *matcher, buffer *found)
{
    matches_object *self = PyObject_GC_New(matches_object, matches_type);
    if (!self)
        return NULL;
    self->matcher = (matcher_object *)Py_NewRef((PyObject *)matcher);
    self->count = (Py_ssize_t)(found->size / sizeof(hayrake_match));
    self->found = buffer_take(found);
    if (matcher->traits.labels) /* nothing else can lead back here */
        PyObject_GC_Track(self);
    return (PyObject *)self;
}

static void dealloc(matches_object *self)
{
    PyObject_GC_UnTrack(self);
    free(self->found);
    Py_DECREF(self->matcher);
    free_object(self);
}

static int traverse(matches_object *self, visitproc visit, void *arg)
{
    Py_VISIT(Py_TYPE((PyObject *)self));
    Py_VISIT(self->matcher);
    return 0;
}

static Py_ssize_t length(matches_object *self)
{
    return self->count;
}

static PyObject *item(matches_object *self, Py_ssize_t index)
{
    if (index < 0 || index >= self->count)
        return PyErr_Format(PyExc_IndexError, "index out of range for %zd matches", self->count);
    return match_from(self->matcher, &self->found[index]);
}

static PyObject *list_of(matches_object *self, Py_ssize_t start, Py_ssize_t step, Py_ssize_t count)
{
    PyObject *list = PyList_New(count);
    for (Py_ssize_t i = 0; list && i < count; i++) {
        PyObject *match = item(self, start + i * step);
        if (!match || PyList_SetItem(list, i, match) < 0)
            Py_CLEAR(list);
    }
    return list;
}

static PyObject *subscript(matches_object *self, PyObject *key)
{
    if (!PySlice_Check(key)) {
        Py_ssize_t index = PyNumber_AsSsize_t(key, PyExc_IndexError);
        if (index == -1 && PyErr_Occurred())
            return NULL;
        return item(self, index < 0 ? index + self->count : index);
    }
    Py_ssize_t start;
    Py_ssize_t stop;
    Py_ssize_t step;
    if (PySlice_Unpack(key, &start, &stop, &step) < 0)
        return NULL;
    Py_ssize_t count = PySlice_AdjustIndices(self->count, &start, &stop, step);
    return list_of(self, start, step, count);
}

/* 1 if `other`, a sequence, has the same items; -1 on an error. */
static int equals(matches_object *self, PyObject *other)
{
    int equal = PySequence_Size(other) == self->count;
    for (Py_ssize_t i = 0; equal > 0 && i < self->count; i++) {
        PyObject *left = item(self, i);
        PyObject *right = left ? PySequence_GetItem(other, i) : NULL;
        equal = right ? PyObject_RichCompareBool(left, right, Py_EQ) : -1;
        Py_XDECREF(left);
        Py_XDECREF(right);
    }
    return equal;
}

static PyObject *compare(matches_object *self, PyObject *other, int operation)
{
    if ((operation != Py_EQ && operation != Py_NE) ||
        !(Py_IS_TYPE(other, matches_type) || PyList_Check(other)))
        return Py_NewRef(Py_NotImplemented);
    int equal = equals(self, other);
    return equal < 0 ? NULL : PyBool_FromLong(equal == (operation == Py_EQ));
}

static PyObject *represent(matches_object *self)
{
    Py_ssize_t shown = Py_MIN(self->count, SHOWN_MATCHES);
    PyObject *list = list_of(self, 0, 1, shown);
    if (!list)
        return NULL;
    PyObject *text = shown == self->count
                         ? PyObject_Repr(list)
                         : PyUnicode_FromFormat("<%R and %zd more>", list, self->count - shown);
    Py_DECREF(list);
    return text;
}

static PyObject *index_of(matches_object *self, PyObject *positional)
{
    PyObject *wanted;
    Py_ssize_t start = 0;
    Py_ssize_t stop = PY_SSIZE_T_MAX;
    if (!PyArg_ParseTuple(positional, "O|nn:index", &wanted, &start, &stop))
        return NULL;
    PySlice_AdjustIndices(self->count, &start, &stop, 1);
    for (Py_ssize_t i = start; i < stop; i++) {
        PyObject *match = item(self, i);
        int equal = match ? PyObject_RichCompareBool(match, wanted, Py_EQ) : -1;
        Py_XDECREF(match);
        if (equal != 0)
            return equal > 0 ? PyLong_FromSsize_t(i) : NULL;
    }
    return PyErr_Format(PyExc_ValueError, "%R is not among the matches", wanted);
}

static PyObject *count_of(PyObject *self, PyObject *match)
{
    Py_ssize_t count = PySequence_Count(self, match);
    return count < 0 ? NULL : PyLong_FromSsize_t(count);
}

/* As a list, so that the matcher is not pickled along. */
static PyObject *reduce(matches_object *self, PyObject *Py_UNUSED(unused))
{
    return Py_BuildValue("O(N)", &PyList_Type, list_of(self, 0, 1, self->count));
}

static PyObject *iterate(matches_object *self)
{
    iterator_object *iterator = new_object(matches_iterator_type);
    if (iterator)
        iterator->matches = (matches_object *)Py_NewRef((PyObject *)self);
    return (PyObject *)iterator;
}

static PyMethodDef methods[] = {
    {"index", AS_METHOD(index_of), METH_VARARGS,
     "index($self, value, start=0, stop=sys.maxsize, /)\n--\n\nReturn the place of a match."},
    {"count", count_of, METH_O, "count($self, value, /)\n--\n\nReturn how often a match occurs."},
    {"__reduce__", AS_METHOD(reduce), METH_NOARGS, NULL},
    GENERIC_METHOD,
    {0},
};

static PyType_Slot slots[] = {
    {Py_tp_doc, "A read-only sequence of Match that takes 16 bytes a match.\n\n"
                "It equals a list of the same matches; its slices and pickles are lists."},
    {Py_tp_dealloc, dealloc},
    {Py_tp_traverse, traverse},
    {Py_sq_length, length},
    {Py_sq_item, item},
    {Py_mp_subscript, subscript},
    {Py_tp_richcompare, compare},
    {Py_tp_repr, represent},
    {Py_tp_iter, iterate},
    {Py_tp_methods, methods},
    {0},
};

PyType_Spec matches_spec = {"hayrake.Matches", sizeof(matches_object), 0, RESULT_TYPE_FLAGS, slots};

static PyObject *iterator_next(iterator_object *self)
{
    matches_object *matches = self->matches;
    if (self->at == matches->count)
        return NULL;
    size_t left = (size_t)(matches->count - self->at);
    return match_maker_next(&self->maker, matches->matcher, &matches->found[self->at++], left);
}

static void iterator_dealloc(iterator_object *self)
{
    PyObject_GC_UnTrack(self);
    match_maker_clear(&self->maker);
    Py_DECREF(self->matches);
    free_object(self);
}

static int iterator_traverse(iterator_object *self, visitproc visit, void *arg)
{
    Py_VISIT(Py_TYPE((PyObject *)self));
    Py_VISIT(self->matches);
    return match_maker_traverse(&self->maker, visit, arg);
}

static PyType_Slot iterator_slots[] = {
    {Py_tp_iter, PyObject_SelfIter},
    {Py_tp_iternext, iterator_next},
    {Py_tp_dealloc, iterator_dealloc},
    {Py_tp_traverse, iterator_traverse},
    {0},
};

PyType_Spec matches_iterator_spec = {"hayrake.MatchesIterator", sizeof(iterator_object), 0,
                                     RESULT_TYPE_FLAGS, iterator_slots};
