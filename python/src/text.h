/* Python's strings as the bytes that the library reads, and back. A str is UTF-8 in which a lone
 * surrogate is three bytes like its neighbours, so that every str has a form. */
#ifndef TEXT_H
#define TEXT_H

#include "binding.h"

/* Whether strings are str or bytes. A matcher with no patterns takes either. */
typedef enum { KIND_EITHER, KIND_STR, KIND_BYTES } string_kind;

/* Checks that `object`, called `role` in the message, is of `*kind`, which it settles if open. */
bool check_kind(PyObject *object, const char *role, string_kind *kind);

PyObject *make_string(string_kind kind, const char *bytes, size_t length);

/* Whether bytes are UTF-8, with or without the surrogates of a str. It needs no GIL. */
bool is_utf8(const char *bytes, size_t length, bool surrogates);

/* The bytes of a str or of a bytes-like object, which the span keeps alive and in place. */
typedef struct {
    const char *bytes;
    size_t length;
    PyObject *owner; /* for a str */
    Py_buffer view;  /* for anything else */
} span;

/* A span is zeroed or cleared before it is opened, and may be closed at any time after that. */
static inline void span_clear(span *self)
{
    self->bytes = NULL;
    self->length = 0;
    self->owner = self->view.obj = NULL;
}

bool span_open(span *self, PyObject *string);
void span_close(span *self);

/* A text that is read in pieces. Only a long str that is not ASCII is copied, a piece at a time. */
typedef struct {
    span current;        /* the whole text, or the last piece that was encoded */
    PyObject *unencoded; /* the str, if its pieces must be encoded */
    size_t at, length;   /* in characters if they must, else in bytes */
    string_kind kind;
    bool multibyte; /* character offsets may differ from byte offsets */
} text_reader;

/* As for a span, but the reader need not be zeroed. */
bool text_open(text_reader *self, PyObject *text, const char *role, string_kind kind);
void text_close(text_reader *self);

/* Gives up to `most` bytes or characters, valid until the next call. It needs the GIL, and can
 * fail, only if `unencoded` is set. */
bool text_read(text_reader *self, size_t most, const char **bytes, size_t *length);

static inline bool text_ended(const text_reader *self)
{
    return self->at == self->length;
}

#endif
