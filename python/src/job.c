#include "job.h"

#include "match.h"
#include "matches.h"

bool job_open(job *self, matcher_object *matcher, string_kind kind, uint32_t flags,
              uint32_t threads)
{
    *self = (job){.matcher = (matcher_object *)Py_NewRef((PyObject *)matcher),
                  .options = {.size = sizeof self->options, .flags = flags, .threads = threads},
                  .kind = kind};
    self->scanner = matcher_lend_scanner(matcher, &self->options);
    return self->scanner != NULL;
}

void job_close(job *self)
{
    if (self->scanner)
        matcher_return_scanner(self->matcher, &self->options, self->scanner);
    self->scanner = NULL;
    if (self->output.data)
        buffer_free(&self->output);
    span_close(&self->inserted);
    Py_CLEAR(self->function);
    Py_CLEAR(self->matcher);
}

int job_traverse(const job *self, visitproc visit, void *arg)
{
    Py_VISIT(self->matcher);
    Py_VISIT(self->function);
    return 0;
}

static int gather_matches(const hayrake_match *matches, size_t count, void *context)
{
    return buffer_write(matches, count * sizeof *matches, context);
}

static bool insert(job *self, PyObject *string, const char *role)
{
    span_close(&self->inserted);
    return check_kind(string, role, &self->kind) && span_open(&self->inserted, string);
}

static int write_output(const void *bytes, size_t length, void *context)
{
    return buffer_write(bytes, length, &((job *)context)->output);
}

/* The GIL then stays held for the rest of the piece, since more matches are likely to follow. */
static bool call_function(job *self, const hayrake_match *found)
{
    gil_take(&self->lock);
    PyObject *match = match_from(self->matcher, found);
    PyObject *result = match ? PyObject_CallFunctionObjArgs(self->function, match, NULL) : NULL;
    self->raised = !result || !insert(self, result, "what the function returns");
    Py_XDECREF(result);
    Py_XDECREF(match);
    return !self->raised;
}

static int choose_replacement(const hayrake_match *match, const char **replacement, size_t *length,
                              void *context)
{
    job *self = context;
    if (self->function && !call_function(self, match))
        return 1;
    *replacement = self->inserted.bytes;
    *length = self->inserted.length;
    return 0;
}

hayrake_status job_resume(job *self)
{
    if (self->doing == FINDING)
        return hayrake_begin_find(self->scanner, self->mode, gather_matches, &self->output);
    if (self->doing == MASKING)
        return hayrake_begin_mask(self->scanner, self->inserted.bytes, self->inserted.length,
                                  buffer_write, &self->output);
    bool by_label = !self->function && !self->inserted.bytes;
    return hayrake_begin_replace(self->scanner, self->mode, by_label ? NULL : choose_replacement,
                                 write_output, self);
}

bool job_begin_find(job *self, hayrake_mode mode)
{
    self->doing = FINDING;
    self->mode = mode;
    return check_status(job_resume(self), NULL);
}

bool job_begin_mask(job *self, PyObject *mask)
{
    self->doing = MASKING;
    return (!mask || mask == Py_None || insert(self, mask, "mask")) &&
           check_status(job_resume(self), NULL);
}

bool job_begin_replace(job *self, PyObject *replacement, hayrake_mode mode)
{
    if (mode == HAYRAKE_ALL) {
        PyErr_SetString(PyExc_ValueError, "matches that overlap cannot be replaced; "
                                          "use mode 'longest', 'first' or 'earliest'");
        return false;
    }
    bool by_label = !replacement || replacement == Py_None;
    if (by_label) {
        if (!matcher_require_string_labels(self->matcher, "pass a function as the replacement"))
            return false;
    } else if (PyCallable_Check(replacement)) {
        self->function = Py_NewRef(replacement);
    } else if (!insert(self, replacement, "replacement")) {
        return false;
    }
    self->doing = REPLACING;
    self->mode = mode;
    hayrake_status status = job_resume(self);
    if (!by_label || status != HAYRAKE_ERROR_ARGUMENT)
        return check_status(status, NULL);
    PyErr_SetString(PyExc_ValueError, "not every pattern has a label to be replaced by; pass a "
                                      "replacement, or build the matcher from a mapping");
    return false;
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
    bool finishing = last && text_ended(text);
    *status = (finishing ? hayrake_finish : hayrake_feed)(self->scanner, bytes, length);
    return !self->raised;
}

bool job_feed(job *self, text_reader *text, size_t most, bool last)
{
    size_t end = text->at + smaller(most, text->length - text->at);
    hayrake_status status = HAYRAKE_OK;
    bool fed;
    for (;;) {
        fed = feed_piece(self, text, smaller(end - text->at, gil_piece_size(self->options.threads)),
                         last, &status);
        if (!fed || status != HAYRAKE_OK || text->at == end)
            break;
        fed = gil_check_signals(&self->lock);
        if (!fed)
            break;
    }
    gil_take(&self->lock);
    if (fed && check_status(self->output.failed ? HAYRAKE_ERROR_MEMORY : status, NULL))
        return true;
    hayrake_reset(self->scanner);
    buffer_free(&self->output);
    self->raised = false;
    return false;
}

PyObject *job_take_matches(job *self)
{
    return matches_from(self->matcher, &self->output);
}

PyObject *job_take_text(job *self, bool last)
{
    buffer *output = &self->output;
    Py_ssize_t taken = (Py_ssize_t)output->size;
    PyObject *text =
        last || self->kind == KIND_BYTES
            ? make_string(self->kind, output->data, output->size)
            : PyUnicode_DecodeUTF8Stateful(output->data, taken, "surrogatepass", &taken);
    output->size = text ? output->size - (size_t)taken : 0;
    if (output->size > 0)
        memmove(output->data, (char *)output->data + taken, output->size);
    return text;
}
