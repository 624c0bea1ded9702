/* The methods of Matcher that save, load and pickle it. */
#include "buffer.h"
#include "gil.h"
#include "methods.h"

#include <errno.h>

/* `reason` is errno as the library left it. */
static bool check_file_status(hayrake_status status, const hayrake_error *error, int reason,
                              PyObject *path)
{
    errno = reason;
    if (status == HAYRAKE_ERROR_SYSTEM)
        PyErr_SetFromErrnoWithFilenameObject(PyExc_OSError, path);
    else if (status == HAYRAKE_ERROR_FORMAT)
        PyErr_Format(PyExc_ValueError, "%S: %s", path, error->message);
    else
        return check_status(status, error);
    return false;
}

PyObject *matcher_save(matcher_object *self, PyObject *positional, PyObject *keywords)
{
    static char *names[] = {"path", NULL};
    PyObject *path;
    PyObject *encoded;
    if (!PyArg_ParseTupleAndKeywords(positional, keywords, "O:save", names, &path) ||
        !matcher_require_string_labels(self, "a file cannot hold them, but a pickle can") ||
        !PyUnicode_FSConverter(path, &encoded))
        return NULL;
    const char *name = PyBytes_AsString(encoded);
    hayrake_error error;
    gil lock = {0};
    gil_release(&lock);
    hayrake_status status = hayrake_save_file(self->compiled, name, &error);
    int reason = errno;
    gil_take(&lock);
    Py_DECREF(encoded);
    return check_file_status(status, &error, reason, path) ? Py_NewRef(Py_None) : NULL;
}

/* A pattern that is not UTF-8 could match half a character of a str. */
static bool check_textual(const matcher_object *self, PyObject *path)
{
    for (uint32_t id = 0; id < self->count; id++) {
        size_t length;
        size_t label_length;
        const char *pattern = hayrake_pattern(self->compiled, id, &length);
        const char *label = hayrake_label(self->compiled, id, &label_length);
        if ((pattern && !is_utf8(pattern, length, true)) ||
            (label && !is_utf8(label, label_length, true))) {
            PyErr_Format(PyExc_ValueError,
                         "%S: pattern %u or its label is not UTF-8; load it with binary=True", path,
                         id);
            return false;
        }
    }
    return true;
}

PyObject *matcher_load(PyObject *Py_UNUSED(type), PyObject *positional, PyObject *keywords)
{
    static char *names[] = {"path", "binary", "trusted", NULL};
    PyObject *path;
    PyObject *encoded;
    int binary = 0;
    int trusted = 0;
    if (!PyArg_ParseTupleAndKeywords(positional, keywords, "O|$pp:load", names, &path, &binary,
                                     &trusted) ||
        !PyUnicode_FSConverter(path, &encoded))
        return NULL;
    const char *name = PyBytes_AsString(encoded);
    hayrake_load_options options = {.size = sizeof options, .flags = trusted ? HAYRAKE_TRUSTED : 0};
    hayrake_matcher *compiled;
    hayrake_error error;
    gil lock = {0};
    gil_release(&lock);
    hayrake_status status = hayrake_load_file(name, &options, &compiled, &error);
    int reason = errno;
    gil_take(&lock);
    Py_DECREF(encoded);
    if (!check_file_status(status, &error, reason, path))
        return NULL;
    PyObject *matcher = matcher_wrap(compiled, binary ? KIND_BYTES : KIND_STR, NULL);
    if (matcher && !binary && !trusted && !check_textual((matcher_object *)matcher, path))
        Py_CLEAR(matcher);
    return matcher;
}

/* A pickle is a call of Matcher._unpickle(image, binary, labels). Old pickles depend on that. */
PyObject *matcher_reduce(matcher_object *self, PyObject *Py_UNUSED(unused))
{
    buffer image = {0};
    gil lock = {0};
    gil_release(&lock);
    hayrake_status status = hayrake_save(self->compiled, buffer_write, &image);
    gil_take(&lock);
    PyObject *restore = check_status(image.failed ? HAYRAKE_ERROR_MEMORY : status, NULL)
                            ? PyObject_GetAttrString((PyObject *)matcher_type, "_unpickle")
                            : NULL;
    PyObject *call = restore ? Py_BuildValue("N(y#OO)", restore, image.data, (Py_ssize_t)image.size,
                                             self->kind == KIND_BYTES ? Py_True : Py_False,
                                             self->labels ? self->labels : Py_None)
                             : NULL;
    buffer_free(&image);
    return call;
}

PyObject *matcher_unpickle(PyObject *Py_UNUSED(type), PyObject *positional)
{
    const char *image;
    Py_ssize_t length;
    int binary;
    PyObject *labels;
    if (!PyArg_ParseTuple(positional, "y#pO:_unpickle", &image, &length, &binary, &labels))
        return NULL;
    hayrake_load_options options = {.size = sizeof options, .flags = HAYRAKE_COPY};
    hayrake_matcher *compiled;
    hayrake_error error;
    gil lock = {0};
    gil_release(&lock);
    hayrake_status status = hayrake_load(image, (size_t)length, &options, &compiled, &error);
    gil_take(&lock);
    if (!check_status(status, &error))
        return NULL;
    if (labels != Py_None && (!PyTuple_Check(labels) ||
                              (size_t)PyTuple_Size(labels) != hayrake_pattern_count(compiled))) {
        hayrake_free(compiled);
        return PyErr_Format(PyExc_ValueError, "damaged pickle: the labels do not fit the patterns");
    }
    return matcher_wrap(compiled, binary ? KIND_BYTES : KIND_STR,
                        labels == Py_None ? NULL : labels);
}
