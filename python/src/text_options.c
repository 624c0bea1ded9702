#include "text_options.h"

#include "arguments.h"
#include "pattern.h"

static const struct {
    const char *keyword;
    uint32_t flag;
} switches[] = {
    {"ignore_case", HAYRAKE_IGNORE_CASE},   {"ignore_ascii_case", HAYRAKE_IGNORE_ASCII_CASE},
    {"normalize", HAYRAKE_NORMALIZE},       {"ignore_accents", HAYRAKE_IGNORE_ACCENTS},
    {"ignore_noise", HAYRAKE_IGNORE_NOISE}, {"whole_words", HAYRAKE_WHOLE_WORDS},
    {"loose_spaces", HAYRAKE_LOOSE_SPACES}, {"ignore_repeats", HAYRAKE_IGNORE_REPEATS},
    {"lookalikes", HAYRAKE_LOOKALIKES},
};

typedef struct {
    build_input *input;
    string_kind *kind;
} option_reader;

static bool add_map_row(PyObject *row, void *context)
{
    build_input *input = context;
    PyObject *from;
    PyObject *to;
    if (!PyTuple_Check(row) || !PyArg_ParseTuple(row, "UU", &from, &to) ||
        PyUnicode_GetLength(from) != 1) {
        PyErr_Clear();
        PyErr_Format(PyExc_TypeError, "char_map must map one character to a str, unlike %R", row);
        return false;
    }
    return string_list_add(&input->lists[MAP_FROM], from) &&
           string_list_add(&input->lists[MAP_TO], to);
}

static bool add_map(build_input *input, PyObject *char_map)
{
    int mapping = is_mapping(char_map);
    if (mapping <= 0)
        return mapping == 0 && raise_wrong_type(char_map, "char_map must be a mapping");
    PyObject *rows = PyMapping_Items(char_map);
    bool added = rows && for_each(rows, "char_map", add_map_row, input);
    Py_XDECREF(rows);
    return added;
}

static bool add_characters(string_list *list, PyObject *characters, PyObject *keyword)
{
    if (!PyUnicode_Check(characters))
        return raise_wrong_type(characters, "%U must be a str of characters", keyword);
    return PyUnicode_GetLength(characters) == 0 || string_list_add(list, characters);
}

static bool add_allowed(PyObject *phrase, void *context)
{
    option_reader *self = context;
    return string_list_add_checked(&self->input->lists[ALLOWED], fields_of(phrase).text,
                                   "each allowed phrase", self->kind);
}

static bool is(PyObject *keyword, const char *name)
{
    return PyUnicode_CompareWithASCIIString(keyword, name) == 0;
}

static bool read_option(option_reader *self, PyObject *keyword, PyObject *value, const char *name)
{
    build_input *input = self->input;
    for (size_t i = 0; i < Py_ARRAY_LENGTH(switches); i++) {
        if (is(keyword, switches[i].keyword)) {
            int on = PyObject_IsTrue(value);
            input->flags |= on > 0 ? switches[i].flag : 0;
            return on >= 0;
        }
    }
    if (is(keyword, "ignore"))
        return add_characters(&input->lists[IGNORED], value, keyword);
    if (is(keyword, "word_chars"))
        return add_characters(&input->lists[WORD_CHARACTERS], value, keyword);
    if (is(keyword, "max_ignored"))
        return read_positive(value, "max_ignored", UINT32_MAX, &input->max_ignored);
    if (is(keyword, "char_map"))
        return value == Py_None || add_map(input, value);
    if (is(keyword, "allow"))
        return for_each(value, "allow", add_allowed, self);
    PyErr_Format(PyExc_TypeError, "%s() got an unexpected keyword argument %R", name, keyword);
    return false;
}

bool read_text_options(build_input *input, PyObject *keywords, const char *name, string_kind *kind)
{
    option_reader reader = {input, kind};
    PyObject *keyword;
    PyObject *value;
    for (Py_ssize_t at = 0; keywords && PyDict_Next(keywords, &at, &keyword, &value);)
        if (!read_option(&reader, keyword, value, name))
            return false;
    return true;
}

/* Clears `*list` if that fails. */
static void append_bytes(PyObject **list, const char *bytes, size_t length)
{
    PyObject *item = PyBytes_FromStringAndSize(bytes, (Py_ssize_t)length);
    if (!item || PyList_Append(*list, item) < 0)
        Py_CLEAR(*list);
    Py_XDECREF(item);
}

_Static_assert(WORD_CHARACTERS - ALLOWED == HAYRAKE_LIST_WORD_CHARACTERS, "both have one order");

static PyObject *given_strings(build_input *input, hayrake_option_list list)
{
    hayrake_strings given = string_list_view(&input->lists[ALLOWED + list]);
    PyObject *strings = PyList_New(0);
    for (size_t i = 0; strings && i < given.count; i++)
        append_bytes(&strings, given.items[i], given.lengths[i]);
    return strings;
}

static PyObject *saved_strings(const hayrake_matcher *saved, hayrake_option_list list)
{
    PyObject *strings = PyList_New(0);
    size_t length;
    const char *bytes;
    for (size_t i = 0; strings && (bytes = hayrake_option_string(saved, list, i, &length)); i++)
        append_bytes(&strings, bytes, length);
    return strings;
}

/* The keyword, or None. */
static PyObject *contradicting_list(build_input *input, const hayrake_matcher *saved)
{
    PyObject *pairs = PyList_New(HAYRAKE_LIST_WORD_CHARACTERS + 1);
    for (hayrake_option_list list = 0; pairs && list <= HAYRAKE_LIST_WORD_CHARACTERS; list++) {
        PyObject *given = given_strings(input, list);
        PyObject *pair = given ? Py_BuildValue("NN", given, saved_strings(saved, list)) : NULL;
        if (!pair || PyList_SetItem(pairs, list, pair) < 0)
            Py_CLEAR(pairs);
    }
    return pairs ? call_helper("hayrake._options", "contradicting_list", "(N)", pairs) : NULL;
}

/* The keyword, or None. */
static PyObject *contradicting_option(build_input *input, const hayrake_matcher *saved)
{
    hayrake_info info = {.size = sizeof info};
    (void)hayrake_describe(saved, &info); /* it fails only for an edited matcher */
    uint32_t flags = info.flags | (info.flags & HAYRAKE_IGNORE_ACCENTS ? HAYRAKE_NORMALIZE : 0);
    for (size_t i = 0; i < Py_ARRAY_LENGTH(switches); i++)
        if (input->flags & ~flags & switches[i].flag)
            return PyUnicode_FromString(switches[i].keyword);
    if (input->max_ignored && input->max_ignored != info.max_ignored)
        return PyUnicode_FromString("max_ignored");
    return contradicting_list(input, saved);
}

bool check_same_options(build_input *input, const hayrake_matcher *saved, PyObject *path)
{
    PyObject *keyword = contradicting_option(input, saved);
    bool same = keyword == Py_None;
    if (keyword && !same)
        PyErr_Format(PyExc_ValueError,
                     "%S: %U contradicts the options that this matcher was compiled with; leave it "
                     "out, or read the list that it was made from",
                     path, keyword);
    Py_XDECREF(keyword);
    return same;
}
