#include "list_file.h"

#include "zstd_frames.h"

#define HELPERS "hayrake._files"

static hl_outcome decode(void *Py_UNUSED(context), hl_encoding encoding, hl_chunk source,
                         hl_buffer *utf8)
{
    PyObject *answer = PyErr_Occurred() ? NULL
                                        : call_helper("hayrake._encodings", "decode", "(y#s)",
                                                      source.bytes ? source.bytes : "",
                                                      (Py_ssize_t)source.length, encoding.codec);
    hl_outcome outcome = HL_NO_MEMORY;
    const char *text;
    Py_ssize_t length;
    int whole;
    if (answer == Py_None)
        outcome = HL_UNSUPPORTED;
    else if (answer && PyArg_ParseTuple(answer, "y#p", &text, &length, &whole) &&
             hl_append(utf8, (hl_chunk){text, (size_t)length}))
        outcome = whole ? HL_DONE : HL_INVALID;
    Py_XDECREF(answer);
    return outcome;
}

static hl_outcome inflate(void *Py_UNUSED(context), hl_chunk source, char *bytes, size_t length)
{
    PyObject *answer = PyErr_Occurred()
                           ? NULL
                           : call_helper(HELPERS, "inflate", "(y#n)", source.bytes,
                                         (Py_ssize_t)source.length, (Py_ssize_t)length);
    if (!answer)
        return HL_NO_MEMORY;
    bool whole = PyBytes_Check(answer) && (size_t)PyBytes_Size(answer) == length;
    if (whole)
        memcpy(bytes, PyBytes_AsString(answer), length);
    Py_DECREF(answer);
    return whole ? HL_DONE : HL_INVALID;
}

/* An exception in a callback ends the reading as if memory had run out, and stays set. */
const hl_front_end python_front_end = {.assign = "=",
                                       .quote = "\"",
                                       .on = "=True",
                                       .also = ", ",
                                       .decode = decode,
                                       .inflate = inflate};

static bool read_settings(list_source *self)
{
    hl_options *options = &self->options;
    const char *format;
    long long header;
    int hex;
    int verbatim;
    int comments;
    int stars;
    int binary;
    if (!PyArg_ParseTuple(self->settings, "szzzzzzzzzLppppp", &format, &options->encoding,
                          &options->column, &options->label_column, &options->rule_column,
                          &options->sheet, &options->separator, &options->split,
                          &options->split_label, &options->comment_prefix, &header, &hex, &verbatim,
                          &comments, &stars, &binary))
        return false;
    options->format = hl_format_named((hl_chunk){format, strlen(format)});
    if (options->format == HL_AUTO && strcmp(format, "auto") != 0) {
        PyErr_Format(PyExc_ValueError, "format must be one of %s, not '%s'", HL_FORMAT_NAMES,
                     format);
        return false;
    }
    options->style = verbatim ? HL_VERBATIM : HL_TIDY;
    options->header_given = header >= 0;
    options->header = header >= 0 ? (uint64_t)header : 0;
    options->hex = hex;
    options->comments = comments;
    options->stars = stars;
    self->kind = binary || hex ? KIND_BYTES : KIND_STR;
    return true;
}

bool list_source_open(list_source *self, PyObject *given, PyObject *keywords)
{
    self->settings = call_helper(HELPERS, "take_settings", "(O)", keywords);
    if (!self->settings || !read_settings(self))
        return false;
    PyObject *opened = call_helper(HELPERS, "read", "(OKN)", given,
                                   (unsigned long long)HL_MAX_FILE_BYTES, zstd_function());
    bool read = opened && PyArg_ParseTuple(opened, "US", &self->name, &self->bytes);
    self->name = read ? Py_NewRef(self->name) : NULL;
    self->bytes = read ? Py_NewRef(self->bytes) : NULL;
    Py_XDECREF(opened);
    return read;
}

void list_source_close(list_source *self)
{
    Py_CLEAR(self->name);
    Py_CLEAR(self->bytes);
    Py_CLEAR(self->settings);
}

list_file *list_file_read(const list_source *source)
{
    span path = {0};
    if (!span_open(&path, source->name))
        return NULL;
    list_file *self = calloc(1, sizeof *self + path.length + 1);
    if (self) {
        memcpy(self->path, path.bytes, path.length);
        hl_chunk bytes = {PyBytes_AsString(source->bytes), (size_t)PyBytes_Size(source->bytes)};
        hl_read(&self->list, self->path, bytes, &source->options, &python_front_end);
    } else {
        raise_no_memory();
    }
    span_close(&path);
    if (!PyErr_Occurred())
        return self;
    list_file_free(self);
    return NULL;
}

void list_file_free(list_file *self)
{
    if (self)
        hl_free(&self->list);
    free(self);
}
