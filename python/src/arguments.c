#include "arguments.h"

static const char *const parameter_names[PARAMETER_COUNT] = {
    [TEXT] = "text",       [CHUNK] = "chunk",         [MODE] = "mode",
    [THREADS] = "threads", [MASK] = "mask",           [REPLACEMENT] = "replacement",
    [GROUPS] = "groups",   [KEEP_CASE] = "keep_case",
};

static bool read_mode(PyObject *name, hayrake_mode *mode)
{
    static const char *const names[] = {[HAYRAKE_ALL] = "all",
                                        [HAYRAKE_LONGEST] = "longest",
                                        [HAYRAKE_FIRST] = "first",
                                        [HAYRAKE_EARLIEST] = "earliest"};
    if (!PyUnicode_Check(name))
        return raise_wrong_type(name, "mode must be a str");
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        if (PyUnicode_CompareWithASCIIString(name, names[i]) == 0) {
            *mode = (hayrake_mode)i;
            return true;
        }
    }
    PyErr_Format(PyExc_ValueError, "mode must be 'all', 'longest', 'first' or 'earliest', not %R",
                 name);
    return false;
}

bool read_positive(PyObject *number, const char *name, uint32_t most, uint32_t *value)
{
    if (!PyIndex_Check(number))
        return raise_wrong_type(number, "%s must be an int", name);
    Py_ssize_t clipped = PyNumber_AsSsize_t(number, NULL);
    if (clipped < 1 || (size_t)clipped > most) {
        if (!PyErr_Occurred())
            PyErr_Format(PyExc_ValueError, "%s must be from 1 to %u, not %R", name, most, number);
        return false;
    }
    *value = (uint32_t)clipped;
    return true;
}

static bool read_keyword(const signature *expected, PyObject *keyword, PyObject *value,
                         arguments *read)
{
    const parameter *at = expected->parameters;
    while (*at != END && PyUnicode_CompareWithASCIIString(keyword, parameter_names[*at]) != 0)
        at++;
    if (*at == END || read->values[*at]) {
        PyErr_Format(PyExc_TypeError, "%s() got %s argument %R", expected->method,
                     *at == END ? "an unexpected keyword" : "multiple values for", keyword);
        return false;
    }
    read->values[*at] = value;
    return true;
}

bool read_arguments(const signature *expected, CALL_PARAMETERS, arguments *read)
{
    *read = (arguments){.mode = expected->default_mode, .threads = 1};
    for (Py_ssize_t i = 0; i < given_count; i++) {
        parameter next = expected->parameters[i];
        if (next == END || next >= THREADS) {
            PyErr_Format(PyExc_TypeError, "%s() takes at most %zd positional arguments (%zd given)",
                         expected->method, i, given_count);
            return false;
        }
        read->values[next] = given[i];
    }
    Py_ssize_t keyword_count = keywords ? PyTuple_Size(keywords) : 0;
    for (Py_ssize_t i = 0; i < keyword_count; i++)
        if (!read_keyword(expected, PyTuple_GetItem(keywords, i), given[given_count + i], read))
            return false;
    for (size_t i = 0; i < expected->required; i++) {
        if (!read->values[expected->parameters[i]]) {
            PyErr_Format(PyExc_TypeError, "%s() missing required argument '%s'", expected->method,
                         parameter_names[expected->parameters[i]]);
            return false;
        }
    }
    PyObject *mode = read->values[MODE];
    PyObject *threads = read->values[THREADS];
    if ((mode && !read_mode(mode, &read->mode)) ||
        (threads && !read_positive(threads, "threads", MAX_THREADS, &read->threads)))
        return false;
    int keep_case = read->values[KEEP_CASE] ? PyObject_IsTrue(read->values[KEEP_CASE]) : 0;
    if (keep_case > 0)
        read->mode |= HAYRAKE_KEEP_CASE;
    return keep_case >= 0;
}
