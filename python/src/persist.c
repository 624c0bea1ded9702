#include "persist.h"

#include "buffer.h"
#include "gil.h"
#include "groups.h"
#include "labels.h"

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

PyObject *matcher_group_numbers(matcher_object *self, PyObject *groups)
{
    return select_groups(self->traits.group_names, groups);
}

PyObject *matcher_save_numbered(matcher_object *self, PyObject *path)
{
    PyObject *encoded;
    if (!matcher_require_string_labels(self, "a file cannot hold them, but a pickle can") ||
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

PyObject *matcher_save(matcher_object *self, PyObject *positional, PyObject *keywords)
{
    static char *names[] = {"path", NULL};
    PyObject *path;
    if (!PyArg_ParseTupleAndKeywords(positional, keywords, "O:save", names, &path))
        return NULL;
    if (self->traits.group_names)
        return PyErr_Format(
            PyExc_TypeError,
            "this matcher's groups have names; a file holds only numbers, but a pickle holds both");
    return matcher_save_numbered(self, path);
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

/* Takes over a matcher that was just loaded, and adds to `traits` what it tells of itself. */
static PyObject *wrap_loaded(hayrake_matcher *compiled, matcher_traits traits,
                             PyObject *checked_path)
{
    hayrake_info info = {.size = sizeof info};
    (void)hayrake_describe(compiled, &info); /* it fails only for an edited matcher */
    traits.flags = info.flags;
    traits.removed = (size_t)info.removed;
    traits.has_labels = info.has_labels;
    PyObject *matcher = matcher_wrap(compiled, &traits);
    if (matcher && checked_path && traits.kind == KIND_STR &&
        !check_textual((matcher_object *)matcher, checked_path))
        Py_CLEAR(matcher);
    return matcher;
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
    return wrap_loaded(compiled, (matcher_traits){.kind = binary ? KIND_BYTES : KIND_STR},
                       trusted ? NULL : path);
}

/* `path` is NULL for a pickle. */
static hayrake_matcher *load_copy(PyObject *image, PyObject *path)
{
    const char *bytes = PyBytes_AsString(image);
    size_t length = (size_t)PyBytes_Size(image);
    hayrake_load_options options = {.size = sizeof options, .flags = HAYRAKE_COPY};
    hayrake_matcher *compiled;
    hayrake_error error;
    gil lock = {0};
    gil_release(&lock);
    hayrake_status status = hayrake_load(bytes, length, &options, &compiled, &error);
    gil_take(&lock);
    return (path ? check_file_status(status, &error, 0, path) : check_status(status, &error))
               ? compiled
               : NULL;
}

PyObject *matcher_from_image(PyObject *image, string_kind kind, PyObject *path)
{
    hayrake_matcher *compiled = load_copy(image, path);
    return compiled ? wrap_loaded(compiled, (matcher_traits){.kind = kind}, path) : NULL;
}

/* None, or a tuple with an item for each id; None there leaves the label to the image. */
static PyObject *kept_labels(const matcher_object *self)
{
    if (!self->traits.labels)
        return Py_NewRef(Py_None);
    PyObject *labels = PyTuple_New((Py_ssize_t)self->count);
    for (size_t id = 0; labels && id < self->count; id++)
        PyTuple_SetItem(labels, (Py_ssize_t)id, Py_NewRef(labels_get(self->traits.labels, id)));
    return labels;
}

static bool keep_labels(matcher_traits *traits, const hayrake_matcher *compiled, PyObject *labels)
{
    if (labels == Py_None)
        return true;
    size_t count = hayrake_pattern_count(compiled);
    if (!PyTuple_Check(labels) || (size_t)PyTuple_Size(labels) != count) {
        PyErr_SetString(PyExc_ValueError, "damaged pickle: the labels do not fit the patterns");
        return false;
    }
    for (uint32_t id = 0; id < count; id++) {
        PyObject *label = PyTuple_GetItem(labels, id);
        if (label == Py_None)
            continue;
        traits->foreign_labels += !hayrake_label(compiled, id, NULL);
        if (!labels_set(&traits->labels, id, label))
            return false;
    }
    return true;
}

/* A pickle is a call of Matcher._unpickle(image, binary, labels, group_names, stars). Old pickles
 * depend on that. The last two are left out unless they are needed. */
PyObject *matcher_reduce(matcher_object *self, PyObject *Py_UNUSED(unused))
{
    buffer image = {0};
    gil lock = {0};
    gil_release(&lock);
    hayrake_status status = hayrake_save(self->compiled, buffer_write, &image);
    gil_take(&lock);
    const matcher_traits *traits = &self->traits;
    PyObject *labels =
        check_status(image.failed ? HAYRAKE_ERROR_MEMORY : status, NULL) ? kept_labels(self) : NULL;
    PyObject *restore =
        labels ? PyObject_GetAttrString((PyObject *)matcher_type, "_unpickle") : NULL;
    const char *format = traits->group_names || traits->stars ? "N(y#OOOO)" : "N(y#OO)";
    PyObject *call = restore
                         ? Py_BuildValue(format, restore, image.data, (Py_ssize_t)image.size,
                                         traits->kind == KIND_BYTES ? Py_True : Py_False, labels,
                                         traits->group_names ? traits->group_names : Py_None,
                                         traits->stars ? Py_True : Py_False)
                         : NULL;
    Py_XDECREF(labels);
    buffer_free(&image);
    return call;
}

PyObject *matcher_unpickle(PyObject *Py_UNUSED(type), PyObject *positional)
{
    PyObject *image;
    int binary;
    PyObject *labels;
    PyObject *names = Py_None;
    int stars = 0;
    if (!PyArg_ParseTuple(positional, "SpO|Op:_unpickle", &image, &binary, &labels, &names, &stars))
        return NULL;
    hayrake_matcher *compiled = load_copy(image, NULL);
    if (!compiled)
        return NULL;
    matcher_traits traits = {.kind = binary ? KIND_BYTES : KIND_STR,
                             .stars = stars,
                             .group_names = PyDict_CheckExact(names) ? Py_NewRef(names) : NULL};
    PyObject *matcher = NULL;
    if (keep_labels(&traits, compiled, labels))
        matcher = wrap_loaded(compiled, traits, NULL);
    else
        hayrake_free(compiled);
    traits_free(&traits);
    return matcher;
}
