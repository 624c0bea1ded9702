#include "text.h"

/* Python keeps the UTF-8 that it lends for as long as the str lives. Up to this many characters
 * that is the quickest way; beyond, it would more than double the memory of a corpus. */
enum { SHORT_STR = 256 };

static bool is_str(PyObject *object)
{
    return PyUnicode_CheckExact(object) || PyUnicode_Check(object);
}

bool check_kind(PyObject *object, const char *role, string_kind *kind)
{
    string_kind found = KIND_STR;
    if (!is_str(object))
        found = PyObject_CheckBuffer(object) ? KIND_BYTES : KIND_EITHER;
    if (found != KIND_EITHER && (*kind == found || *kind == KIND_EITHER)) {
        *kind = found;
        return true;
    }
    if (*kind == KIND_EITHER)
        return raise_wrong_type(object, "%s must be str or bytes", role);
    const char *wanted = *kind == KIND_STR ? "str" : "bytes";
    if (found == KIND_EITHER)
        return raise_wrong_type(object, "%s must be %s", role, wanted);
    return raise_wrong_type(object,
                            "cannot mix str and bytes: the patterns are %s, so %s must be %s",
                            wanted, role, wanted);
}

PyObject *make_string(string_kind kind, const char *bytes, size_t length)
{
    if (kind == KIND_BYTES)
        return PyBytes_FromStringAndSize(bytes, (Py_ssize_t)length);
    return PyUnicode_DecodeUTF8(bytes, (Py_ssize_t)length, "surrogatepass");
}

/* The length of the character that starts with a byte past ASCII, or 0 if it is malformed. The
 * ranges are those of table 3-7 of the Unicode Standard. */
static size_t character_length(const uint8_t *bytes, size_t left, bool surrogates)
{
    uint8_t lead = bytes[0];
    size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
    uint8_t least = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
    uint8_t most = lead == 0xED && !surrogates ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
    if (lead < 0xC2 || lead > 0xF4 || length > left || bytes[1] < least || bytes[1] > most)
        return 0;
    for (size_t i = 2; i < length; i++)
        if ((bytes[i] & 0xC0) != 0x80)
            return 0;
    return length;
}

bool is_utf8(const char *bytes, size_t length, bool surrogates)
{
    const uint8_t *unit = (const uint8_t *)bytes;
    for (size_t at = 0, step; at < length; at += step) {
        step = unit[at] < 0x80 ? 1 : character_length(unit + at, length - at, surrogates);
        if (step == 0)
            return false;
    }
    return true;
}

/* Whether the UTF-8 of a str is there to be lent, or cheap to keep. -1 on an error. */
static int can_lend(PyObject *string, Py_ssize_t characters)
{
    if (characters <= SHORT_STR)
        return 1;
    /* The stable ABI has no test for ASCII; the method reads a flag. */
    static PyObject *isascii_method;
    if (!isascii_method)
        isascii_method = PyObject_GetAttrString((PyObject *)&PyUnicode_Type, "isascii");
    PyObject *answer =
        isascii_method ? PyObject_CallFunctionObjArgs(isascii_method, string, NULL) : NULL;
    if (!answer)
        return -1;
    int ascii = answer == Py_True;
    Py_DECREF(answer);
    return ascii;
}

static bool open_encoded(span *self, PyObject *string)
{
    self->owner = PyUnicode_AsEncodedString(string, "utf-8", "surrogatepass");
    if (!self->owner)
        return false;
    self->bytes = PyBytes_AsString(self->owner);
    self->length = (size_t)PyBytes_Size(self->owner);
    return true;
}

static bool open_lent(span *self, PyObject *string)
{
    Py_ssize_t length;
    self->bytes = PyUnicode_AsUTF8AndSize(string, &length);
    if (!self->bytes) {
        PyErr_Clear(); /* a lone surrogate */
        return open_encoded(self, string);
    }
    self->length = (size_t)length;
    self->owner = Py_NewRef(string);
    return true;
}

static bool open_buffer(span *self, PyObject *object)
{
    if (PyObject_GetBuffer(object, &self->view, PyBUF_SIMPLE) < 0)
        return false;
    self->bytes = self->view.buf ? self->view.buf : "";
    self->length = (size_t)self->view.len;
    return true;
}

bool span_open(span *self, PyObject *string)
{
    if (!is_str(string))
        return open_buffer(self, string);
    int lend = can_lend(string, PyUnicode_GetLength(string));
    return lend >= 0 && (lend ? open_lent(self, string) : open_encoded(self, string));
}

void span_close(span *self)
{
    Py_CLEAR(self->owner);
    if (self->view.obj)
        PyBuffer_Release(&self->view);
}

static bool open_str(text_reader *self, PyObject *text)
{
    Py_ssize_t characters = PyUnicode_GetLength(text);
    int lend = can_lend(text, characters);
    if (lend < 0 || (lend && !open_lent(&self->current, text)))
        return false;
    self->unencoded = lend ? NULL : Py_NewRef(text);
    self->length = lend ? self->current.length : (size_t)characters;
    self->multibyte = !lend || self->length != (size_t)characters;
    return true;
}

bool text_open(text_reader *self, PyObject *text, const char *role, string_kind kind)
{
    span_clear(&self->current);
    self->unencoded = NULL;
    self->at = self->length = 0;
    self->kind = kind;
    self->multibyte = false;
    if (!check_kind(text, role, &self->kind))
        return false;
    if (self->kind == KIND_STR)
        return open_str(self, text);
    if (!open_buffer(&self->current, text))
        return false;
    self->length = self->current.length;
    return true;
}

void text_close(text_reader *self)
{
    span_close(&self->current);
    Py_CLEAR(self->unencoded);
}

bool text_read(text_reader *self, size_t most, const char **bytes, size_t *length)
{
    size_t start = self->at;
    self->at += smaller(most, self->length - start);
    if (!self->unencoded) {
        *bytes = self->current.bytes + start;
        *length = self->at - start;
        return true;
    }
    span_close(&self->current);
    PyObject *piece = PyUnicode_Substring(self->unencoded, (Py_ssize_t)start, (Py_ssize_t)self->at);
    bool encoded = piece && open_encoded(&self->current, piece);
    Py_XDECREF(piece);
    *bytes = self->current.bytes;
    *length = self->current.length;
    return encoded;
}
