#include "column.h"

#include "arguments.h"
#include "arrow_reader.h"
#include "arrow_writer.h"
#include "job.h"

/* The nodes of the result; only `find` has more than the root. */
enum { ROOT, ITEM, FIELD_START, FIELD_END, FIELD_INDEX, FIELD_PATTERN, FIELD_LABEL };

typedef struct {
    job work;
    hayrake_mode mode;
    arrow_reader input;
    arrow_tree result;
    bool found[BATCH_ROWS];
    size_t ended_rows; /* of the batch: those whose list of matches is complete */
} column_search;

/* `search` appends the values for the reader's batch, without the GIL. */
typedef struct {
    const char *name;
    uint32_t str_flags; /* Arrow's strings are valid UTF-8, so they have no surrogates */
    bool (*begin)(column_search *self, PyObject *argument);
    hayrake_status (*search)(column_search *self, arrow_node *root);
} operation;

static arrow_type string_type(const column_search *self)
{
    return self->work.kind == KIND_BYTES ? ARROW_LARGE_BINARY : ARROW_LARGE_STRING;
}

static bool begin_contains(column_search *self, PyObject *Py_UNUSED(argument))
{
    arrow_node_begin(&self->result.nodes[ROOT], "", ARROW_BOOLEAN);
    return true;
}

static hayrake_status contains(column_search *self, arrow_node *root)
{
    const hayrake_batch *batch = &self->input.batch;
    hayrake_status status = hayrake_batch_contains(self->work.scanner, batch, self->found);
    append_bits(&root->values, root->length, self->found, batch->rows);
    return status;
}

static bool begin_count(column_search *self, PyObject *mode)
{
    arrow_node_begin(&self->result.nodes[ROOT], "", ARROW_INT64);
    return read_mode(mode, &self->mode);
}

static hayrake_status count(column_search *self, arrow_node *root)
{
    const hayrake_batch *batch = &self->input.batch;
    uint64_t *counts = buffer_extend(&root->values, batch->rows * sizeof *counts);
    return counts ? hayrake_batch_count(self->work.scanner, batch, self->mode, counts)
                  : HAYRAKE_ERROR_MEMORY;
}

static bool begin_find(column_search *self, PyObject *mode)
{
    arrow_node *nodes = self->result.nodes;
    arrow_node_begin(&nodes[ROOT], "", ARROW_LARGE_LIST);
    arrow_node_begin(&nodes[ITEM], "item", ARROW_STRUCT);
    arrow_node_begin(&nodes[FIELD_START], "start", ARROW_INT64);
    arrow_node_begin(&nodes[FIELD_END], "end", ARROW_INT64);
    arrow_node_begin(&nodes[FIELD_INDEX], "index", ARROW_INT64);
    arrow_node_begin(&nodes[FIELD_PATTERN], "pattern", string_type(self));
    arrow_node_begin(&nodes[FIELD_LABEL], "label", string_type(self));
    nodes[ROOT].children = &nodes[ITEM];
    nodes[ROOT].child_count = 1;
    nodes[ITEM].children = &nodes[FIELD_START];
    nodes[ITEM].child_count = (self->work.matcher->has_labels ? FIELD_LABEL : FIELD_PATTERN) - ITEM;
    return read_mode(mode, &self->mode);
}

static void append_string(arrow_node *node, const char *bytes, size_t length)
{
    buffer_append(&node->bytes, bytes, length);
    buffer_append_int64(&node->values, node->bytes.size);
}

static void append_match(column_search *self, const hayrake_match *match)
{
    const matcher_object *matcher = self->work.matcher;
    arrow_node *nodes = self->result.nodes;
    buffer_append_int64(&nodes[FIELD_START].values, match->start);
    buffer_append_int64(&nodes[FIELD_END].values, match->start + match->length);
    buffer_append_int64(&nodes[FIELD_INDEX].values, match->pattern);
    size_t length;
    const char *bytes = hayrake_pattern(matcher->compiled, match->pattern, &length);
    append_string(&nodes[FIELD_PATTERN], bytes, length);
    for (size_t node = ITEM; node <= FIELD_PATTERN; node++)
        nodes[node].length++;
    if (matcher->has_labels) {
        bytes = hayrake_label(matcher->compiled, match->pattern, &length);
        bool labelled = bytes != NULL;
        append_string(&nodes[FIELD_LABEL], bytes, labelled ? length : 0);
        arrow_node_add_rows(&nodes[FIELD_LABEL], &labelled, 1);
    }
}

static void end_rows_before(column_search *self, size_t row)
{
    arrow_node *nodes = self->result.nodes;
    for (; self->ended_rows < row; self->ended_rows++)
        buffer_append_int64(&nodes[ROOT].values, nodes[ITEM].length);
}

static int append_matches(const hayrake_match *matches, const uint64_t *rows, size_t match_count,
                          void *context)
{
    column_search *self = context;
    for (size_t i = 0; i < match_count; i++) {
        end_rows_before(self, rows[i]);
        if (self->input.valid[rows[i]])
            append_match(self, &matches[i]);
    }
    return arrow_tree_failed(&self->result);
}

static hayrake_status find(column_search *self, arrow_node *Py_UNUSED(root))
{
    const hayrake_batch *batch = &self->input.batch;
    self->ended_rows = 0;
    hayrake_status status =
        hayrake_batch_find(self->work.scanner, batch, self->mode, append_matches, self);
    end_rows_before(self, batch->rows);
    return status;
}

static bool begin_mask(column_search *self, PyObject *mask)
{
    bool begun = job_begin_mask(&self->work, mask);
    arrow_node_begin(&self->result.nodes[ROOT], "", string_type(self));
    return begun;
}

/* A search of the whole batch is much quicker than one of each row, and most rows have no match. */
static hayrake_status mask(column_search *self, arrow_node *root)
{
    const hayrake_batch *batch = &self->input.batch;
    hayrake_scanner *scanner = self->work.scanner;
    const span *cover = &self->work.inserted;
    hayrake_status status = hayrake_batch_contains(scanner, batch, self->found);
    if (status == HAYRAKE_OK)
        status =
            hayrake_begin_mask(scanner, cover->bytes, cover->length, buffer_write, &root->bytes);
    for (size_t row = 0; status == HAYRAKE_OK && row < batch->rows; row++) {
        const char *bytes = (const char *)batch->data + row_start(batch, row);
        size_t length = row_start(batch, row + 1) - row_start(batch, row);
        if (self->input.valid[row] && self->found[row])
            status = hayrake_finish(scanner, bytes, length);
        else if (self->input.valid[row])
            buffer_append(&root->bytes, bytes, length);
        buffer_append_int64(&root->values, root->bytes.size);
    }
    return status;
}

static const operation operations[] = {
    {"contains", 0, begin_contains, contains},
    {"count", 0, begin_count, count},
    {"find", HAYRAKE_CHAR_OFFSETS, begin_find, find},
    {"mask", 0, begin_mask, mask},
};

/* Returns with the GIL held. */
static bool search_rows(column_search *self, const operation *chosen)
{
    gil *lock = &self->work.lock;
    arrow_node *root = &self->result.nodes[ROOT];
    hayrake_status status = HAYRAKE_OK;
    while (status == HAYRAKE_OK && !arrow_tree_failed(&self->result)) {
        if (!gil_check_signals(lock))
            return false;
        gil_release(lock);
        if (!arrow_reader_next(&self->input, gil_piece_size(self->work.options.threads), lock))
            return false;
        if (self->input.batch.rows == 0)
            break;
        status = chosen->search(self, root);
        arrow_node_add_rows(root, self->input.valid, self->input.batch.rows);
    }
    gil_take(lock);
    return check_status(arrow_tree_failed(&self->result) ? HAYRAKE_ERROR_MEMORY : status, NULL);
}

static bool has_surrogate(const char *bytes, size_t length)
{
    for (size_t at = 0; at + 1 < length; at++) {
        const char *lead = memchr(bytes + at, 0xED, length - 1 - at);
        if (!lead)
            break;
        if ((unsigned char)lead[1] >= 0xA0)
            return true;
        at = (size_t)(lead - bytes);
    }
    return false;
}

/* Consumers trust a string array to be UTF-8, and a str need not be. */
static bool check_strings(const column_search *self)
{
    for (const arrow_node *node = self->result.nodes; node < self->result.nodes + MAX_NODES;
         node++) {
        if (node->type == ARROW_LARGE_STRING && has_surrogate(node->bytes.data, node->bytes.size)) {
            PyErr_SetString(PyExc_ValueError, "a pattern, label or mask has a lone surrogate, "
                                              "which an Arrow string cannot hold");
            return false;
        }
    }
    return true;
}

static const operation *operation_named(const char *name)
{
    for (size_t i = 0; i < sizeof operations / sizeof *operations; i++)
        if (strcmp(name, operations[i].name) == 0)
            return &operations[i];
    PyErr_Format(PyExc_ValueError, "no such operation: %s", name);
    return NULL;
}

PyObject *search_column(PyObject *Py_UNUSED(module), PyObject *positional)
{
    PyObject *matcher;
    PyObject *column;
    const char *name;
    PyObject *argument;
    PyObject *thread_count;
    uint32_t threads;
    if (!PyArg_ParseTuple(positional, "OOsOO", &matcher, &column, &name, &argument,
                          &thread_count) ||
        !read_positive(thread_count, "threads", MAX_THREADS, &threads))
        return NULL;
    if (!Py_IS_TYPE(matcher, matcher_type)) {
        raise_wrong_type(matcher, "the first argument must be a Matcher");
        return NULL;
    }
    const operation *chosen = operation_named(name);
    if (!chosen)
        return NULL;
    column_search *self = calloc(1, sizeof *self);
    if (!self)
        return PyErr_NoMemory();

    arrow_reader *input = &self->input;
    bool searched = arrow_reader_open(input, column, ((matcher_object *)matcher)->kind) &&
                    job_open(&self->work, (matcher_object *)matcher, input->kind,
                             input->kind == KIND_STR ? chosen->str_flags : 0, threads) &&
                    chosen->begin(self, argument) && search_rows(self, chosen) &&
                    check_strings(self);
    PyObject *result = searched ? column_from(&self->result) : NULL;
    arrow_tree_free(&self->result);
    job_close(&self->work);
    arrow_reader_close(input);
    free(self);
    return result;
}
