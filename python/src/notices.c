#include "notices.h"

#define HELPERS "hayrake._notices"

static PyObject *make_warning(const hl_notice *notice, PyObject *name)
{
    return call_helper(HELPERS, "describe", "(ysOn)", notice->message, hl_code_name(notice->code),
                       name, (Py_ssize_t)notice->line);
}

/* Takes over the warning, which is NULL after a failure. */
static bool give(PyObject *warning)
{
    PyObject *done = warning ? call_helper(HELPERS, "warn", "(N)", warning) : NULL;
    Py_XDECREF(done);
    return done != NULL;
}

bool report_file(const hl_file *file, PyObject *name)
{
    for (size_t i = 0; i < file->warning_count; i++)
        if (!give(make_warning(&file->warnings[i], name)))
            return false;
    if (file->error.code == HL_NONE)
        return true;
    PyObject *described = make_warning(&file->error, name);
    if (described)
        PyErr_Format(file->error.code == HL_MEMORY ? PyExc_MemoryError : PyExc_ValueError, "%S",
                     described);
    Py_XDECREF(described);
    return false;
}

bool prepare_for_replacing(hl_list *list, PyObject *name, matcher_traits *traits)
{
    size_t given = list->file.warning_count;
    hl_warn_of_several_labels(list, true);
    if (list->file.warning_count > given)
        traits->on_replacing = make_warning(&list->file.warnings[given], name);
    return !PyErr_Occurred();
}

bool warn_on_replacing(matcher_object *matcher)
{
    PyObject *warning = matcher->traits.on_replacing;
    matcher->traits.on_replacing = NULL;
    return !warning || give(warning);
}

bool warn_of_surprises(build_input *input, size_t first)
{
    if (!(input->flags & HAYRAKE_IGNORE_NOISE) && string_list_count(&input->lists[IGNORED]) == 0)
        return true;
    hayrake_strings patterns = string_list_view(&input->lists[PATTERNS]);
    hl_list list = {
        .count = patterns.count,
        .patterns = {input->lists[PATTERNS].items.data, input->lists[PATTERNS].lengths.data},
        .lines = malloc(patterns.count * sizeof(uint32_t) + 1),
        .file = {.path = "", .front_end = &python_front_end}};
    if (!list.lines)
        return raise_no_memory();
    for (size_t i = 0; i < patterns.count; i++)
        list.lines[i] = (uint32_t)(first + i + 1);
    hayrake_options options = build_options(input);
    hl_warn_of_surprises(&list, &options);
    bool reported = report_file(&list.file, Py_None);
    free(list.lines);
    free(list.file.warnings);
    return reported;
}

/* U+0300 to U+033F, which have all the common accents, start with this byte. */
bool has_separate_accent(const char *bytes, size_t length)
{
    return length > 0 && memchr(bytes, 0xCC, length);
}

/* -1 on an error. Letters with accents start with these bytes: Latin, Greek and Cyrillic. */
static int has_composed_accent(const char *bytes, size_t length)
{
    bool possible = false;
    for (size_t at = 0; at < length; at++) {
        uint8_t byte = (uint8_t)bytes[at];
        possible |= (byte >= 0xC3 && byte <= 0xD3) || byte == 0xE1;
    }
    if (!possible)
        return 0;
    PyObject *answer =
        call_helper(HELPERS, "has_composed_accent", "(y#)", bytes, (Py_ssize_t)length);
    int composed = answer ? answer == Py_True : -1;
    Py_XDECREF(answer);
    return composed;
}

bool warn_of_separate_accents(matcher_object *matcher)
{
    size_t *id = &matcher->traits.without_accents;
    while (minds_accents(matcher)) {
        size_t length = 0;
        const char *pattern = hayrake_pattern(matcher->compiled, (uint32_t)(*id)++, &length);
        int composed = pattern ? has_composed_accent(pattern, length) : 0;
        if (composed < 0)
            return false;
        if (composed) {
            *id = SIZE_MAX;
            return give(
                call_helper(HELPERS, "separate_accents", "(y#)", pattern, (Py_ssize_t)length));
        }
    }
    return true;
}
