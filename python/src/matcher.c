#include "matcher.h"

static hayrake_info describe(const hayrake_matcher *compiled)
{
    hayrake_info info = {.size = sizeof info};
    (void)hayrake_describe(compiled, &info); /* it fails only on bad arguments */
    return info;
}

PyObject *matcher_wrap(hayrake_matcher *compiled, string_kind kind, PyObject *labels)
{
    matcher_object *self = new_object(matcher_type);
    if (!self) {
        hayrake_free(compiled);
        return NULL;
    }
    self->compiled = compiled;
    self->count = hayrake_pattern_count(compiled);
    self->kind = self->count > 0 ? kind : KIND_EITHER;
    self->has_labels = describe(compiled).has_labels;
    self->labels = Py_XNewRef(labels);
    return (PyObject *)self;
}

void matcher_dealloc(matcher_object *self)
{
    PyObject_GC_UnTrack(self);
    if (self->weak_references)
        PyObject_ClearWeakRefs((PyObject *)self);
    for (size_t flags = 0; flags < sizeof self->idle / sizeof *self->idle; flags++)
        for (size_t i = 0; i < self->idle[flags].count; i++)
            hayrake_scanner_free(self->idle[flags].scanners[i]);
    entries_free(&self->entries);
    Py_XDECREF(self->labels);
    hayrake_free(self->compiled);
    free_object(self);
}

int matcher_traverse(matcher_object *self, visitproc visit, void *arg)
{
    Py_VISIT(Py_TYPE((PyObject *)self));
    Py_VISIT(self->labels);
    return self->labels ? entries_traverse(&self->entries, visit, arg) : 0;
}

static PyObject *make_label(const matcher_object *self, uint32_t id)
{
    if (self->labels)
        return Py_NewRef(PyTuple_GetItem(self->labels, id));
    size_t length;
    const char *bytes = hayrake_label(self->compiled, id, &length);
    return bytes ? make_string(self->kind, bytes, length) : Py_NewRef(Py_None);
}

const entry *matcher_make_entry(matcher_object *self, uint32_t id)
{
    size_t length;
    const char *bytes = hayrake_pattern(self->compiled, id, &length);
    PyObject *pattern = make_string(self->kind, bytes, length);
    PyObject *label = pattern ? make_label(self, id) : NULL;
    const entry *made =
        label ? entries_store(&self->entries, self->count, id, pattern, label) : NULL;
    Py_XDECREF(pattern);
    Py_XDECREF(label);
    return made;
}

bool matcher_require_string_labels(const matcher_object *self, const char *purpose)
{
    if (!self->labels || self->has_labels)
        return true;
    PyErr_Format(PyExc_TypeError, "this matcher has labels that are not strings; %s", purpose);
    return false;
}

/* Scanners with threads are not kept: their threads would idle, and be missing after a fork. */
static scanner_pool *pool_for(matcher_object *self, const hayrake_scanner_options *options)
{
    return options->threads > 1 ? NULL : &self->idle[options->flags];
}

hayrake_scanner *matcher_lend_scanner(matcher_object *self, const hayrake_scanner_options *options)
{
    scanner_pool *pool = pool_for(self, options);
    if (pool && pool->count > 0)
        return pool->scanners[--pool->count];
    hayrake_scanner *scanner;
    hayrake_error error;
    hayrake_status status = hayrake_scanner_new(self->compiled, options, &scanner, &error);
    return check_status(status, &error) ? scanner : NULL;
}

void matcher_return_scanner(matcher_object *self, const hayrake_scanner_options *options,
                            hayrake_scanner *scanner)
{
    scanner_pool *pool = pool_for(self, options);
    if (pool && pool->count < IDLE_SCANNERS)
        pool->scanners[pool->count++] = scanner;
    else
        hayrake_scanner_free(scanner);
}

static const entry *entry_at(matcher_object *self, PyObject *index)
{
    Py_ssize_t id = PyNumber_AsSsize_t(index, NULL);
    if (id >= 0 && (size_t)id < self->count)
        return matcher_entry(self, (uint32_t)id);
    if (!PyErr_Occurred())
        PyErr_Format(PyExc_IndexError, "no pattern has index %R; there are %zu", index,
                     self->count);
    return NULL;
}

PyObject *matcher_pattern(matcher_object *self, PyObject *index)
{
    const entry *found = entry_at(self, index);
    return found ? Py_NewRef(found->pattern) : NULL;
}

PyObject *matcher_label(matcher_object *self, PyObject *index)
{
    const entry *found = entry_at(self, index);
    return found ? Py_NewRef(found->label) : NULL;
}

PyObject *matcher_info(matcher_object *self, PyObject *Py_UNUSED(unused))
{
    static const char *const methods[] = {[HAYRAKE_METHOD_AUTO] = "auto",
                                          [HAYRAKE_METHOD_FILTER] = "filter",
                                          [HAYRAKE_METHOD_WALK] = "walk",
                                          [HAYRAKE_METHOD_RUN] = "run"};
    hayrake_info info = describe(self->compiled);
    return Py_BuildValue("{sn sK sn ss ss ss}", "patterns", (Py_ssize_t)self->count, "states",
                         (unsigned long long)info.states, "memory",
                         (Py_ssize_t)hayrake_memory(self->compiled), "method", methods[info.method],
                         "kernel", info.kernel, "reason", info.reason);
}
