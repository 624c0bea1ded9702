/* Matcher(...), Matcher.from_file() and read_list(). */
#include "methods.h"
#include "notices.h"
#include "pattern.h"
#include "pattern_list.h"
#include "persist.h"
#include "text_options.h"

/* Lends a keyword argument, and its name in `*key`; NULL if there is none. It cannot fail. */
static PyObject *find_keyword(PyObject *keywords, const char *name, PyObject **key)
{
    PyObject *value;
    for (Py_ssize_t at = 0; keywords && PyDict_Next(keywords, &at, key, &value);)
        if (PyUnicode_CompareWithASCIIString(*key, name) == 0)
            return value;
    return NULL;
}

/* Takes the one argument that may be positional, and gives a copy of the other keywords. */
static PyObject *split_arguments(const char *function, const char *name, PyObject *positional,
                                 PyObject *keywords, PyObject **first)
{
    PyObject *key;
    PyObject *named = find_keyword(keywords, name, &key);
    if (PyTuple_Size(positional) + (named != NULL) != 1)
        return PyErr_Format(PyExc_TypeError, "%s() takes '%s' once, and then only keywords",
                            function, name);
    *first = named ? named : PyTuple_GetItem(positional, 0);
    PyObject *others = keywords ? PyDict_Copy(keywords) : PyDict_New();
    if (others && named && PyDict_DelItem(others, key) < 0)
        Py_CLEAR(others);
    return others;
}

static bool take_stars(PyObject *keywords, bool *stars)
{
    PyObject *key;
    PyObject *given = find_keyword(keywords, "stars", &key);
    int on = given ? PyObject_IsTrue(given) : 0;
    *stars = on > 0;
    return on >= 0 && (!given || PyDict_DelItem(keywords, key) == 0);
}

PyObject *matcher_new(PyTypeObject *Py_UNUSED(type), PyObject *positional, PyObject *keywords)
{
    PyObject *patterns = NULL;
    PyObject *options = split_arguments("Matcher", "patterns", positional, keywords, &patterns);
    build_input input = {0};
    matcher_traits traits = {.kind = KIND_EITHER};
    build_output built = {0};
    bool done = options && take_stars(options, &traits.stars) &&
                read_patterns(&input, &traits, 0, patterns, "patterns") &&
                read_text_options(&input, options, "Matcher", &traits.kind) &&
                run_build(&input, &built) && warn_of_surprises(&input, 0);
    traits.flags = input.flags;
    PyObject *matcher = done ? matcher_wrap(built.matcher, &traits) : NULL;
    if (!done)
        hayrake_free(built.matcher);
    build_input_free(&input);
    traits_free(&traits);
    Py_XDECREF(options);
    return matcher;
}

/* Rows of a list are UTF-8 unless they are read verbatim. */
static bool check_rows_textual(const hl_list *list, const list_source *source)
{
    for (size_t i = 0; source->kind == KIND_STR && !list->tidy && i < list->count; i++) {
        if (!is_utf8(list->patterns.items[i], list->patterns.lengths[i], true)) {
            PyErr_Format(PyExc_ValueError,
                         "%U:%u: not UTF-8; pass encoding, or binary=True to search bytes",
                         source->name, list->lines[i]);
            return false;
        }
    }
    return true;
}

static PyObject *compile_list(const list_source *source, build_input *input)
{
    input->file = list_file_read(source);
    if (!input->file)
        return NULL;
    hl_list *list = &input->file->list;
    matcher_traits traits = {.kind = source->kind,
                             .flags = input->flags,
                             .stars = source->options.stars,
                             .has_labels = list->labels.items != NULL};
    build_output built = {0};
    bool done = (list->file.error.code != HL_NONE ||
                 (check_rows_textual(list, source) && run_build(input, &built))) &&
                report_file(&list->file, source->name) &&
                (source->options.split_label || prepare_for_replacing(list, source->name, &traits));
    PyObject *matcher = done ? matcher_wrap(built.matcher, &traits) : NULL;
    if (!done)
        hayrake_free(built.matcher);
    traits_free(&traits);
    return matcher;
}

static PyObject *load_compiled(const list_source *source, build_input *input)
{
    PyObject *matcher = matcher_from_image(source->bytes, source->kind, source->name);
    if (matcher && !check_same_options(input, ((matcher_object *)matcher)->compiled, source->name))
        Py_CLEAR(matcher);
    if (matcher) /* a file does not say how its edits are read */
        ((matcher_object *)matcher)->traits.stars = source->options.stars;
    return matcher;
}

/* Half of the magic is enough, so that a matcher with damaged line ends is named. */
static bool is_compiled(const list_source *source)
{
    return strncmp(PyBytes_AsString(source->bytes), HAYRAKE_MAGIC, 4) == 0;
}

PyObject *matcher_from_file(PyObject *Py_UNUSED(type), PyObject *positional, PyObject *keywords)
{
    PyObject *path = NULL;
    PyObject *options = split_arguments("from_file", "path", positional, keywords, &path);
    list_source source = {0};
    build_input input = {0};
    PyObject *matcher = NULL;
    if (options && list_source_open(&source, path, options) &&
        read_text_options(&input, options, "from_file", &source.kind))
        matcher =
            (is_compiled(&source) ? load_compiled(&source, &input) : compile_list(&source, &input));
    build_input_free(&input);
    list_source_close(&source);
    Py_XDECREF(options);
    return matcher;
}

static PyObject *row_at(const hl_list *list, size_t i, const list_source *source)
{
    string_kind kind = source->kind;
    const char *label = list->labels.items ? list->labels.items[i] : NULL;
    pattern_fields row = {.group = Py_None,
                          .rules = list->rules ? list->rules[i] : 0,
                          .stars_read = source->options.stars};
    row.text = make_string(kind, list->patterns.items[i], list->patterns.lengths[i]);
    if (row.text)
        row.label = label ? make_string(kind, label, list->labels.lengths[i]) : Py_NewRef(Py_None);
    PyObject *pattern = row.label ? pattern_from(&row) : NULL;
    Py_XDECREF(row.text);
    Py_XDECREF(row.label);
    return pattern;
}

static PyObject *rows_of(const list_source *source)
{
    list_file *file = list_file_read(source);
    bool read = file && report_file(&file->list.file, source->name) &&
                check_rows_textual(&file->list, source);
    PyObject *rows = read ? PyList_New((Py_ssize_t)file->list.count) : NULL;
    for (size_t i = 0; rows && i < file->list.count; i++) {
        PyObject *row = row_at(&file->list, i, source);
        if (!row || PyList_SetItem(rows, (Py_ssize_t)i, row) < 0)
            Py_CLEAR(rows);
    }
    list_file_free(file);
    return rows;
}

PyObject *read_list(PyObject *Py_UNUSED(module), PyObject *positional, PyObject *keywords)
{
    PyObject *path = NULL;
    PyObject *options = split_arguments("read_list", "path", positional, keywords, &path);
    list_source source = {0};
    PyObject *rows = NULL;
    if (options && list_source_open(&source, path, options)) {
        PyObject *unknown;
        if (PyDict_Next(options, &(Py_ssize_t){0}, &unknown, NULL))
            PyErr_Format(PyExc_TypeError, "read_list() got an unexpected keyword argument %R",
                         unknown);
        else
            rows = rows_of(&source);
    }
    list_source_close(&source);
    Py_XDECREF(options);
    return rows;
}
