#include "match.h"

/* It does not refer to its matcher, so that it can be pickled and kept by itself. The numbers are
 * objects because the interpreter reads such members without a call. */
struct match_object {
    PyObject_HEAD
    PyObject *start, *end;
    entry names;
};

/* Takes over `start` and `end`, of which either may be NULL after a failure. */
static match_object *make(PyObject *start, PyObject *end, const entry *names)
{
    match_object *self = start && end ? PyObject_GC_New(match_object, match_type) : NULL;
    if (!self) {
        Py_XDECREF(start);
        Py_XDECREF(end);
        return NULL;
    }
    self->start = start;
    self->end = end;
    self->names =
        (entry){Py_NewRef(names->index), Py_NewRef(names->pattern), Py_NewRef(names->label)};
    return self;
}

/* Only a label can lead back to a match. The collector is spared the millions of others. */
static void track_if_needed(match_object *self, const matcher_object *matcher)
{
    if (self && matcher->traits.labels && PyType_IS_GC(Py_TYPE(self->names.label)) &&
        !PyObject_GC_IsTracked((PyObject *)self))
        PyObject_GC_Track(self);
}

PyObject *match_from(matcher_object *matcher, const hayrake_match *found)
{
    const entry *names = matcher_entry(matcher, found->pattern);
    if (!names)
        return NULL;
    match_object *self = make(PyLong_FromUnsignedLongLong(found->start),
                              PyLong_FromUnsignedLongLong(found->start + found->length), names);
    track_if_needed(self, matcher);
    return (PyObject *)self;
}

static inline PyObject *shared_offset(match_maker *self, uint64_t value)
{
    size_t slot = value % SHARED_OFFSETS;
    PyObject *object = self->offsets[slot].object;
    if (!object || self->offsets[slot].value != value) {
        Py_XDECREF(object);
        object = self->offsets[slot].object = PyLong_FromLongLong((long long)value);
        self->offsets[slot].value = value;
    }
    return Py_XNewRef(object);
}

/* No destructor runs here: these are ints and strings, and the matcher still holds the label. */
static inline void refill(match_object *self, PyObject *start, PyObject *end, const entry *names)
{
    Py_DECREF(self->start);
    Py_DECREF(self->end);
    Py_DECREF(self->names.index);
    Py_DECREF(self->names.pattern);
    self->start = start;
    self->end = end;
    self->names.index = Py_NewRef(names->index);
    self->names.pattern = Py_NewRef(names->pattern);
    if (self->names.label != names->label) {
        Py_DECREF(self->names.label);
        self->names.label = Py_NewRef(names->label);
    }
}

PyObject *match_maker_next(match_maker *self, matcher_object *matcher, const hayrake_match *found,
                           size_t count)
{
    /* With many patterns, each match would wait for its entry and then for the entry's objects. */
    if (count > 2 * PREFETCH_DISTANCE) {
        PREFETCH(entries_slot(&matcher->entries, found[2 * PREFETCH_DISTANCE].pattern));
        const entry *soon = entries_slot(&matcher->entries, found[PREFETCH_DISTANCE].pattern);
        if (soon) {
            PREFETCH(soon->index);
            PREFETCH(soon->pattern);
        }
    }
    const entry *names = matcher_entry(matcher, found->pattern);
    if (!names)
        return NULL;
    PyObject *start = shared_offset(self, found->start);
    PyObject *end = shared_offset(self, found->start + found->length);
    match_object *match = self->last_but_one;
    if (start && end && match && Py_REFCNT((PyObject *)match) == 1) {
        refill(match, start, end, names);
    } else {
        match = make(start, end, names);
        Py_XDECREF((PyObject *)self->last_but_one);
    }
    track_if_needed(match, matcher);
    self->last_but_one = self->last;
    self->last = match;
    return Py_XNewRef((PyObject *)match);
}

int match_maker_traverse(const match_maker *self, visitproc visit, void *arg)
{
    Py_VISIT(self->last);
    Py_VISIT(self->last_but_one);
    return 0;
}

void match_maker_clear(match_maker *self)
{
    Py_CLEAR(self->last);
    Py_CLEAR(self->last_but_one);
    for (size_t i = 0; i < SHARED_OFFSETS; i++)
        Py_CLEAR(self->offsets[i].object);
}

static PyObject *create(PyTypeObject *Py_UNUSED(type), PyObject *positional, PyObject *keywords)
{
    static char *parameters[] = {"start", "end", "index", "pattern", "label", NULL};
    Py_ssize_t start;
    Py_ssize_t end;
    Py_ssize_t index;
    entry names = {.label = Py_None};
    string_kind kind = KIND_EITHER;
    if (!PyArg_ParseTupleAndKeywords(positional, keywords, "nnnO|O:Match", parameters, &start, &end,
                                     &index, &names.pattern, &names.label) ||
        !check_kind(names.pattern, "pattern", &kind))
        return NULL;
    names.index = PyLong_FromSsize_t(index);
    match_object *self =
        names.index ? make(PyLong_FromSsize_t(start), PyLong_FromSsize_t(end), &names) : NULL;
    Py_XDECREF(names.index);
    if (self)
        PyObject_GC_Track(self);
    return (PyObject *)self;
}

static void dealloc(match_object *self)
{
    PyObject_GC_UnTrack(self);
    Py_DECREF(self->start);
    Py_DECREF(self->end);
    Py_DECREF(self->names.index);
    Py_DECREF(self->names.pattern);
    Py_DECREF(self->names.label);
    free_object(self);
}

static int traverse(match_object *self, visitproc visit, void *arg)
{
    Py_VISIT(Py_TYPE((PyObject *)self));
    Py_VISIT(self->names.pattern);
    Py_VISIT(self->names.label);
    return 0;
}

static PyObject *fields(PyObject *object)
{
    const match_object *self = (match_object *)object;
    return PyTuple_Pack(5, self->start, self->end, self->names.index, self->names.pattern,
                        self->names.label);
}

static PyObject *compare(PyObject *self, PyObject *other, int operation)
{
    return compare_as(fields, self, other, operation);
}

/* Leaves out the label, which need not be hashable. */
static Py_hash_t hash(match_object *self)
{
    PyObject *numbers = PyTuple_Pack(3, self->start, self->end, self->names.index);
    Py_hash_t value = numbers ? PyObject_Hash(numbers) : -1;
    Py_XDECREF(numbers);
    return value;
}

static PyObject *represent(match_object *self)
{
    return PyUnicode_FromFormat("Match(start=%R, end=%R, index=%R, pattern=%R, label=%R)",
                                self->start, self->end, self->names.index, self->names.pattern,
                                self->names.label);
}

static PyObject *reduce(PyObject *self, PyObject *Py_UNUSED(unused))
{
    return Py_BuildValue("ON", match_type, fields(self));
}

static PyObject *span_of(match_object *self, PyObject *Py_UNUSED(unused))
{
    return PyTuple_Pack(2, self->start, self->end);
}

/* What `start, end, index = match` iterates over. It holds only ints, so it is in no cycle. */
typedef struct {
    PyObject_HEAD
    PyObject *numbers[3]; /* owned from `at` on */
    size_t at;
} unpacker_object;

static PyObject *unpacker_next(unpacker_object *self)
{
    if (self->at == Py_ARRAY_LENGTH(self->numbers))
        return NULL;
    return self->numbers[self->at++];
}

static void unpacker_dealloc(unpacker_object *self)
{
    for (PyObject *number; (number = unpacker_next(self));)
        Py_DECREF(number);
    PyObject_Free(self);
    Py_DECREF(match_unpacker_type);
}

static PyType_Slot unpacker_slots[] = {
    {Py_tp_iter, PyObject_SelfIter},
    {Py_tp_iternext, unpacker_next},
    {Py_tp_dealloc, unpacker_dealloc},
    {0},
};

PyType_Spec match_unpacker_spec = {"hayrake.MatchIterator", sizeof(unpacker_object), 0,
                                   RESULT_TYPE_FLAGS & ~Py_TPFLAGS_HAVE_GC, unpacker_slots};

/* One unpacker serves a whole loop, unless somebody keeps it or has not used it up. */
static PyObject *unpack(match_object *self)
{
    static unpacker_object *last;
    if (!last || Py_REFCNT((PyObject *)last) > 1 || last->at < Py_ARRAY_LENGTH(last->numbers)) {
        Py_XDECREF((PyObject *)last);
        last = new_object(match_unpacker_type);
        if (!last)
            return NULL;
    }
    last->numbers[0] = Py_NewRef(self->start);
    last->numbers[1] = Py_NewRef(self->end);
    last->numbers[2] = Py_NewRef(self->names.index);
    last->at = 0;
    return Py_NewRef((PyObject *)last);
}

static PyMethodDef methods[] = {
    {"span", AS_METHOD(span_of), METH_NOARGS, "span($self, /)\n--\n\nReturn (start, end)."},
    {"__reduce__", AS_METHOD(reduce), METH_NOARGS, NULL},
    GENERIC_METHOD,
    {0},
};

static PyMemberDef members[] = {
    {"start", T_OBJECT_EX, offsetof(match_object, start), READONLY, "Where the match starts."},
    {"end", T_OBJECT_EX, offsetof(match_object, end), READONLY, "Just past where it ends."},
    {"index", T_OBJECT_EX, offsetof(match_object, names.index), READONLY,
     "The pattern's place in the list."},
    {"pattern", T_OBJECT_EX, offsetof(match_object, names.pattern), READONLY,
     "The pattern as given."},
    {"label", T_OBJECT_EX, offsetof(match_object, names.label), READONLY, "Its label, or None."},
    {0},
};

static PyType_Slot slots[] = {
    {Py_tp_doc, "Match(start, end, index, pattern, label=None)\n--\n\n"
                "An occurrence of a pattern at text[start:end]. It unpacks as start, end, index."},
    {Py_tp_new, create},
    {Py_tp_dealloc, dealloc},
    {Py_tp_traverse, traverse},
    {Py_tp_richcompare, compare},
    {Py_tp_hash, hash},
    {Py_tp_iter, unpack},
    {Py_tp_repr, represent},
    {Py_tp_methods, methods},
    {Py_tp_members, members},
    {0},
};

PyType_Spec match_spec = {"hayrake.Match", sizeof(match_object), 0, TYPE_FLAGS, slots};
