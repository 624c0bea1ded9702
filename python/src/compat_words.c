/* A search of a text that is first spelled anew, character by character, by a Python function whose
 * answers are remembered. hayrake/compat/flashtext.py says how that finds whole words.
 *
 * The spelled text stands between an opening and a closing byte. A pattern begins and ends with one
 * byte of its surroundings, which is no part of the span that is reported. */
#include "compat.h"
#include "job.h"

/* It is copied whole, and the next one overwrites what was too much. */
typedef struct {
    char bytes[7];
    uint8_t length; /* 0 until the function has been asked */
} spelling;

enum { PAGE_CHARACTERS = 1 << 10, PAGE_COUNT = 0x110000 / PAGE_CHARACTERS };

/* The characters that are read at a time, and the bytes that are gathered for the scanner. More is
 * searched faster; less takes less of the stack. */
enum { PIECE = 1024, CHUNK_BYTES = 32 << 10 };

typedef struct {
    PyObject_HEAD
    PyObject *spell;
    char opening, closing;
    spelling *pages[PAGE_COUNT];
} speller;

static const spelling *learn(speller *self, Py_UCS4 character)
{
    spelling **page = &self->pages[character / PAGE_CHARACTERS];
    if (!*page)
        *page = calloc(PAGE_CHARACTERS, sizeof **page);
    if (!*page) {
        raise_no_memory();
        return NULL;
    }
    PyObject *answer = PyObject_CallFunction(self->spell, "C", (int)character);
    if (!answer)
        return NULL;
    spelling *slot = &(*page)[character % PAGE_CHARACTERS];
    size_t length = PyBytes_Check(answer) ? (size_t)PyBytes_Size(answer) : 0;
    if (length > 0 && length <= sizeof slot->bytes) {
        memcpy(slot->bytes, PyBytes_AsString(answer), length);
        slot->length = (uint8_t)length;
    } else {
        PyErr_Format(PyExc_ValueError, "a spelling is 1 to %zu bytes, not %R", sizeof slot->bytes,
                     answer);
        slot = NULL;
    }
    Py_DECREF(answer);
    return slot;
}

static inline const spelling *spelling_of(speller *self, Py_UCS4 character)
{
    const spelling *page = self->pages[character / PAGE_CHARACTERS];
    const spelling *known = page ? &page[character % PAGE_CHARACTERS] : NULL;
    return known && known->length > 0 ? known : learn(self, character);
}

/* Copies the piece that starts at `at`, and gives its length, or -1. */
static Py_ssize_t read_piece(PyObject *text, Py_ssize_t at, Py_ssize_t length, Py_UCS4 *characters)
{
    if (at > 0 && PyErr_CheckSignals() < 0)
        return -1;
    Py_ssize_t count = Py_MIN(length - at, PIECE);
    PyObject *piece = count == length ? Py_NewRef(text) : PyUnicode_Substring(text, at, at + count);
    bool read = piece && PyUnicode_AsUCS4(piece, characters, PIECE, 0);
    Py_XDECREF(piece);
    return read ? count : -1;
}

static bool feed_spelled(speller *self, job *work, PyObject *text, Py_ssize_t length)
{
    Py_UCS4 characters[PIECE];
    char spelled[CHUNK_BYTES + PIECE * sizeof(spelling)];
    size_t used = 0;
    spelled[used++] = self->opening;
    hayrake_status status = HAYRAKE_OK;
    for (Py_ssize_t at = 0; status == HAYRAKE_OK && at < length; at += PIECE) {
        Py_ssize_t count = read_piece(text, at, length, characters);
        if (count < 0)
            return false;
        for (Py_ssize_t i = 0; i < count; i++) {
            const spelling *next = spelling_of(self, characters[i]);
            if (!next)
                return false;
            memcpy(spelled + used, next, sizeof *next);
            used += next->length;
        }
        if (used >= CHUNK_BYTES) {
            status = hayrake_feed(work->scanner, spelled, used);
            used = 0;
        }
    }
    spelled[used++] = self->closing;
    if (status == HAYRAKE_OK)
        status = hayrake_finish(work->scanner, spelled, used);
    return job_check(work, status);
}

/* Goes through the text again, to turn offsets in its spelling into places. Offsets never descend.
 */
typedef struct {
    PyObject *text;
    Py_ssize_t length, place, read;
    uint64_t offset; /* of the spelling of the character at `place` */
    Py_UCS4 characters[PIECE];
} locator;

/* The first character whose spelling starts at `offset` or later; -1 on an error. */
static Py_ssize_t locate(speller *self, locator *in, uint64_t offset)
{
    while (in->offset < offset && in->place < in->length) {
        if (in->place == in->read) {
            Py_ssize_t count = read_piece(in->text, in->place, in->length, in->characters);
            if (count < 0)
                return -1;
            in->read += count;
        }
        uint64_t reached = in->offset;
        Py_ssize_t place = in->place;
        for (; reached < offset && place < in->read; place++) {
            Py_UCS4 character = in->characters[(size_t)place % PIECE]; /* known from the search */
            reached += self->pages[character / PAGE_CHARACTERS][character % PAGE_CHARACTERS].length;
        }
        in->offset = reached;
        in->place = place;
    }
    return in->place;
}

static PyObject *with_span(speller *self, locator *in, const hayrake_match *match, PyObject *value)
{
    Py_ssize_t start = locate(self, in, match->start + 1);
    Py_ssize_t end = start < 0 ? -1 : locate(self, in, match->start + match->length - 1);
    PyObject *first = end < 0 ? NULL : PyLong_FromSsize_t(start);
    PyObject *second = first ? PyLong_FromSsize_t(end) : NULL;
    PyObject *triple = second ? PyTuple_Pack(3, value, first, second) : NULL;
    Py_XDECREF(first);
    Py_XDECREF(second);
    return triple;
}

/* `text` is NULL for the values alone. */
static PyObject *list_found(speller *self, const buffer *found, const values_object *values,
                            PyObject *text)
{
    const hayrake_match *matches = found->data;
    Py_ssize_t count = (Py_ssize_t)(found->size / sizeof *matches);
    locator in;
    in.text = text;
    in.length = text ? PyUnicode_GetLength(text) : 0;
    in.place = in.read = 0;
    in.offset = sizeof self->opening;
    PyObject *list = PyList_New(count);
    for (Py_ssize_t i = 0; list && i < count; i++) {
        PyObject *value = Py_NewRef(values_next(values, matches + i, (size_t)(count - i)));
        PyObject *item = text ? with_span(self, &in, &matches[i], value) : Py_NewRef(value);
        Py_DECREF(value);
        if (!item || PyList_SetItem(list, i, item) < 0)
            Py_CLEAR(list);
    }
    return list;
}

static PyObject *find(speller *self, PyObject *const *given, Py_ssize_t count)
{
    enum { MATCHER, VALUES, STRING, SPANS, ARGUMENT_COUNT };
    if (count != ARGUMENT_COUNT || !Py_IS_TYPE(given[MATCHER], matcher_type) ||
        !Py_IS_TYPE(given[VALUES], values_type))
        return PyErr_Format(PyExc_TypeError, "these are not the arguments of find");
    PyObject *text = given[STRING];
    string_kind kind = KIND_STR;
    int spans = check_kind(text, "sentence", &kind) ? PyObject_IsTrue(given[SPANS]) : -1;
    if (spans < 0)
        return NULL;
    job work;
    bool searched = job_open(&work, (matcher_object *)given[MATCHER],
                             &(request){.mode = HAYRAKE_LONGEST}, KIND_BYTES, 0) &&

                    feed_spelled(self, &work, text, PyUnicode_GetLength(text));
    PyObject *found = searched ? list_found(self, &work.output, (values_object *)given[VALUES],
                                            spans ? text : NULL)
                               : NULL;
    job_close(&work);
    return found;
}

static PyObject *create(PyTypeObject *type, PyObject *positional, PyObject *Py_UNUSED(keywords))
{
    PyObject *spell;
    char opening;
    char closing;
    speller *self = PyArg_ParseTuple(positional, "Occ:Speller", &spell, &opening, &closing)
                        ? new_object(type)
                        : NULL;
    if (self) {
        self->spell = Py_NewRef(spell);
        self->opening = opening;
        self->closing = closing;
    }
    return (PyObject *)self;
}

static void dealloc(speller *self)
{
    PyObject_GC_UnTrack(self);
    for (size_t page = 0; page < PAGE_COUNT; page++)
        free(self->pages[page]);
    Py_DECREF(self->spell);
    free_object(self);
}

static int traverse(speller *self, visitproc visit, void *arg)
{
    Py_VISIT(Py_TYPE((PyObject *)self));
    Py_VISIT(self->spell);
    return 0;
}

static PyMethodDef methods[] = {
    {"find", AS_METHOD(find), METH_FASTCALL,
     "find($self, matcher, values, text, spans, /)\n--\n\n"
     "Return the value of each longest match in the spelled text, or (value, start, end)."},
    {0},
};

static PyType_Slot slots[] = {
    {Py_tp_doc, "Speller(spell, opening, closing, /)\n--\n\n"
                "Searches texts with spell(character) in place of each character."},
    {Py_tp_new, create},
    {Py_tp_dealloc, dealloc},
    {Py_tp_traverse, traverse},
    {Py_tp_methods, methods},
    {0},
};

PyType_Spec speller_spec = {"hayrake._core.Speller", sizeof(speller), 0, TYPE_FLAGS, slots};
