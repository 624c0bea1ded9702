#include "match.h"

/* It does not refer to its matcher, so that it can be pickled and kept by itself. */
typedef struct {
    PyObject_HEAD
    Py_ssize_t start, end, index;
    PyObject *pattern, *label;
} match_object;

static PyObject *make(Py_ssize_t start, Py_ssize_t end, Py_ssize_t index, entry names,
                      bool may_form_cycle)
{
    match_object *self = PyObject_GC_New(match_object, match_type);
    if (!self)
        return NULL;
    self->start = start;
    self->end = end;
    self->index = index;
    self->pattern = Py_NewRef(names.pattern);
    self->label = Py_NewRef(names.label);
    if (may_form_cycle) /* or the collector would visit millions of matches for nothing */
        PyObject_GC_Track(self);
    return (PyObject *)self;
}

PyObject *match_from(matcher_object *matcher, const hayrake_match *found)
{
    entry names;
    if (!matcher_entry(matcher, found->pattern, &names))
        return NULL;
    return make((Py_ssize_t)found->start, (Py_ssize_t)(found->start + found->length),
                found->pattern, names, matcher->labels && PyType_IS_GC(Py_TYPE(names.label)));
}

static PyObject *create(PyTypeObject *Py_UNUSED(type), PyObject *positional, PyObject *keywords)
{
    static char *parameters[] = {"start", "end", "index", "pattern", "label", NULL};
    Py_ssize_t start;
    Py_ssize_t end;
    Py_ssize_t index;
    entry names = {.label = Py_None};
    if (!PyArg_ParseTupleAndKeywords(positional, keywords, "nnnO|O:Match", parameters, &start, &end,
                                     &index, &names.pattern, &names.label))
        return NULL;
    string_kind kind = KIND_EITHER;
    return check_kind(names.pattern, "pattern", &kind) ? make(start, end, index, names, true)
                                                       : NULL;
}

static void dealloc(match_object *self)
{
    PyObject_GC_UnTrack(self);
    Py_DECREF(self->pattern);
    Py_DECREF(self->label);
    free_object(self);
}

static int traverse(match_object *self, visitproc visit, void *arg)
{
    Py_VISIT(Py_TYPE((PyObject *)self));
    Py_VISIT(self->pattern);
    Py_VISIT(self->label);
    return 0;
}

static PyObject *fields(const match_object *self)
{
    return Py_BuildValue("nnnOO", self->start, self->end, self->index, self->pattern, self->label);
}

static PyObject *compare(match_object *self, PyObject *other, int operation)
{
    if (!Py_IS_TYPE(other, match_type))
        return Py_NewRef(Py_NotImplemented);
    PyObject *left = fields(self);
    PyObject *right = left ? fields((match_object *)other) : NULL;
    PyObject *answer = right ? PyObject_RichCompare(left, right, operation) : NULL;
    Py_XDECREF(left);
    Py_XDECREF(right);
    return answer;
}

/* Leaves out the label, which need not be hashable. */
static Py_hash_t hash(match_object *self)
{
    PyObject *numbers = Py_BuildValue("nnn", self->start, self->end, self->index);
    Py_hash_t value = numbers ? PyObject_Hash(numbers) : -1;
    Py_XDECREF(numbers);
    return value;
}

static PyObject *represent(match_object *self)
{
    return PyUnicode_FromFormat("Match(start=%zd, end=%zd, index=%zd, pattern=%R, label=%R)",
                                self->start, self->end, self->index, self->pattern, self->label);
}

static PyObject *reduce(match_object *self, PyObject *Py_UNUSED(unused))
{
    return Py_BuildValue("ON", match_type, fields(self));
}

static PyMethodDef methods[] = {
    {"__reduce__", AS_METHOD(reduce), METH_NOARGS, NULL},
    GENERIC_METHOD,
    {0},
};

static PyMemberDef members[] = {
    {"start", T_PYSSIZET, offsetof(match_object, start), READONLY, "Where the match starts."},
    {"end", T_PYSSIZET, offsetof(match_object, end), READONLY, "Just past where it ends."},
    {"index", T_PYSSIZET, offsetof(match_object, index), READONLY,
     "The pattern's place in the list."},
    {"pattern", T_OBJECT_EX, offsetof(match_object, pattern), READONLY, "The pattern as given."},
    {"label", T_OBJECT_EX, offsetof(match_object, label), READONLY, "Its label, or None."},
    {0},
};

static PyType_Slot slots[] = {
    {Py_tp_doc, "Match(start, end, index, pattern, label=None)\n--\n\n"
                "An occurrence of a pattern at text[start:end]."},
    {Py_tp_new, create},
    {Py_tp_dealloc, dealloc},
    {Py_tp_traverse, traverse},
    {Py_tp_richcompare, compare},
    {Py_tp_hash, hash},
    {Py_tp_repr, represent},
    {Py_tp_methods, methods},
    {Py_tp_members, members},
    {0},
};

PyType_Spec match_spec = {"hayrake.Match", sizeof(match_object), 0, TYPE_FLAGS, slots};
