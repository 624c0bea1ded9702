#include "matcher.h"

#include "gil.h"
#include "labels.h"

PyObject *matcher_wrap(hayrake_matcher *compiled, const matcher_traits *traits)
{
    matcher_object *self = new_object(matcher_type);
    if (!self) {
        hayrake_free(compiled);
        return NULL;
    }
    self->compiled = compiled;
    self->count = hayrake_pattern_count(compiled);
    self->traits = traits_copy(traits);
    if (self->count == 0)
        self->traits.kind = KIND_EITHER;
    if (self->traits.kind == KIND_BYTES ||
        traits->flags & (HAYRAKE_NORMALIZE | HAYRAKE_IGNORE_ACCENTS))
        self->traits.without_accents = SIZE_MAX;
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
    traits_free(&self->traits);
    hayrake_free(self->compiled);
    free_object(self);
}

int matcher_traverse(matcher_object *self, visitproc visit, void *arg)
{
    Py_VISIT(Py_TYPE((PyObject *)self));
    Py_VISIT(self->traits.labels);
    return self->traits.labels ? entries_traverse(&self->entries, visit, arg) : 0;
}

static PyObject *make_label(const matcher_object *self, uint32_t id)
{
    PyObject *kept = labels_get(self->traits.labels, id);
    if (kept != Py_None)
        return Py_NewRef(kept);
    size_t length;
    const char *bytes = hayrake_label(self->compiled, id, &length);
    return bytes ? make_string(self->traits.kind, bytes, length) : Py_NewRef(Py_None);
}

const entry *matcher_make_entry(matcher_object *self, uint32_t id)
{
    size_t length;
    const char *bytes = hayrake_pattern(self->compiled, id, &length);
    PyObject *pattern = make_string(self->traits.kind, bytes, length);
    PyObject *label = pattern ? make_label(self, id) : NULL;
    const entry *made =
        label ? entries_store(&self->entries, self->count, id, pattern, label) : NULL;
    Py_XDECREF(pattern);
    Py_XDECREF(label);
    return made;
}

bool matcher_require_string_labels(const matcher_object *self, const char *purpose)
{
    if (self->traits.foreign_labels == 0)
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

bool matcher_read_index(const matcher_object *self, PyObject *index, uint32_t *id)
{
    Py_ssize_t number = PyNumber_AsSsize_t(index, NULL);
    bool given_out = number >= 0 && (size_t)number < self->count;
    *id = (uint32_t)number;
    if (given_out && hayrake_pattern(self->compiled, *id, NULL))
        return true;
    if (given_out)
        PyErr_Format(PyExc_IndexError, "the pattern with index %R was removed", index);
    else if (!PyErr_Occurred())
        PyErr_Format(PyExc_IndexError, "no pattern has index %R; there are %zu", index,
                     self->count);
    return false;
}

static const entry *entry_at(matcher_object *self, PyObject *index)
{
    uint32_t id;
    return matcher_read_index(self, index, &id) ? matcher_entry(self, id) : NULL;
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
    hayrake_info info = {.size = sizeof info};
    gil lock = {0};
    gil_release(&lock); /* for an edited matcher this takes as long as a build */
    hayrake_status status = hayrake_describe(self->compiled, &info);
    gil_take(&lock);
    if (!check_status(status, NULL))
        return NULL;
    return Py_BuildValue("{sn sK sn ss ss ss}", "patterns",
                         (Py_ssize_t)(self->count - self->traits.removed), "states",
                         (unsigned long long)info.states, "memory",
                         (Py_ssize_t)hayrake_memory(self->compiled), "method", methods[info.method],
                         "kernel", info.kernel, "reason", info.reason);
}
