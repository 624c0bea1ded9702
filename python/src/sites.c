#include "sites.h"

#include "buffer.h"
#include "gil.h"
#include "text.h"

static PyStructSequence_Field site_fields[] = {
    {"start", "Where the site starts."},
    {"end", "Just past where it ends."},
    {"index", "The pattern's place in the list."},
    {"pattern", "The pattern as given."},
    {"label", "Its label, or None."},
    {"mismatches", "How many bases differ from the motif, or how many edits it takes."},
    {0},
};

PyStructSequence_Desc site_description = {
    "hayrake.Site", "An occurrence of a wildcard pattern at text[start:end].", site_fields,
    sizeof site_fields / sizeof *site_fields - 1};

/* The scanner points at it, so it does not move. */
struct site_search {
    hayrake_wildcard_scanner *scanner;
    uint32_t threads;
    buffer sites;
};

static int gather_sites(const hayrake_site *sites, size_t count, void *context)
{
    return buffer_write(sites, count * sizeof *sites, context);
}

void site_search_free(site_search *self)
{
    if (self)
        hayrake_wildcard_scanner_free(self->scanner);
    free(self);
}

static site_search *site_search_new(const wildcards_object *wildcards, uint32_t threads)
{
    site_search *self = calloc(1, sizeof *self);
    if (!self) {
        raise_status(HAYRAKE_ERROR_MEMORY, NULL);
        return NULL;
    }
    self->threads = threads;
    hayrake_scanner_options options = {.size = sizeof options, .threads = threads};
    hayrake_error error;
    if (check_status(hayrake_wildcard_scanner_new(wildcards->compiled, &options, gather_sites,
                                                  &self->sites, &self->scanner, &error),
                     &error))
        return self;
    free(self);
    return NULL;
}

/* A character that is not ASCII becomes one byte that is no base, so offsets slice the str. */
static bool open_sequence(span *text, PyObject *string)
{
    if (!span_open(text, string))
        return false;
    if (text->length == (size_t)PyUnicode_GetLength(string))
        return true;
    span_close(text);
    PyObject *narrow = PyUnicode_AsEncodedString(string, "ascii", "replace");
    bool opened = narrow && span_open(text, narrow);
    Py_XDECREF(narrow);
    return opened;
}

static bool open_text(span *text, const wildcards_object *wildcards, PyObject *given)
{
    bool motifs = wildcards->options.syntax == HAYRAKE_MOTIFS;
    if (motifs && PyUnicode_Check(given))
        return open_sequence(text, given);
    if (PyObject_CheckBuffer(given))
        return span_open(text, given);
    return raise_wrong_type(given, motifs ? "motifs are found in str or bytes"
                                          : "signatures are found in bytes");
}

static bool feed_pieces(site_search *self, const span *text, bool last)
{
    gil lock = {0};
    hayrake_status status;
    size_t at = 0;
    do {
        size_t length = smaller(text->length - at, gil_piece_size(self->threads));
        if (length >= LONG_TEXT)
            gil_release(&lock);
        bool finishing = last && at + length == text->length;
        status = (finishing ? hayrake_wildcard_finish
                            : hayrake_wildcard_feed)(self->scanner, text->bytes + at, length);
        at += length;
        if (!gil_check_signals(&lock))
            return false;
    } while (status == HAYRAKE_OK && at < text->length);
    gil_take(&lock);
    return check_status(self->sites.failed ? HAYRAKE_ERROR_MEMORY : status, NULL);
}

static PyObject *site_from(const wildcards_object *wildcards, const hayrake_site *found)
{
    PyObject *pattern = PyTuple_GetItem(wildcards->patterns, found->pattern);
    PyObject *label =
        wildcards->labels ? PyTuple_GetItem(wildcards->labels, found->pattern) : Py_None;
    return PyObject_CallFunction((PyObject *)site_type, "((KKIOOI))",
                                 (unsigned long long)found->start, (unsigned long long)found->end,
                                 found->pattern, pattern, label, found->mismatches);
}

static PyObject *list_sites(const wildcards_object *wildcards, const buffer *gathered)
{
    const hayrake_site *sites = gathered->data;
    PyObject *list = PyList_New(0);
    for (size_t i = 0; list && i < gathered->size / sizeof *sites; i++) {
        PyObject *site = site_from(wildcards, &sites[i]);
        if (!site || PyList_Append(list, site) < 0 || PyErr_CheckSignals() < 0)
            Py_CLEAR(list);
        Py_XDECREF(site);
    }
    return list;
}

/* `chunk` is NULL for none. A failed search abandons the text; a wrong type does not. */
static PyObject *take_chunk(site_search *self, const wildcards_object *wildcards, PyObject *chunk,
                            bool last)
{
    span text = {.bytes = ""};
    if (chunk && !open_text(&text, wildcards, chunk))
        return NULL;
    PyObject *sites = feed_pieces(self, &text, last) ? list_sites(wildcards, &self->sites) : NULL;
    if (!sites)
        hayrake_wildcard_reset(self->scanner);
    buffer_free(&self->sites);
    span_close(&text);
    return sites;
}

PyObject *wildcards_find(wildcards_object *self, CALL_PARAMETERS)
{
    static const signature expected = {"find", 1, {TEXT, THREADS}, HAYRAKE_ALL};
    arguments read;
    if (!read_arguments(&expected, CALL, &read))
        return NULL;
    /* A search that has threads is not kept, since the child of a fork could not use it. */
    bool reusable = read.threads == 1;
    site_search *search = reusable ? self->idle : NULL;
    if (search)
        self->idle = NULL;
    else
        search = site_search_new(self, read.threads);
    PyObject *sites = search ? take_chunk(search, self, read.values[TEXT], true) : NULL;
    if (reusable && !self->idle)
        self->idle = search;
    else
        site_search_free(search);
    return sites;
}

typedef struct {
    PyObject_HEAD
    wildcards_object *wildcards;
    site_search *search;
    bool running;
} site_stream_object;

PyObject *wildcards_find_stream(wildcards_object *self, PyObject *Py_UNUSED(unused))
{
    site_stream_object *stream = new_object(site_stream_type);
    if (!stream)
        return NULL;
    stream->wildcards = (wildcards_object *)Py_NewRef((PyObject *)self);
    stream->search = site_search_new(self, 1);
    if (!stream->search)
        Py_CLEAR(stream);
    return (PyObject *)stream;
}

static PyObject *advance(site_stream_object *self, PyObject *chunk, bool last)
{
    if (!check_stream_idle(self->running))
        return NULL;
    self->running = true;
    PyObject *sites = take_chunk(self->search, self->wildcards, chunk, last);
    self->running = false;
    return sites;
}

static PyObject *feed(site_stream_object *self, CALL_PARAMETERS)
{
    static const signature expected = {"feed", 1, {CHUNK}, HAYRAKE_ALL};
    arguments read;
    return read_arguments(&expected, CALL, &read) ? advance(self, read.values[CHUNK], false) : NULL;
}

static PyObject *finish(site_stream_object *self, PyObject *Py_UNUSED(unused))
{
    return advance(self, NULL, true);
}

static PyObject *reset(site_stream_object *self, PyObject *Py_UNUSED(unused))
{
    if (!check_stream_idle(self->running))
        return NULL;
    hayrake_wildcard_reset(self->search->scanner);
    return Py_NewRef(Py_None);
}

static void dealloc(site_stream_object *self)
{
    PyObject_GC_UnTrack(self);
    site_search_free(self->search);
    Py_XDECREF((PyObject *)self->wildcards);
    free_object(self);
}

static int traverse(site_stream_object *self, visitproc visit, void *arg)
{
    Py_VISIT(Py_TYPE((PyObject *)self));
    Py_VISIT(self->wildcards);
    return 0;
}

static PyMethodDef methods[] = {
    {"feed", AS_METHOD(feed), METH_FASTCALL | METH_KEYWORDS,
     "feed($self, /, chunk)\n--\n\n"
     "Take the next chunk, and return some Sites. Others may be held back until finish()."},
    {"finish", AS_METHOD(finish), METH_NOARGS,
     "finish($self, /)\n--\n\n"
     "End the text and return the remaining Sites. The next text starts at offset 0."},
    {"reset", AS_METHOD(reset), METH_NOARGS,
     "reset($self, /)\n--\n\n"
     "Abandon the text. The next one starts at offset 0."},
    {0},
};

static PyType_Slot slots[] = {
    {Py_tp_doc, "A search for Sites in a text that comes in chunks, for one thread at a time."},
    {Py_tp_dealloc, dealloc},
    {Py_tp_traverse, traverse},
    {Py_tp_methods, methods},
    {0},
};

PyType_Spec site_stream_spec = {"hayrake.SiteStream", sizeof(site_stream_object), 0,
                                RESULT_TYPE_FLAGS, slots};
