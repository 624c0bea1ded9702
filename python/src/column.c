#include "column.h"

#include "arrow_reader.h"
#include "arrow_writer.h"
#include "job.h"

/* The nodes of the result; only `find` has more than the root. */
enum { ROOT, ITEM, FIELD_START, FIELD_END, FIELD_INDEX, FIELD_PATTERN, FIELD_LABEL };

typedef struct {
    job work;
    arrow_reader input;
    arrow_tree result;
    bool found[BATCH_ROWS];
    size_t ended_rows; /* of the batch: those whose list of matches is complete */
    bool malformed;    /* a string of the result is not UTF-8 */
} column_search;

/* `search` appends the values for the reader's batch, without the GIL. */
typedef struct {
    signature expected; /* of the arguments after the column */
    task doing;
    uint32_t str_flags; /* Arrow's strings are valid UTF-8, so they have no surrogates */
    void (*begin)(column_search *self);
    hayrake_status (*search)(column_search *self, arrow_node *root);
} operation;

static arrow_type string_type(const column_search *self)
{
    return self->work.kind == KIND_BYTES ? ARROW_LARGE_BINARY : ARROW_LARGE_STRING;
}

/* Consumers trust a string array to be UTF-8. A str may have a lone surrogate, and a matcher that
 * was loaded unchecked may have a pattern that cuts a character in two. */
static void check_string(column_search *self, const char *bytes, size_t length)
{
    self->malformed |= self->work.kind != KIND_BYTES && !is_utf8(bytes, length, false);
}

static void begin_contains(column_search *self)
{
    arrow_node_begin(&self->result.nodes[ROOT], "", ARROW_BOOLEAN);
}

static hayrake_status contains(column_search *self, arrow_node *root)
{
    const hayrake_batch *batch = &self->input.batch;
    hayrake_status status = hayrake_batch_contains(self->work.scanner, batch, self->found);
    append_bits(&root->values, root->length, self->found, batch->rows);
    return status;
}

static void begin_count(column_search *self)
{
    arrow_node_begin(&self->result.nodes[ROOT], "", ARROW_INT64);
}

static hayrake_status count(column_search *self, arrow_node *root)
{
    const hayrake_batch *batch = &self->input.batch;
    uint64_t *counts = buffer_extend(&root->values, batch->rows * sizeof *counts);
    return counts ? hayrake_batch_count(self->work.scanner, batch, self->work.asked.mode, counts)
                  : HAYRAKE_ERROR_MEMORY;
}

static bool has_labels(const column_search *self)
{
    const matcher_traits *traits = &self->work.matcher->traits;
    return traits->has_labels && traits->foreign_labels == 0;
}

static void begin_find(column_search *self)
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
    nodes[ITEM].child_count = (has_labels(self) ? FIELD_LABEL : FIELD_PATTERN) - ITEM;
}

static void append_string(column_search *self, arrow_node *node, const char *bytes, size_t length)
{
    check_string(self, bytes, length);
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
    append_string(self, &nodes[FIELD_PATTERN], bytes, length);
    for (size_t node = ITEM; node <= FIELD_PATTERN; node++)
        nodes[node].length++;
    if (has_labels(self)) {
        bytes = hayrake_label(matcher->compiled, match->pattern, &length);
        bool labelled = bytes != NULL;
        append_string(self, &nodes[FIELD_LABEL], bytes, labelled ? length : 0);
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
        hayrake_batch_find(self->work.scanner, batch, self->work.asked.mode, append_matches, self);
    end_rows_before(self, batch->rows);
    return status;
}

static void begin_rewrite(column_search *self)
{
    arrow_node_begin(&self->result.nodes[ROOT], "", string_type(self));
}

/* A search of the whole batch is much quicker than one of each row, and most rows have no match. */
static hayrake_status rewrite(column_search *self, arrow_node *root)
{
    const hayrake_batch *batch = &self->input.batch;
    job *work = &self->work;
    hayrake_status status = hayrake_batch_contains(work->scanner, batch, self->found);
    if (status == HAYRAKE_OK)
        status = job_resume(work);
    for (size_t row = 0; status == HAYRAKE_OK && row < batch->rows; row++) {
        const char *bytes = (const char *)batch->data + row_start(batch, row);
        size_t length = row_start(batch, row + 1) - row_start(batch, row);
        if (!self->input.valid[row]) {
            length = 0;
        } else if (self->found[row]) {
            work->output.size = 0;
            status = hayrake_finish(work->scanner, bytes, length);
            bytes = work->output.data;
            length = work->output.size;
            check_string(self, bytes, length);
        }
        buffer_append(&root->bytes, bytes, length);
        buffer_append_int64(&root->values, root->bytes.size);
    }
    return work->output.failed ? HAYRAKE_ERROR_MEMORY : status;
}

static const operation operations[] = {
    {{"contains", 0, {THREADS, GROUPS}, HAYRAKE_ALL}, OWN_JOB, 0, begin_contains, contains},
    {{"count", 0, {MODE, THREADS, GROUPS}, HAYRAKE_ALL}, OWN_JOB, 0, begin_count, count},
    {{"find", 0, {MODE, THREADS, GROUPS}, HAYRAKE_ALL},
     OWN_JOB,
     HAYRAKE_CHAR_OFFSETS,
     begin_find,
     find},
    {{"mask", 0, {MASK, THREADS, GROUPS}, HAYRAKE_ALL}, MASKING, 0, begin_rewrite, rewrite},
    {{"replace", 0, {REPLACEMENT, MODE, THREADS, GROUPS, KEEP_CASE}, HAYRAKE_LONGEST},
     REPLACING,
     HAYRAKE_CHAR_OFFSETS,
     begin_rewrite,
     rewrite},
};

/* Returns with the GIL held. */
static bool search_rows(column_search *self, const operation *chosen)
{
    gil *lock = &self->work.lock;
    arrow_node *root = &self->result.nodes[ROOT];
    const hayrake_batch *batch = &self->input.batch;
    hayrake_status status = HAYRAKE_OK;
    chosen->begin(self);
    while (status == HAYRAKE_OK && !self->malformed && !arrow_tree_failed(&self->result)) {
        if (!gil_check_signals(lock))
            return false;
        gil_release(lock);
        if (!arrow_reader_next(&self->input, gil_piece_size(self->work.options.threads), lock))
            return false;
        if (batch->rows == 0)
            break;
        job_note_text(&self->work, (const char *)batch->data + row_start(batch, 0),
                      row_start(batch, batch->rows) - row_start(batch, 0));
        status = chosen->search(self, root);
        arrow_node_add_rows(root, self->input.valid, batch->rows);
    }
    if (!job_check(&self->work, arrow_tree_failed(&self->result) ? HAYRAKE_ERROR_MEMORY : status))
        return false;
    if (self->malformed)
        PyErr_SetString(
            PyExc_ValueError,
            "the result is not UTF-8, as an Arrow string must be: a pattern, label, mask "
            "or replacement has a lone surrogate, or the matcher is one of bytes and "
            "needs binary=True and a binary column");
    return !self->malformed;
}

static const operation *operation_named(PyObject *name)
{
    for (size_t i = 0; PyUnicode_Check(name) && i < sizeof operations / sizeof *operations; i++)
        if (PyUnicode_CompareWithASCIIString(name, operations[i].expected.method) == 0)
            return &operations[i];
    PyErr_Format(PyExc_ValueError, "no such operation: %R", name);
    return NULL;
}

static PyObject *run_operation(const operation *chosen, matcher_object *matcher, PyObject *column,
                               const arguments *read)
{
    column_search *self = calloc(1, sizeof *self);
    if (!self)
        return PyErr_NoMemory();
    arrow_reader *input = &self->input;
    bool searched = arrow_reader_open(input, column, matcher->traits.kind) &&
                    job_open_for(&self->work, matcher, chosen->doing, read, input->kind,
                                 input->kind == KIND_STR ? chosen->str_flags : 0) &&
                    search_rows(self, chosen);
    PyObject *result = searched ? column_from(&self->result) : NULL;
    arrow_tree_free(&self->result);
    job_close(&self->work);
    arrow_reader_close(input);
    free(self);
    return result;
}

PyObject *search_column(PyObject *Py_UNUSED(module), CALL_PARAMETERS)
{
    enum { OPERATION, MATCHER, COLUMN, LEADING };
    if (given_count < LEADING)
        return PyErr_Format(PyExc_TypeError, "an operation, a matcher and a column are needed");
    if (!Py_IS_TYPE(given[MATCHER], matcher_type)) {
        raise_wrong_type(given[MATCHER], "the first argument must be a Matcher");
        return NULL;
    }
    const operation *chosen = operation_named(given[OPERATION]);
    arguments read;
    if (!chosen ||
        !read_arguments(&chosen->expected, given + LEADING, given_count - LEADING, keywords, &read))
        return NULL;
    return run_operation(chosen, (matcher_object *)given[MATCHER], given[COLUMN], &read);
}
