/* The methods of Matcher that treat its patterns as a dictionary. */
#include "buffer.h"
#include "methods.h"

typedef struct {
    PyObject *list; /* NULL after an exception */
    size_t room;
} index_list;

static int append_index(uint32_t pattern, void *context)
{
    index_list *found = context;
    PyObject *index = PyLong_FromUnsignedLong(pattern);
    if (!index || PyList_Append(found->list, index) < 0)
        Py_CLEAR(found->list);
    Py_XDECREF(index);
    return !found->list || --found->room == 0;
}

static PyObject *related(matcher_object *self, PyObject *key, hayrake_relation relation,
                         size_t limit)
{
    string_kind kind = self->traits.kind;
    span view = {0};
    if (!check_kind(key, "key", &kind) || !span_open(&view, key))
        return NULL;
    index_list found = {PyList_New(0), limit};
    if (found.list && !check_status(hayrake_lookup(self->compiled, view.bytes, view.length,
                                                   relation, append_index, &found),
                                    NULL))
        Py_CLEAR(found.list);
    span_close(&view);
    return found.list;
}

PyObject *matcher_lookup(matcher_object *self, PyObject *key)
{
    return related(self, key, HAYRAKE_EQUAL, SIZE_MAX);
}

PyObject *matcher_prefixes(matcher_object *self, PyObject *key)
{
    return related(self, key, HAYRAKE_PREFIXES, SIZE_MAX);
}

PyObject *matcher_extensions(matcher_object *self, PyObject *positional, PyObject *keywords)
{
    static char *names[] = {"", "limit", NULL};
    PyObject *key;
    PyObject *given = Py_None;
    uint32_t limit = UINT32_MAX;
    if (!PyArg_ParseTupleAndKeywords(positional, keywords, "O|$O:extensions", names, &key,
                                     &given) ||
        (given != Py_None && !read_positive(given, "limit", UINT32_MAX, &limit)))
        return NULL;
    return related(self, key, HAYRAKE_EXTENSIONS, limit);
}

PyObject *matcher_fold(matcher_object *self, PyObject *text)
{
    string_kind kind = self->traits.kind;
    span view = {0};
    if (!check_kind(text, "text", &kind) || !span_open(&view, text))
        return NULL;
    buffer output = {0};
    hayrake_status status =
        hayrake_fold(self->compiled, view.bytes, view.length, buffer_write, &output);
    PyObject *folded = check_status(output.failed ? HAYRAKE_ERROR_MEMORY : status, NULL)
                           ? make_string(kind, output.data, output.size)
                           : NULL;
    buffer_free(&output);
    span_close(&view);
    return folded;
}
