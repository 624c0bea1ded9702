/* hayrake.Stream: find, mask or replace on a text that comes in chunks. */
#include "job.h"
#include "methods.h"

typedef struct {
    PyObject_HEAD
    job work;
    bool gives_matches;
    bool running;
} stream_object;

static bool begin(job *work, task wanted, const arguments *read)
{
    if (wanted == FINDING)
        return job_begin_find(work, read->mode);
    if (wanted == MASKING)
        return job_begin_mask(work, read->values[MASK]);
    return job_begin_replace(work, read->values[REPLACEMENT], read->mode);
}

static PyObject *open_stream(task wanted, const signature *expected, matcher_object *matcher,
                             CALL_PARAMETERS)
{
    arguments read;
    stream_object *self = read_arguments(expected, CALL, &read) ? new_object(stream_type) : NULL;
    if (!self)
        return NULL;
    self->gives_matches = wanted == FINDING;
    uint32_t flags = wanted == MASKING ? STR_WITHOUT_OFFSETS : STR_WITH_OFFSETS;
    if (!job_open(&self->work, matcher, matcher->kind, matcher->kind == KIND_STR ? flags : 0, 1) ||
        !begin(&self->work, wanted, &read))
        Py_CLEAR(self);
    return (PyObject *)self;
}

PyObject *matcher_find_stream(matcher_object *self, CALL_PARAMETERS)
{
    static const signature expected = {"find_stream", 0, {MODE}, HAYRAKE_ALL};
    return open_stream(FINDING, &expected, self, CALL);
}

PyObject *matcher_mask_stream(matcher_object *self, CALL_PARAMETERS)
{
    static const signature expected = {"mask_stream", 0, {MASK}, HAYRAKE_ALL};
    return open_stream(MASKING, &expected, self, CALL);
}

PyObject *matcher_replace_stream(matcher_object *self, CALL_PARAMETERS)
{
    static const signature expected = {"replace_stream", 0, {REPLACEMENT, MODE}, HAYRAKE_LONGEST};
    return open_stream(REPLACING, &expected, self, CALL);
}

/* `chunk` is NULL for none. */
static PyObject *take_chunk(stream_object *self, PyObject *chunk, bool last)
{
    if (!check_stream_idle(self->running))
        return NULL;
    self->running = true;
    job *work = &self->work;
    PyObject *output = NULL;
    text_reader text = {.current.bytes = "", .kind = work->kind};
    if (!chunk || text_open(&text, chunk, "chunk", work->kind)) {
        work->kind = text.kind;
        if (job_feed(work, &text, SIZE_MAX, last))
            output = self->gives_matches ? job_take_matches(work) : job_take_text(work, last);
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
    hayrake_reset(self->work.scanner);
    buffer_free(&self->work.output);
    return Py_NewRef(Py_None);
}

static void dealloc(stream_object *self)
{
    PyObject_GC_UnTrack(self);
    job_close(&self->work);
    free_object(self);
}

static int traverse(stream_object *self, visitproc visit, void *arg)
{
    Py_VISIT(Py_TYPE((PyObject *)self));
    return job_traverse(&self->work, visit, arg);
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
