/* hayrake.Stream: find, mask or replace on a text that comes in chunks. A stream is a flow and a
 * request. It borrows one of the matcher's scanners for each chunk, so an open one is small. */
#include "job.h"
#include "methods.h"

typedef struct {
    PyObject_HEAD
    matcher_object *matcher;
    request asked;
    hayrake_flow *flow; /* NULL before the first chunk */
    string_kind kind;
    bool running;
    uint8_t held_length;
    char held[3]; /* of a str: the start of a character of the output, until its end has come */
} stream_object;

static bool open_job(stream_object *self, job *work)
{
    uint32_t flags = self->asked.doing == MASKING ? STR_WITHOUT_OFFSETS : STR_WITH_OFFSETS;
    return job_open(work, self->matcher, &self->asked, self->kind,
                    self->matcher->traits.kind == KIND_STR ? flags : 0);
}

/* So that a mistake is raised when the stream is made, and not by its first chunk. */
static bool try_job(stream_object *self)
{
    job work;
    bool opened = open_job(self, &work);
    job_close(&work);
    return opened;
}

static PyObject *open_stream(task doing, const signature *expected, matcher_object *matcher,
                             CALL_PARAMETERS)
{
    arguments read;
    stream_object *self = read_arguments(expected, CALL, &read) ? new_object(stream_type) : NULL;
    if (!self)
        return NULL;
    self->matcher = (matcher_object *)Py_NewRef((PyObject *)matcher);
    self->kind = matcher->traits.kind;
    if (!request_read(&self->asked, doing, &read, matcher, &self->kind) || !try_job(self))
        Py_CLEAR(self);
    return (PyObject *)self;
}

PyObject *matcher_find_stream(matcher_object *self, CALL_PARAMETERS)
{
    static const signature expected = {"find_stream", 0, {MODE, GROUPS}, HAYRAKE_ALL};
    return open_stream(FINDING, &expected, self, CALL);
}

PyObject *matcher_mask_stream(matcher_object *self, CALL_PARAMETERS)
{
    static const signature expected = {"mask_stream", 0, {MASK, GROUPS}, HAYRAKE_ALL};
    return open_stream(MASKING, &expected, self, CALL);
}

PyObject *matcher_replace_stream(matcher_object *self, CALL_PARAMETERS)
{
    static const signature expected = {
        "replace_stream", 0, {REPLACEMENT, MODE, GROUPS, KEEP_CASE}, HAYRAKE_LONGEST};
    return open_stream(REPLACING, &expected, self, CALL);
}

static void abandon_text(stream_object *self)
{
    hayrake_flow_free(self->flow);
    self->flow = NULL;
    self->held_length = 0;
}

static PyObject *take_text(stream_object *self, const buffer *output, bool last)
{
    Py_ssize_t taken = (Py_ssize_t)output->size;
    PyObject *text =
        last || self->kind == KIND_BYTES
            ? make_string(self->kind, output->data, output->size)
            : PyUnicode_DecodeUTF8Stateful(output->data, taken, "surrogatepass", &taken);
    self->held_length =
        text ? (uint8_t)smaller(output->size - (size_t)taken, sizeof self->held) : 0;
    if (self->held_length > 0)
        memcpy(self->held, (char *)output->data + taken, self->held_length);
    return text;
}

static PyObject *search_chunk(stream_object *self, text_reader *text, bool last)
{
    if (!self->flow && !check_status(hayrake_flow_new(self->matcher->compiled, &self->flow), NULL))
        return NULL;
    PyObject *output = NULL;
    job work;
    if (open_job(self, &work)) {
        work.flow = self->flow;
        if (self->held_length > 0)
            buffer_append(&work.output, self->held, self->held_length);
        if (job_feed(&work, text, SIZE_MAX, last))
            output = self->asked.doing == FINDING ? job_take_matches(&work)
                                                  : take_text(self, &work.output, last);
    }
    job_close(&work);
    return output;
}

/* `chunk` is NULL for none. A failed search abandons the text; a wrong type does not. */
static PyObject *take_chunk(stream_object *self, PyObject *chunk, bool last)
{
    if (!check_stream_idle(self->running))
        return NULL;
    self->running = true;
    PyObject *output = NULL;
    text_reader text = {.current.bytes = "", .kind = self->kind};
    if (!chunk || text_open(&text, chunk, "chunk", self->kind)) {
        self->kind = text.kind;
        output = search_chunk(self, &text, last);
        if (!output)
            abandon_text(self);
    }
    text_close(&text);
    self->running = false;
    return output;
}

static PyObject *feed(stream_object *self, CALL_PARAMETERS)
{
    static const signature expected = {"feed", 1, {CHUNK}, HAYRAKE_ALL};
    arguments read;
    return read_arguments(&expected, CALL, &read) ? take_chunk(self, read.values[CHUNK], false)
                                                  : NULL;
}

static PyObject *finish(stream_object *self, PyObject *Py_UNUSED(unused))
{
    return take_chunk(self, NULL, true);
}

static PyObject *reset(stream_object *self, PyObject *Py_UNUSED(unused))
{
    if (!check_stream_idle(self->running))
        return NULL;
    abandon_text(self);
    return Py_NewRef(Py_None);
}

static PyObject *copy(stream_object *self, PyObject *Py_UNUSED(unused))
{
    stream_object *twin = new_object(stream_type);
    if (!twin)
        return NULL;
    twin->matcher = (matcher_object *)Py_NewRef((PyObject *)self->matcher);
    twin->asked = request_copy(&self->asked);
    twin->kind = self->kind;
    twin->held_length = self->held_length;
    memcpy(twin->held, self->held, sizeof twin->held);
    if (!check_stream_idle(self->running) ||
        (self->flow && !check_status(hayrake_flow_copy(self->flow, &twin->flow), NULL)))
        Py_CLEAR(twin);
    return (PyObject *)twin;
}

static void dealloc(stream_object *self)
{
    PyObject_GC_UnTrack(self);
    abandon_text(self);
    request_clear(&self->asked);
    Py_DECREF(self->matcher);
    free_object(self);
}

static int traverse(stream_object *self, visitproc visit, void *arg)
{
    Py_VISIT(Py_TYPE((PyObject *)self));
    Py_VISIT(self->matcher);
    Py_VISIT(self->asked.function);
    return 0;
}

static PyMethodDef methods[] = {
    {"feed", AS_METHOD(feed), METH_FASTCALL | METH_KEYWORDS,
     "feed($self, /, chunk)\n--\n\n"
     "Take the next chunk, and return the output that no later chunk can change."},
    {"finish", AS_METHOD(finish), METH_NOARGS,
     "finish($self, /)\n--\n\n"
     "End the text and return the rest of the output. The next text starts at offset 0."},
    {"reset", AS_METHOD(reset), METH_NOARGS,
     "reset($self, /)\n--\n\n"
     "Abandon the text. The next one starts at offset 0."},
    {"copy", AS_METHOD(copy), METH_NOARGS,
     "copy($self, /)\n--\n\n"
     "Return a stream that goes on from the same place by itself."},
    {"__copy__", AS_METHOD(copy), METH_NOARGS, NULL},
    GENERIC_METHOD,
    {0},
};

static PyType_Slot slots[] = {
    {Py_tp_doc, "A search of a text that comes in chunks, for one thread at a time.\n\n"
                "The outputs together are those of one search, wherever the text is cut."},
    {Py_tp_dealloc, dealloc},
    {Py_tp_traverse, traverse},
    {Py_tp_methods, methods},
    {0},
};

PyType_Spec stream_spec = {"hayrake.Stream", sizeof(stream_object), 0, RESULT_TYPE_FLAGS, slots};
