/* The iterator of Matcher.finditer, which reads a piece of the text whenever it runs out. */
#include "job.h"
#include "match.h"
#include "methods.h"

/* A piece doubles from the first size while it gives few matches, and halves when it gives many:
 * larger pieces are searched faster, and smaller ones hold fewer matches in memory. */
enum { FIRST_PIECE = 1 << 10, FEW_MATCHES = 1 << 12, MANY_MATCHES = 1 << 15 };

typedef struct {
    PyObject_HEAD
    job work;
    text_reader text;
    match_maker maker;
    size_t piece;
    size_t yielded; /* of the matches in the job's output */
    bool ended;     /* the text has no more pieces */
    bool running;
} finder_object;

PyObject *matcher_finditer(matcher_object *self, CALL_PARAMETERS)
{
    static const signature expected = {"finditer", 1, {TEXT, MODE, GROUPS}, HAYRAKE_ALL};
    arguments read;
    finder_object *finder = read_arguments(&expected, CALL, &read) ? new_object(finder_type) : NULL;
    if (!finder)
        return NULL;
    finder->piece = FIRST_PIECE;
    text_reader *text = &finder->text;
    if (!text_open(text, read.values[TEXT], "text", self->traits.kind) ||
        !job_open_for(&finder->work, self, FINDING, &read, text->kind,
                      text->multibyte ? STR_WITH_OFFSETS : 0))
        Py_CLEAR(finder);
    return (PyObject *)finder;
}

static size_t waiting(const finder_object *self)
{
    return self->work.output.size / sizeof(hayrake_match) - self->yielded;
}

static bool read_piece(finder_object *self)
{
    self->work.output.size = 0;
    self->yielded = 0;
    bool fed = job_feed(&self->work, &self->text, self->piece, true);
    self->ended = !fed || text_ended(&self->text);
    if (waiting(self) < FEW_MATCHES)
        self->piece = smaller(self->piece * 2, gil_piece_size(self->work.options.threads));
    else if (waiting(self) > MANY_MATCHES)
        self->piece = (self->piece + 1) / 2;
    return fed && PyErr_CheckSignals() == 0;
}

static PyObject *advance(finder_object *self)
{
    while (waiting(self) == 0 && !self->ended)
        if (!read_piece(self))
            return NULL;
    size_t left = waiting(self);
    if (left > 0) {
        const hayrake_match *found = self->work.output.data;
        return match_maker_next(&self->maker, self->work.matcher, &found[self->yielded++], left);
    }
    /* A bytearray or an mmap cannot be resized or closed until it is let go. */
    text_close(&self->text);
    job_close(&self->work);
    self->yielded = 0;
    return NULL;
}

static PyObject *next(finder_object *self)
{
    if (self->running)
        return PyErr_Format(PyExc_RuntimeError, "this iterator is already running");
    self->running = true;
    PyObject *match = advance(self);
    self->running = false;
    return match;
}

static void dealloc(finder_object *self)
{
    PyObject_GC_UnTrack(self);
    match_maker_clear(&self->maker);
    job_close(&self->work);
    text_close(&self->text);
    free_object(self);
}

/* The text is left out: the collector must not clear a memoryview while it is exported. */
static int traverse(finder_object *self, visitproc visit, void *arg)
{
    Py_VISIT(Py_TYPE((PyObject *)self));
    int stop = match_maker_traverse(&self->maker, visit, arg);
    return stop ? stop : job_traverse(&self->work, visit, arg);
}

static PyType_Slot slots[] = {
    {Py_tp_iter, PyObject_SelfIter},
    {Py_tp_iternext, next},
    {Py_tp_dealloc, dealloc},
    {Py_tp_traverse, traverse},
    {0},
};

PyType_Spec finder_spec = {"hayrake.Finder", sizeof(finder_object), 0, RESULT_TYPE_FLAGS, slots};
