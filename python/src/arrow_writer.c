#include "arrow_writer.h"

#include "arrow.h"

#include <stdatomic.h>

static const struct {
    const char *format;
    int64_t buffer_count;
    bool has_offsets;
} types[] = {
    [ARROW_BOOLEAN] = {"b", 2, false},     [ARROW_INT64] = {"l", 2, false},
    [ARROW_LARGE_STRING] = {"U", 3, true}, [ARROW_LARGE_BINARY] = {"Z", 3, true},
    [ARROW_LARGE_LIST] = {"+L", 2, true},  [ARROW_STRUCT] = {"+s", 1, false},
};

void arrow_node_begin(arrow_node *node, const char *name, arrow_type type)
{
    node->name = name;
    node->type = type;
    /* Not every consumer takes NULL for an empty buffer. */
    buffer_extend(&node->values, 0);
    buffer_extend(&node->bytes, 0);
    if (types[type].has_offsets)
        buffer_append_int64(&node->values, 0);
}

void append_bits(buffer *bitmap, size_t used, const bool *bits, size_t count)
{
    size_t added = (used + count + 7) / 8 - bitmap->size;
    uint8_t *fresh = bitmap->failed ? NULL : buffer_extend(bitmap, added);
    if (!fresh)
        return;
    memset(fresh, 0, added);
    uint8_t *bytes = bitmap->data;
    for (size_t i = 0; i < count; i++)
        bytes[(used + i) / 8] |= (uint8_t)(bits[i] << (used + i) % 8);
}

void arrow_node_add_rows(arrow_node *node, const bool *valid, size_t count)
{
    append_bits(&node->validity, node->length, valid, count);
    node->length += count;
    size_t nulls = 0;
    for (size_t i = 0; i < count; i++)
        nulls += !valid[i];
    node->null_count += nulls;
}

bool arrow_tree_failed(const arrow_tree *tree)
{
    for (const arrow_node *node = tree->nodes; node < tree->nodes + MAX_NODES; node++)
        if (node->validity.failed || node->values.failed || node->bytes.failed)
            return true;
    return false;
}

void arrow_tree_free(arrow_tree *tree)
{
    for (arrow_node *node = tree->nodes; node < tree->nodes + MAX_NODES; node++) {
        buffer_free(&node->validity);
        buffer_free(&node->values);
        buffer_free(&node->bytes);
    }
}

/* The Column and each exported array or child hold a share. Consumers release theirs in any order,
 * on any thread and without the GIL. */
typedef struct {
    atomic_size_t shares;
    arrow_tree tree;
} shared_tree;

static void release_share(shared_tree *shared)
{
    if (atomic_fetch_sub(&shared->shares, 1) == 1) {
        arrow_tree_free(&shared->tree);
        free(shared);
    }
}

typedef struct {
    arrow_schema children[MAX_CHILDREN], *pointers[MAX_CHILDREN];
} schema_parts;

static void release_schema(arrow_schema *schema)
{
    for (int64_t i = 0; i < schema->n_children; i++)
        if (schema->children[i]->release)
            schema->children[i]->release(schema->children[i]);
    free(schema->private_data);
    schema->release = NULL;
}

/* On failure, what has been exported is still to be released. */
static bool export_schema(const arrow_node *node, arrow_schema *schema)
{
    schema_parts *parts = calloc(1, sizeof *parts);
    if (!parts)
        return false;
    *schema = (arrow_schema){.format = types[node->type].format,
                             .name = node->name,
                             .flags = ARROW_NULLABLE,
                             .children = parts->pointers,
                             .release = release_schema,
                             .private_data = parts};
    for (size_t i = 0; i < node->child_count; i++) {
        parts->pointers[schema->n_children++] = &parts->children[i];
        if (!export_schema(&node->children[i], &parts->children[i]))
            return false;
    }
    return true;
}

typedef struct {
    shared_tree *shared;
    const void *buffers[3];
    arrow_array children[MAX_CHILDREN], *pointers[MAX_CHILDREN];
} array_parts;

static void release_array(arrow_array *array)
{
    array_parts *parts = array->private_data;
    for (arrow_array *child = parts->children; child < parts->children + MAX_CHILDREN; child++)
        if (child->release)
            child->release(child);
    release_share(parts->shared);
    free(parts);
    array->release = NULL;
}

static bool export_array(shared_tree *shared, const arrow_node *node, arrow_array *array)
{
    array_parts *parts = malloc(sizeof *parts);
    if (!parts)
        return false;
    atomic_fetch_add(&shared->shares, 1);
    const void *validity = node->null_count > 0 ? node->validity.data : NULL;
    *parts =
        (array_parts){.shared = shared, .buffers = {validity, node->values.data, node->bytes.data}};
    *array = (arrow_array){.length = (int64_t)node->length,
                           .null_count = (int64_t)node->null_count,
                           .n_buffers = types[node->type].buffer_count,
                           .n_children = (int64_t)node->child_count,
                           .buffers = parts->buffers,
                           .children = parts->pointers,
                           .release = release_array,
                           .private_data = parts};
    for (size_t i = 0; i < node->child_count; i++) {
        parts->pointers[i] = &parts->children[i];
        if (!export_array(shared, &node->children[i], &parts->children[i]))
            return false;
    }
    return true;
}

static void free_schema_capsule(PyObject *capsule)
{
    arrow_schema *schema = PyCapsule_GetPointer(capsule, SCHEMA_CAPSULE);
    if (schema->release)
        schema->release(schema);
    free(schema);
}

static void free_array_capsule(PyObject *capsule)
{
    arrow_array *array = PyCapsule_GetPointer(capsule, ARRAY_CAPSULE);
    if (array->release)
        array->release(array);
    free(array);
}

/* A capsule around a zeroed struct. */
static PyObject *new_capsule(size_t size, const char *name, PyCapsule_Destructor destroy)
{
    void *content = calloc(1, size);
    PyObject *capsule = content ? PyCapsule_New(content, name, destroy) : PyErr_NoMemory();
    if (!capsule)
        free(content);
    return capsule;
}

typedef struct {
    PyObject_HEAD
    shared_tree *shared;
} column_object;

PyObject *column_from(arrow_tree *tree)
{
    shared_tree *shared = malloc(sizeof *shared);
    column_object *self = shared ? new_object(column_type) : NULL;
    if (!self) {
        free(shared);
        return PyErr_NoMemory();
    }
    atomic_init(&shared->shares, 1);
    shared->tree = *tree;
    for (arrow_node *node = shared->tree.nodes; node < shared->tree.nodes + MAX_NODES; node++)
        if (node->children)
            node->children = shared->tree.nodes + (node->children - tree->nodes);
    *tree = (arrow_tree){0};
    self->shared = shared;
    return (PyObject *)self;
}

/* The interface lets a producer pass over the requested schema; the consumer then casts. */
static PyObject *export(column_object *self, PyObject *positional, PyObject *keywords)
{
    static char *names[] = {"requested_schema", NULL};
    PyObject *requested;
    if (!PyArg_ParseTupleAndKeywords(positional, keywords, "|O:__arrow_c_array__", names,
                                     &requested))
        return NULL;
    const arrow_node *root = self->shared->tree.nodes;
    PyObject *schema = new_capsule(sizeof(arrow_schema), SCHEMA_CAPSULE, free_schema_capsule);
    PyObject *array =
        schema ? new_capsule(sizeof(arrow_array), ARRAY_CAPSULE, free_array_capsule) : NULL;
    bool exported = array && export_schema(root, PyCapsule_GetPointer(schema, SCHEMA_CAPSULE)) &&
                    export_array(self->shared, root, PyCapsule_GetPointer(array, ARRAY_CAPSULE));
    PyObject *pair = exported ? PyTuple_Pack(2, schema, array) : PyErr_NoMemory();
    Py_XDECREF(schema);
    Py_XDECREF(array);
    return pair;
}

static Py_ssize_t length(column_object *self)
{
    return (Py_ssize_t)self->shared->tree.nodes[0].length;
}

static void dealloc(column_object *self)
{
    PyObject_GC_UnTrack(self);
    release_share(self->shared);
    free_object(self);
}

static int traverse(PyObject *self, visitproc visit, void *arg)
{
    Py_VISIT(Py_TYPE(self));
    return 0;
}

static PyMethodDef methods[] = {
    {"__arrow_c_array__", AS_METHOD(export), METH_VARARGS | METH_KEYWORDS,
     "__arrow_c_array__($self, /, requested_schema=None)\n--\n\n"
     "Export the array through the Arrow PyCapsule interface, with no copy."},
    {0},
};

static PyType_Slot slots[] = {
    {Py_tp_doc, "An Arrow array, for any library that reads the Arrow PyCapsule interface."},
    {Py_tp_dealloc, dealloc},
    {Py_tp_traverse, traverse},
    {Py_mp_length, length},
    {Py_tp_methods, methods},
    {0},
};

PyType_Spec column_spec = {"hayrake.columns.Column", sizeof(column_object), 0, RESULT_TYPE_FLAGS,
                           slots};
