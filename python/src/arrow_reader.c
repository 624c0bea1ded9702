#include "arrow_reader.h"

/* A string of a view array: the bytes themselves if they fit, or else where they are. */
typedef struct {
    int32_t length;
    union {
        char bytes[12];
        struct {
            int32_t prefix, buffer, offset;
        };
    };
} string_view;

enum { VALIDITY_BUFFER, OFFSETS_BUFFER, VIEWS_BUFFER = OFFSETS_BUFFER, DATA_BUFFER };

static bool raise_stream_error(arrow_stream *stream, int code)
{
    const char *message = stream->get_last_error(stream);
    PyErr_Format(PyExc_OSError, "cannot read the column: %s", message ? message : strerror(code));
    return false;
}

static bool raise_used_up(void)
{
    PyErr_SetString(PyExc_ValueError, "the column's Arrow data has already been consumed");
    return false;
}

static bool import_stream(arrow_reader *self, PyObject *capsule)
{
    arrow_stream *stream = PyCapsule_GetPointer(capsule, STREAM_CAPSULE);
    if (!stream || !stream->release)
        return stream && raise_used_up();
    self->stream = *stream;
    stream->release = NULL;
    int code = self->stream.get_schema(&self->stream, &self->schema);
    return code == 0 || raise_stream_error(&self->stream, code);
}

static bool import_array(arrow_reader *self, PyObject *capsules)
{
    if (!PyTuple_Check(capsules) || PyTuple_Size(capsules) != 2)
        return raise_wrong_type(capsules, "__arrow_c_array__ must return two capsules");
    arrow_schema *schema = PyCapsule_GetPointer(PyTuple_GetItem(capsules, 0), SCHEMA_CAPSULE);
    arrow_array *array =
        schema ? PyCapsule_GetPointer(PyTuple_GetItem(capsules, 1), ARRAY_CAPSULE) : NULL;
    if (!array || !schema->release || !array->release)
        return array && raise_used_up();
    self->schema = *schema;
    self->chunk = *array;
    schema->release = NULL;
    array->release = NULL;
    return true;
}

static bool read_type(arrow_reader *self, string_kind wanted)
{
    static const struct {
        const char *format;
        arrow_layout layout;
        string_kind kind;
    } types[] = {
        {"u", LAYOUT_OFFSETS32, KIND_STR}, {"z", LAYOUT_OFFSETS32, KIND_BYTES},
        {"U", LAYOUT_OFFSETS64, KIND_STR}, {"Z", LAYOUT_OFFSETS64, KIND_BYTES},
        {"vu", LAYOUT_VIEWS, KIND_STR},    {"vz", LAYOUT_VIEWS, KIND_BYTES},
        {"n", LAYOUT_NULLS, KIND_EITHER},
    };
    const char *format = self->schema.format;
    for (size_t i = 0; i < sizeof types / sizeof *types; i++) {
        if (strcmp(format, types[i].format) != 0)
            continue;
        self->layout = types[i].layout;
        self->kind = types[i].kind == KIND_EITHER ? wanted : types[i].kind;
        if (wanted == KIND_EITHER || wanted == self->kind)
            return true;
        PyErr_Format(PyExc_TypeError, "cannot mix str and bytes: the patterns are %s",
                     wanted == KIND_STR ? "str, so the column must hold strings, not binary"
                                        : "bytes, so the column must hold binary, not strings");
        return false;
    }
    if (self->schema.dictionary)
        PyErr_SetString(PyExc_TypeError, "the column is categorical; cast it to strings first");
    else if (strcmp(format, "+s") == 0)
        PyErr_SetString(PyExc_TypeError, "this is a table or a struct; pass one of its columns");
    else
        PyErr_Format(PyExc_TypeError, "the column must hold strings or binary, not Arrow type '%s'",
                     format);
    return false;
}

bool arrow_reader_open(arrow_reader *self, PyObject *column, string_kind kind)
{
    bool single = PyObject_HasAttrString(column, "__arrow_c_array__");
    if (!single && !PyObject_HasAttrString(column, "__arrow_c_stream__"))
        return raise_wrong_type(column, "column must have the Arrow PyCapsule interface, as a "
                                        "pyarrow array or a Polars or pandas Series has");
    PyObject *exported =
        PyObject_CallMethod(column, single ? "__arrow_c_array__" : "__arrow_c_stream__", NULL);
    bool imported = exported && (single ? import_array : import_stream)(self, exported);
    Py_XDECREF(exported);
    return imported && read_type(self, kind);
}

void arrow_reader_close(arrow_reader *self)
{
    /* The producer may run Python code, which a pending exception would upset. */
    PyObject *type;
    PyObject *value;
    PyObject *traceback;
    PyErr_Fetch(&type, &value, &traceback);
    if (self->chunk.release)
        self->chunk.release(&self->chunk);
    if (self->schema.release)
        self->schema.release(&self->schema);
    if (self->stream.release)
        self->stream.release(&self->stream);
    PyErr_Restore(type, value, traceback);
    buffer_free(&self->gathered_bytes);
    buffer_free(&self->gathered_offsets);
}

/* Moves to a chunk that has rows left; at the end of the column, none is held. */
static bool find_rows(arrow_reader *self, gil *lock)
{
    while (!self->chunk.release || self->next_row == self->chunk.length) {
        if (self->chunk.release)
            self->chunk.release(&self->chunk);
        self->next_row = 0;
        if (!self->stream.release)
            break;
        int code = self->stream.get_next(&self->stream, &self->chunk);
        if (code != 0) {
            gil_take(lock);
            return raise_stream_error(&self->stream, code);
        }
        if (!self->chunk.release)
            break;
    }
    return true;
}

static void read_validity(arrow_reader *self, size_t first, size_t rows)
{
    bool nulls_only = self->layout == LAYOUT_NULLS;
    const uint8_t *bits = nulls_only ? NULL : self->chunk.buffers[VALIDITY_BUFFER];
    if (!bits || self->chunk.null_count == 0) {
        memset(self->valid, !nulls_only, rows);
        return;
    }
    for (size_t row = 0; row < rows; row++)
        self->valid[row] = bits[(first + row) / 8] >> (first + row) % 8 & 1;
}

static void point_at_rows(arrow_reader *self, size_t first, size_t rows, size_t bytes)
{
    hayrake_batch *batch = &self->batch;
    const void *offsets = self->chunk.buffers[OFFSETS_BUFFER];
    const void *data = self->chunk.buffers[DATA_BUFFER];
    batch->data = data ? data : "";
    if (self->layout == LAYOUT_OFFSETS32)
        batch->offsets32 = (const int32_t *)offsets + first;
    else
        batch->offsets64 = (const int64_t *)offsets + first;
    while (rows > 1 && row_start(batch, rows) - row_start(batch, 0) > bytes)
        rows /= 2;
    batch->rows = rows;
    read_validity(self, first, rows);
}

/* The view of a null row may point anywhere. */
static void gather_view(arrow_reader *self, size_t index)
{
    const string_view *view = (const string_view *)self->chunk.buffers[VIEWS_BUFFER] + index;
    const char *bytes = view->bytes;
    if ((size_t)view->length > sizeof view->bytes)
        bytes = (const char *)self->chunk.buffers[DATA_BUFFER + view->buffer] + view->offset;
    buffer_append(&self->gathered_bytes, bytes, (size_t)view->length);
}

static bool gather_rows(arrow_reader *self, size_t first, size_t rows, size_t bytes)
{
    read_validity(self, first, rows);
    self->gathered_bytes.size = 0;
    self->gathered_offsets.size = 0;
    int64_t *offsets = buffer_extend(&self->gathered_offsets, (rows + 1) * sizeof *offsets);
    if (!offsets || !buffer_extend(&self->gathered_bytes, 0))
        return false;
    size_t row = 0;
    for (offsets[0] = 0; row < rows && self->gathered_bytes.size < bytes; row++) {
        if (self->valid[row])
            gather_view(self, first + row);
        offsets[row + 1] = (int64_t)self->gathered_bytes.size;
    }
    self->batch =
        (hayrake_batch){.data = self->gathered_bytes.data, .offsets64 = offsets, .rows = row};
    return !self->gathered_bytes.failed;
}

bool arrow_reader_next(arrow_reader *self, size_t bytes, gil *lock)
{
    self->batch = (hayrake_batch){0};
    if (!find_rows(self, lock))
        return false;
    if (!self->chunk.release)
        return true;
    size_t first = (size_t)(self->chunk.offset + self->next_row);
    size_t rows = smaller((size_t)(self->chunk.length - self->next_row), BATCH_ROWS);
    if (self->layout == LAYOUT_OFFSETS32 || self->layout == LAYOUT_OFFSETS64) {
        point_at_rows(self, first, rows, bytes);
    } else if (!gather_rows(self, first, rows, bytes)) {
        gil_take(lock);
        return raise_status(HAYRAKE_ERROR_MEMORY, NULL);
    }
    self->next_row += (int64_t)self->batch.rows;
    return true;
}
