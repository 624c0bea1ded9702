/* Matcher(...): turns the arguments into the input of a build. */
#include "build.h"
#include "methods.h"

/* Gives the library the labels if all are strings that it can write. Sets `*kept` to a tuple of
 * them unless it would also give them back as they are. */
static bool add_labels(string_list *list, PyObject *mapping, size_t count, string_kind kind,
                       PyObject **kept)
{
    *kept = mapping_labels(mapping, count);
    if (!*kept)
        return false;
    PyTypeObject *own_type = kind == KIND_BYTES ? &PyBytes_Type : &PyUnicode_Type;
    bool all_own = true;
    for (size_t i = 0; i < count; i++) {
        PyObject *label = PyTuple_GetItem(*kept, (Py_ssize_t)i);
        if (label != Py_None && !PyUnicode_Check(label) && !PyObject_TypeCheck(label, own_type)) {
            string_list_free(list);
            return true;
        }
        all_own &= label == Py_None || Py_IS_TYPE(label, own_type);
        if (!string_list_add(list, label))
            return false;
    }
    if (all_own)
        Py_CLEAR(*kept);
    return true;
}

static bool add_patterns(build_input *input, PyObject *patterns, string_kind *kind,
                         PyObject **labels)
{
    string_list *list = &input->lists[PATTERNS];
    int labelled = is_mapping(patterns);
    if (labelled < 0 || !string_list_add_all(list, patterns, "patterns", "each pattern", kind))
        return false;
    return !labelled ||
           add_labels(&input->lists[LABELS], patterns, string_list_count(list), *kind, labels);
}

static bool add_map_row(build_input *input, PyObject *row)
{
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
    bool added = rows != NULL;
    for (Py_ssize_t i = 0; added && i < PyList_Size(rows); i++)
        added = add_map_row(input, PyList_GetItem(rows, i));
    Py_XDECREF(rows);
    return added;
}

static bool add_ignored(build_input *input, PyObject *characters)
{
    if (!PyUnicode_Check(characters))
        return raise_wrong_type(characters, "ignore must be a str of the characters to skip");
    return PyUnicode_GetLength(characters) == 0 ||
           string_list_add(&input->lists[IGNORED], characters);
}

PyObject *matcher_new(PyTypeObject *Py_UNUSED(type), PyObject *positional, PyObject *keywords)
{
    static char *names[] = {"patterns",       "ignore_case",  "ignore_ascii_case", "normalize",
                            "ignore_accents", "ignore_noise", "whole_words",       "ignore",
                            "max_ignored",    "allow",        "char_map",          NULL};
    static const uint32_t flags[] = {HAYRAKE_IGNORE_CASE,  HAYRAKE_IGNORE_ASCII_CASE,
                                     HAYRAKE_NORMALIZE,    HAYRAKE_IGNORE_ACCENTS,
                                     HAYRAKE_IGNORE_NOISE, HAYRAKE_WHOLE_WORDS};
    int set[sizeof flags / sizeof *flags] = {0};
    PyObject *patterns;
    PyObject *ignore = NULL;
    PyObject *max_ignored = NULL;
    PyObject *allow = NULL;
    PyObject *char_map = Py_None;
    if (!PyArg_ParseTupleAndKeywords(positional, keywords, "O|$ppppppOOOO:Matcher", names,
                                     &patterns, &set[0], &set[1], &set[2], &set[3], &set[4],
                                     &set[5], &ignore, &max_ignored, &allow, &char_map))
        return NULL;

    build_input input = {0};
    for (size_t i = 0; i < sizeof flags / sizeof *flags; i++)
        input.flags |= set[i] ? flags[i] : 0;
    string_kind kind = KIND_EITHER;
    PyObject *labels = NULL;
    bool read = (!ignore || add_ignored(&input, ignore)) &&
                (!max_ignored ||
                 read_positive(max_ignored, "max_ignored", UINT32_MAX, &input.max_ignored)) &&
                (char_map == Py_None || add_map(&input, char_map)) &&
                add_patterns(&input, patterns, &kind, &labels) &&
                (!allow || string_list_add_all(&input.lists[ALLOWED], allow, "allow",
                                               "each allowed phrase", &kind));
    build_output built;
    PyObject *matcher =
        read && run_build(&input, &built) ? matcher_wrap(built.matcher, kind, labels) : NULL;
    build_input_free(&input);
    Py_XDECREF(labels);
    return matcher;
}
