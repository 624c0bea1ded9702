/* Matches as pyahocorasick gives them: pairs of the last character's index and a value, ordered by
 * that index and then longest first.
 *
 * The library orders matches by their starts. So the text is searched in pieces, each with enough
 * of what precedes it for the longest pattern, and the matches that end in the piece are sorted.
 * The same overlap carries a search over to the next string. */
#include "compat.h"
#include "job.h"

/* In characters. More is searched faster; less keeps the matches of a piece in the cache. */
enum { PIECE = 4096 };

typedef struct {
    PyObject_HEAD
    matcher_object *matcher;
    values_object *values;
    PyObject *changes;  /* a list, which is empty as long as the iterator is valid */
    Py_ssize_t overlap; /* the longest pattern less one */
    hayrake_mode mode;
    bool running;

    /* Places in `text`. Matches lie in [start, stop), and those up to `searched` have been found.
     */
    PyObject *text;
    Py_ssize_t start, searched, stop;
    Py_ssize_t reached; /* the end of the last match given, or `stop` once there are no more */
    Py_ssize_t shift;   /* from a place to the index that is reported */

    buffer matches;    /* of the last piece, in the order in which they are given */
    Py_ssize_t origin; /* of that piece */
    size_t yielded;
    PyObject *last_index; /* of the last match given, or NULL */
    PyObject *pair;       /* the first; filled again whenever nobody else holds it */
} end_iterator;

static size_t end_of(const hayrake_match *match)
{
    return (size_t)match->start + match->length;
}

static size_t waiting(const end_iterator *self)
{
    return self->matches.size / sizeof(hayrake_match) - self->yielded;
}

/* A counting sort, which keeps the order of the starts. `counts` has room for each end. */
static void sort_by_end(hayrake_match *sorted, const hayrake_match *matches, size_t count,
                        size_t *counts, size_t length)
{
    memset(counts, 0, (length + 1) * sizeof *counts);
    for (size_t i = 0; i < count; i++)
        counts[end_of(&matches[i])]++;
    for (size_t end = 0, before = 0; end <= length; end++) {
        size_t here = counts[end];
        counts[end] = before;
        before += here;
    }
    for (size_t i = 0; i < count; i++)
        sorted[counts[end_of(&matches[i])]++] = matches[i];
}

static bool keep_matches(end_iterator *self, buffer *found, Py_ssize_t origin, size_t length)
{
    size_t count = found->size / sizeof(hayrake_match);
    self->matches.size = self->yielded = 0;
    self->origin = origin;
    if (self->mode != HAYRAKE_ALL || count <= 1) {
        buffer unused = self->matches;
        self->matches = *found;
        *found = unused;
    } else {
        hayrake_match *sorted =
            buffer_extend(&self->matches, found->size + (length + 1) * sizeof(size_t));
        if (!sorted)
            return raise_no_memory();
        sort_by_end(sorted, found->data, count, (size_t *)(sorted + count), length);
        self->matches.size = found->size;
    }
    const hayrake_match *matches = self->matches.data;
    while (waiting(self) > 0 &&
           origin + (Py_ssize_t)end_of(&matches[self->yielded]) <= self->searched)
        self->yielded++; /* the last piece had it */
    return true;
}

/* Matches that do not overlap depend on all that precedes them, and are few: they are one piece. */
static bool search_piece(end_iterator *self)
{
    Py_ssize_t origin = Py_MAX(self->start, self->searched - self->overlap);
    Py_ssize_t end = self->mode == HAYRAKE_ALL
                         ? Py_MIN(self->stop, self->searched + PIECE + self->overlap)
                         : self->stop;
    PyObject *piece = PyUnicode_Substring(self->text, origin, end);
    if (!piece)
        return false;
    text_reader text;
    bool searched = text_open(&text, piece, "string", KIND_STR);
    if (searched) {
        job work;
        searched = job_open(&work, self->matcher, &(request){.mode = self->mode}, KIND_STR,
                            text.multibyte ? STR_WITH_OFFSETS : 0);
        work.minds_accents = false; /* the original has no such option to advise */
        searched = searched && job_feed(&work, &text, SIZE_MAX, true) &&
                   keep_matches(self, &work.output, origin, (size_t)(end - origin));
        job_close(&work);
    }
    text_close(&text);
    Py_DECREF(piece);
    if (searched)
        self->searched = end;
    return searched && (end == self->stop || PyErr_CheckSignals() == 0);
}

/* Takes over the value. The collector is spared the pairs that can be in no cycle. */
static PyObject *make_pair(end_iterator *self, PyObject *value)
{
    bool reused = self->pair && Py_REFCNT(self->pair) == 1;
    PyObject *pair = reused ? self->pair : PyTuple_New(2);
    if (!pair) {
        Py_DECREF(value);
        return NULL;
    }
    PyTuple_SetItem(pair, 0, Py_NewRef(self->last_index));
    PyTuple_SetItem(pair, 1, value);
    bool plain = PyLong_CheckExact(value) || PyUnicode_CheckExact(value);
    if (plain && !reused)
        PyObject_GC_UnTrack(pair);
    else if (!plain && reused && !PyObject_GC_IsTracked(pair))
        PyObject_GC_Track(pair);
    if (!self->pair)
        self->pair = pair;
    return pair == self->pair ? Py_NewRef(pair) : pair;
}

static PyObject *advance(end_iterator *self)
{
    while (waiting(self) == 0) {
        if (self->searched >= self->stop) {
            self->reached = self->searched;
            return NULL;
        }
        if (!search_piece(self))
            return NULL;
    }
    size_t left = waiting(self);
    const hayrake_match *match = (const hayrake_match *)self->matches.data + self->yielded++;
    Py_ssize_t end = self->origin + (Py_ssize_t)end_of(match);
    if (!self->last_index || end != self->reached) {
        Py_XDECREF(self->last_index);
        self->last_index = PyLong_FromSsize_t(end - 1 + self->shift);
    }
    self->reached = end;
    if (self->mode != HAYRAKE_ALL)
        self->start = end;
    return self->last_index ? make_pair(self, Py_NewRef(values_next(self->values, match, left)))
                            : NULL;
}

static PyObject *next(end_iterator *self)
{
    if (Py_SIZE(self->changes) > 0)
        return PyErr_Format(PyExc_ValueError,
                            "the automaton has changed since this iterator was made");
    if (!check_stream_idle(self->running))
        return NULL;
    self->running = true;
    PyObject *pair = advance(self);
    self->running = false;
    return pair;
}

static PyObject *set(end_iterator *self, PyObject *positional)
{
    PyObject *string;
    int reset = 0;
    if (!PyArg_ParseTuple(positional, "U|p:set", &string, &reset) ||
        !check_stream_idle(self->running))
        return NULL;
    Py_ssize_t kept = reset ? 0 : Py_MIN(self->reached - self->start, self->overlap);
    PyObject *before = PyUnicode_Substring(self->text, self->reached - kept, self->reached);
    PyObject *text = before ? PyUnicode_Concat(before, string) : NULL;
    Py_XDECREF(before);
    if (!text)
        return NULL;
    Py_DECREF(self->text);
    self->text = text;
    self->shift = reset ? 0 : self->shift + self->reached - kept;
    self->start = 0;
    self->searched = self->reached = kept;
    self->stop = PyUnicode_GetLength(text);
    self->matches.size = self->yielded = 0;
    Py_CLEAR(self->last_index);
    return Py_NewRef(Py_None);
}

PyObject *matches_by_end(PyObject *Py_UNUSED(module), PyObject *const *given, Py_ssize_t count)
{
    enum { MATCHER, VALUES, LONGEST, CHANGES, DISJOINT, STRING, START, STOP };
    if ((count != START && count != STOP + 1) || !Py_IS_TYPE(given[MATCHER], matcher_type) ||
        !Py_IS_TYPE(given[VALUES], values_type) || !PyList_CheckExact(given[CHANGES]))
        return PyErr_Format(PyExc_TypeError, "these are not the arguments of matches_by_end");
    string_kind kind = KIND_STR;
    if (!PyUnicode_CheckExact(given[STRING]) && !check_kind(given[STRING], "string", &kind))
        return NULL;
    Py_ssize_t longest = PyLong_AsSsize_t(given[LONGEST]);
    Py_ssize_t length = PyUnicode_GetLength(given[STRING]);
    Py_ssize_t start = count > START ? PyNumber_AsSsize_t(given[START], NULL) : 0;
    Py_ssize_t stop = count > STOP ? PyNumber_AsSsize_t(given[STOP], NULL) : length;
    end_iterator *self = PyErr_Occurred() ? NULL : new_object(end_iterator_type);
    if (!self)
        return NULL;
    self->matcher = (matcher_object *)Py_NewRef(given[MATCHER]);
    self->values = (values_object *)Py_NewRef(given[VALUES]);
    self->changes = Py_NewRef(given[CHANGES]);
    self->overlap = Py_MAX(longest, 1) - 1;
    self->mode = given[DISJOINT] == Py_True ? HAYRAKE_LONGEST : HAYRAKE_ALL;
    self->text = Py_NewRef(given[STRING]);
    self->start = self->searched = self->reached = Py_MIN(Py_MAX(start, 0), length);
    self->stop = Py_MIN(stop, length);
    return (PyObject *)self;
}

static void dealloc(end_iterator *self)
{
    PyObject_GC_UnTrack(self);
    Py_DECREF(self->matcher);
    Py_DECREF(self->values);
    Py_DECREF(self->changes);
    Py_DECREF(self->text);
    Py_XDECREF(self->last_index);
    Py_XDECREF(self->pair);
    if (self->matches.data)
        buffer_free(&self->matches);
    free_object(self);
}

static int traverse(end_iterator *self, visitproc visit, void *arg)
{
    Py_VISIT(Py_TYPE((PyObject *)self));
    Py_VISIT(self->matcher);
    Py_VISIT(self->values);
    Py_VISIT(self->pair);
    return 0;
}

static PyMethodDef methods[] = {
    {"set", AS_METHOD(set), METH_VARARGS,
     "set($self, string, reset=False, /)\n--\n\n"
     "Go on in another string as if it followed, or with reset as if it were the first."},
    {0},
};

static PyType_Slot slots[] = {
    {Py_tp_iter, PyObject_SelfIter}, {Py_tp_iternext, next},   {Py_tp_dealloc, dealloc},
    {Py_tp_traverse, traverse},      {Py_tp_methods, methods}, {0},
};

PyType_Spec end_iterator_spec = {"hayrake._core.EndIterator", sizeof(end_iterator), 0,
                                 RESULT_TYPE_FLAGS, slots};
