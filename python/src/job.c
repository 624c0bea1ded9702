#include "job.h"

#include "groups.h"
#include "match.h"
#include "matches.h"
#include "notices.h"

static int gather_matches(const hayrake_match *matches, size_t count, void *context)
{
    return buffer_write(matches, count * sizeof *matches, &((job *)context)->output);
}

static int gather_text(const void *bytes, size_t length, void *context)
{
    return buffer_write(bytes, length, &((job *)context)->output);
}

/* The GIL then stays held for the rest of the piece, since more matches are likely to follow. */
static bool call_function(job *self, const hayrake_match *found)
{
    gil_take(&self->lock);
    span_close(&self->inserted);
    PyObject *match = match_from(self->matcher, found);
    PyObject *result =
        match ? PyObject_CallFunctionObjArgs(self->asked.function, match, NULL) : NULL;
    self->raised = !result || !check_kind(result, "what the function returns", &self->kind) ||
                   !span_open(&self->inserted, result);
    Py_XDECREF(result);
    Py_XDECREF(match);
    return !self->raised;
}

static int choose_replacement(const hayrake_match *match, const char **replacement, size_t *length,
                              void *context)
{
    job *self = context;
    if (self->asked.function && !call_function(self, match))
        return 1;
    *replacement = self->inserted.bytes;
    *length = self->inserted.length;
    return 0;
}

hayrake_status job_resume(job *self)
{
    const request *asked = &self->asked;
    if (asked->doing == FINDING)
        return hayrake_begin_find(self->scanner, asked->mode, gather_matches, self);
    if (asked->doing == MASKING)
        return hayrake_begin_mask(self->scanner, self->inserted.bytes, self->inserted.length,
                                  gather_text, self);
    bool by_label = !asked->function && !asked->inserted;
    return hayrake_begin_replace(self->scanner, asked->mode, by_label ? NULL : choose_replacement,
                                 gather_text, self);
}

static bool begin(job *self, uint32_t flags, uint32_t threads)
{
    const request *asked = &self->asked;
    self->options =
        (hayrake_scanner_options){.size = sizeof self->options, .flags = flags, .threads = threads};
    self->scanner = matcher_lend_scanner(self->matcher, &self->options);
    if (!self->scanner || (asked->groups && !limit_to_groups(self->scanner, asked->groups)) ||
        (asked->inserted && !span_open(&self->inserted, asked->inserted)))
        return false;
    hayrake_status status = asked->doing == OWN_JOB ? HAYRAKE_OK : job_resume(self);
    if (asked->doing != REPLACING || status != HAYRAKE_ERROR_ARGUMENT)
        return check_status(status, NULL);
    PyErr_SetString(PyExc_ValueError, "not every pattern has a label to be replaced by; pass a "
                                      "replacement, or build the matcher from a mapping");
    return false;
}

/* Field by field, since clearing the whole takes a noticeable part of a short search. */
static inline void prepare(job *self, matcher_object *matcher, string_kind kind)
{
    self->matcher = (matcher_object *)Py_NewRef((PyObject *)matcher);
    self->kind = kind;
    self->scanner = NULL;
    self->flow = NULL;
    self->lock = (gil){0};
    self->output = (buffer){0};
    span_clear(&self->inserted);
    self->minds_accents = minds_accents(matcher);
    self->raised = self->separate_accent = false;
}

bool job_open(job *self, matcher_object *matcher, const request *asked, string_kind kind,
              uint32_t flags)
{
    prepare(self, matcher, kind);
    self->asked = request_copy(asked);
    return begin(self, flags, 1);
}

bool job_open_for(job *self, matcher_object *matcher, task doing, const arguments *read,
                  string_kind kind, uint32_t flags)
{
    prepare(self, matcher, kind);
    return request_read(&self->asked, doing, read, matcher, &self->kind) &&
           begin(self, flags, read->threads);
}

void job_close(job *self)
{
    if (self->scanner && self->asked.groups)
        (void)hayrake_limit_groups(self->scanner, NULL, 0); /* this allocates nothing */
    if (self->scanner)
        matcher_return_scanner(self->matcher, &self->options, self->scanner);
    self->scanner = NULL;
    if (self->output.data)
        buffer_free(&self->output);
    span_close(&self->inserted);
    request_clear(&self->asked);
    Py_CLEAR(self->matcher);
}

int job_traverse(const job *self, visitproc visit, void *arg)
{
    Py_VISIT(self->matcher);
    Py_VISIT(self->asked.function);
    return 0;
}

void job_note_text(job *self, const char *bytes, size_t length)
{
    if (self->minds_accents && has_separate_accent(bytes, length))
        self->separate_accent = true;
}

bool job_check(job *self, hayrake_status status)
{
    gil_take(&self->lock);
    return !self->raised &&
           check_status(self->output.failed ? HAYRAKE_ERROR_MEMORY : status, NULL) &&
           (!self->separate_accent || warn_of_separate_accents(self->matcher));
}

/* May leave the GIL released, but not when it fails. */
static bool feed_piece(job *self, text_reader *text, size_t most, bool last, hayrake_status *status)
{
    if (text->unencoded)
        gil_take(&self->lock);
    const char *bytes;
    size_t length;
    if (!text_read(text, most, &bytes, &length))
        return false;
    if (length >= LONG_TEXT)
        gil_release(&self->lock);
    if (text->multibyte)
        job_note_text(self, bytes, length);
    bool finishing = last && text_ended(text);
    if (self->flow)
        *status = (finishing ? hayrake_flow_finish : hayrake_flow_feed)(self->flow, self->scanner,
                                                                        bytes, length, self);
    else
        *status = (finishing ? hayrake_finish : hayrake_feed)(self->scanner, bytes, length);
    return !self->raised;
}

bool job_feed(job *self, text_reader *text, size_t most, bool last)
{
    size_t end = text->at + smaller(most, text->length - text->at);
    size_t piece = gil_piece_size(self->options.threads);
    hayrake_status status = HAYRAKE_OK;
    bool fed = feed_piece(self, text, smaller(end - text->at, piece), last, &status);
    while (fed && status == HAYRAKE_OK && text->at < end)
        fed = gil_check_signals(&self->lock) &&
              feed_piece(self, text, smaller(end - text->at, piece), last, &status);
    if (fed && job_check(self, status))
        return true;
    buffer_free(&self->output);
    return false;
}

PyObject *job_take_matches(job *self)
{
    return matches_from(self->matcher, &self->output);
}
