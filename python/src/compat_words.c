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
    const speller *spells;
    Py_UCS4 *characters;
    Py_ssize_t length, place;
    uint64_t offset; /* of the spelling of the character at `place` */
} locator;

static bool locator_open(locator *self, const speller *spells, PyObject *text)
{
    *self = (locator){spells, PyUnicode_AsUCS4Copy(text), PyUnicode_GetLength(text),
                      .offset = sizeof spells->opening};
    return self->characters != NULL;
}

/* The search has learnt every spelling. */
static inline const spelling *spelling_at(const locator *self, Py_ssize_t place)
{
    Py_UCS4 character = self->characters[place];
    return &self->spells->pages[character / PAGE_CHARACTERS][character % PAGE_CHARACTERS];
}

/* The first character whose spelling starts at `offset` or later. */
static inline Py_ssize_t locate(locator *self, uint64_t offset)
{
    locator own = *self;
    while (own.offset < offset && own.place < own.length)
        own.offset += spelling_at(&own, own.place++)->length;
    *self = own;
    return own.place;
}

static PyObject *with_span(locator *in, const hayrake_match *match, PyObject *value)
{
    PyObject *first = PyLong_FromSsize_t(locate(in, match->start + 1));
    PyObject *second =
        first ? PyLong_FromSsize_t(locate(in, match->start + match->length - 1)) : NULL;
    PyObject *triple = second ? PyTuple_Pack(3, value, first, second) : NULL;
    Py_XDECREF(first);
    Py_XDECREF(second);
    return triple;
}

/* The matches in a text, and the last argument of the method that has asked for them. */
typedef struct {
    const hayrake_match *matches;
    size_t count;
    const values_object *values;
    PyObject *text, *option;
} finding;

static PyObject *list_found(const speller *self, finding found)
{
    locator in = {0};
    int spans = PyObject_IsTrue(found.option);
    if (spans < 0 || (spans && found.count > 0 && !locator_open(&in, self, found.text)))
        return NULL;
    PyObject *list = PyList_New((Py_ssize_t)found.count);
    for (size_t i = 0; list && i < found.count; i++) {
        PyObject *value = Py_NewRef(values_next(found.values, found.matches + i, found.count - i));
        PyObject *item = spans ? with_span(&in, &found.matches[i], value) : Py_NewRef(value);
        Py_DECREF(value);
        if (!item || PyList_SetItem(list, (Py_ssize_t)i, item) < 0)
            Py_CLEAR(list);
    }
    PyMem_Free(in.characters);
    return list;
}

/* ---- Replacing ---- */

static bool append_characters(buffer *output, const Py_UCS4 *characters, Py_ssize_t count)
{
    static const uint8_t leads[] = {0, 0xC0, 0xE0, 0xF0};
    uint8_t *to = buffer_extend(output, 4 * (size_t)count);
    if (!to)
        return false;
    for (Py_ssize_t i = 0; i < count; i++) {
        Py_UCS4 character = characters[i];
        int more = character < 0x80 ? 0 : 1 + (character >= 0x800) + (character >= 0x10000);
        *to++ = (uint8_t)(leads[more] | character >> 6 * more);
        while (more-- > 0)
            *to++ = (uint8_t)(0x80 | (character >> 6 * more & 0x3F));
    }
    output->size = (size_t)(to - (uint8_t *)output->data);
    return true;
}

/* Appends the characters [first, end) of the original. One that follows a match is written as it is
 * spelled, less the opening and closing bytes. */
static bool append_between(buffer *output, const locator *in, const Py_UCS4 *original,
                           Py_ssize_t first, Py_ssize_t end, bool follows_match)
{
    if (follows_match && first < end) {
        const spelling *next = spelling_at(in, first++);
        char *to = buffer_extend(output, next->length);
        if (!to)
            return false;
        for (const char *byte = next->bytes; byte < next->bytes + next->length; byte++) {
            *to = *byte;
            to += *byte != in->spells->opening && *byte != in->spells->closing;
        }
        output->size = (size_t)(to - (char *)output->data);
    }
    return first == end || append_characters(output, original + first, end - first);
}

static bool append_value(buffer *output, PyObject *value)
{
    string_kind kind = KIND_STR;
    span name;
    span_clear(&name);
    Py_INCREF(value);
    bool appended = check_kind(value, "a clean name", &kind) && span_open(&name, value) &&
                    (buffer_append(output, name.bytes, name.length) || raise_no_memory());
    span_close(&name);
    Py_DECREF(value);
    return appended;
}

static bool append_replaced(buffer *output, locator *in, const Py_UCS4 *original, finding found)
{
    Py_ssize_t done = 0;
    for (size_t i = 0; i < found.count; i++) {
        const hayrake_match *match = &found.matches[i];
        if (!append_between(output, in, original, done, locate(in, match->start + 1), i > 0))
            return raise_no_memory();
        if (!append_value(output, values_next(found.values, match, found.count - i)))
            return false;
        done = locate(in, match->start + match->length - 1);
    }
    return append_between(output, in, original, done, in->length, true) || raise_no_memory();
}

static PyObject *replace_found(const speller *self, finding found)
{
    PyObject *original = found.option;
    if (!PyUnicode_Check(original) ||
        PyUnicode_GetLength(original) != PyUnicode_GetLength(found.text))
        return PyErr_Format(PyExc_ValueError, "the original must be a str as long as the text");
    if (found.count == 0)
        return Py_NewRef(original);
    locator in;
    if (!locator_open(&in, self, found.text))
        return NULL;
    Py_UCS4 *characters = original == found.text ? in.characters : PyUnicode_AsUCS4Copy(original);
    buffer output = {0};
    PyObject *replaced = characters && append_replaced(&output, &in, characters, found)
                             ? make_string(KIND_STR, output.data, output.size)
                             : NULL;
    buffer_free(&output);
    if (characters != in.characters)
        PyMem_Free(characters);
    PyMem_Free(in.characters);
    return replaced;
}

/* ---- The type ---- */

static inline PyObject *search(speller *self, PyObject *const *given, Py_ssize_t count,
                               PyObject *(*answer)(const speller *, finding))
{
    enum { MATCHER, VALUES, STRING, OPTION, ARGUMENT_COUNT };
    if (count != ARGUMENT_COUNT || !Py_IS_TYPE(given[MATCHER], matcher_type) ||
        !Py_IS_TYPE(given[VALUES], values_type))
        return PyErr_Format(PyExc_TypeError, "these are not the arguments of a search");
    PyObject *text = given[STRING];
    string_kind kind = KIND_STR;
    if (!check_kind(text, "sentence", &kind))
        return NULL;
    job work;
    PyObject *result = NULL;
    if (job_open(&work, (matcher_object *)given[MATCHER], &(request){.mode = HAYRAKE_LONGEST},
                 KIND_BYTES, 0) &&
        feed_spelled(self, &work, text, PyUnicode_GetLength(text)))
        result = answer(self, (finding){work.output.data, work.output.size / sizeof(hayrake_match),
                                        (values_object *)given[VALUES], text, given[OPTION]});
    job_close(&work);
    return result;
}

static PyObject *find(speller *self, PyObject *const *given, Py_ssize_t count)
{
    return search(self, given, count, list_found);
}

static PyObject *replace(speller *self, PyObject *const *given, Py_ssize_t count)
{
    return search(self, given, count, replace_found);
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
    {"replace", AS_METHOD(replace), METH_FASTCALL,
     "replace($self, matcher, values, text, original, /)\n--\n\n"
     "Return the original, which is as long as the text, with those values for the matches.\n\n"
     "The character after each is given as it is spelled."},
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
