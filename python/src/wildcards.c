/* hayrake.Wildcards as Python sees it: making, pickling and documenting one. */
#include "build.h"
#include "sites.h"

static const char *const syntax_names[] = {
    [HAYRAKE_SIGNATURES] = "signatures", [HAYRAKE_MOTIFS] = "motifs"};

static bool read_syntax(PyObject *name, hayrake_syntax *syntax)
{
    for (size_t i = 0; i < sizeof syntax_names / sizeof *syntax_names; i++) {
        if (PyUnicode_CompareWithASCIIString(name, syntax_names[i]) == 0) {
            *syntax = (hayrake_syntax)i;
            return true;
        }
    }
    PyErr_Format(PyExc_ValueError, "syntax must be 'motifs' or 'signatures', not %R", name);
    return false;
}

static bool is_within_limit(const char *name, Py_ssize_t given)
{
    if (given < 0 || given > HAYRAKE_MAX_MISMATCHES) {
        PyErr_Format(PyExc_ValueError, "%s must be from 0 to %u, not %zd", name,
                     HAYRAKE_MAX_MISMATCHES, given);
        return false;
    }
    return true;
}

typedef struct {
    string_list *list;
    string_kind kind;
} pattern_reader;

static bool add_pattern(PyObject *pattern, void *context)
{
    pattern_reader *self = context;
    return string_list_add_checked(self->list, pattern, "each pattern", &self->kind);
}

/* The library keeps neither the patterns' text nor labels, so the object does. */
static bool read_patterns(wildcards_object *self, PyObject *patterns, string_list *list)
{
    pattern_reader reader = {list, KIND_EITHER};
    if (!mapping_values(patterns, &self->labels) ||
        !for_each(patterns, "patterns", add_pattern, &reader))
        return false;
    hayrake_strings copies = string_list_view(list);
    self->patterns = PyTuple_New((Py_ssize_t)copies.count);
    if (!self->patterns)
        return false;
    for (size_t i = 0; i < copies.count; i++) {
        PyObject *pattern = make_string(reader.kind, copies.items[i], copies.lengths[i]);
        if (!pattern || PyTuple_SetItem(self->patterns, (Py_ssize_t)i, pattern) < 0)
            return false;
    }
    return check_value_count(self->labels, copies.count);
}

static PyObject *create(PyTypeObject *type, PyObject *positional, PyObject *keywords)
{
    static char *names[] = {"patterns", "syntax", "mismatches", "edits", "once", NULL};
    PyObject *patterns;
    PyObject *syntax;
    Py_ssize_t mismatches = 0;
    Py_ssize_t edits = 0;
    int once = 0;
    if (!PyArg_ParseTupleAndKeywords(positional, keywords, "OU|$nnp:Wildcards", names, &patterns,
                                     &syntax, &mismatches, &edits, &once))
        return NULL;
    build_input input = {
        .wildcards = {.size = sizeof input.wildcards, .flags = once ? HAYRAKE_ONCE : 0}};
    if (!read_syntax(syntax, &input.wildcards.syntax) ||
        !is_within_limit("mismatches", mismatches) || !is_within_limit("edits", edits))
        return NULL;
    input.wildcards.mismatches = (uint32_t)mismatches;
    input.wildcards.edits = (size_t)edits;

    wildcards_object *self = new_object(type);
    if (!self)
        return NULL;
    self->options = input.wildcards;
    build_output built;
    if (read_patterns(self, patterns, &input.lists[PATTERNS]) && run_build(&input, &built))
        self->compiled = built.wildcards;
    else
        Py_CLEAR(self);
    build_input_free(&input);
    return (PyObject *)self;
}

static PyObject *patterns_as_given(const wildcards_object *self)
{
    if (!self->labels)
        return Py_NewRef(self->patterns);
    PyObject *mapping = PyDict_New();
    for (Py_ssize_t i = 0; mapping && i < PyTuple_Size(self->patterns); i++)
        if (PyDict_SetItem(mapping, PyTuple_GetItem(self->patterns, i),
                           PyTuple_GetItem(self->labels, i)) < 0)
            Py_CLEAR(mapping);
    return mapping;
}

/* Wildcards have no saved form: a pickle holds the arguments, and loading it compiles them. */
static PyObject *arguments_as_given(wildcards_object *self, PyObject *Py_UNUSED(unused))
{
    return Py_BuildValue("(Ns){sIsnsO}", patterns_as_given(self),
                         syntax_names[self->options.syntax], "mismatches", self->options.mismatches,
                         "edits", (Py_ssize_t)self->options.edits, "once",
                         self->options.flags & HAYRAKE_ONCE ? Py_True : Py_False);
}

static Py_ssize_t length(wildcards_object *self)
{
    return PyTuple_Size(self->patterns);
}

static PyObject *represent(wildcards_object *self)
{
    return PyUnicode_FromFormat("<hayrake.Wildcards of %zd %s%s>", length(self),
                                self->options.syntax == HAYRAKE_MOTIFS ? "motif" : "signature",
                                length(self) == 1 ? "" : "s");
}

static void dealloc(wildcards_object *self)
{
    PyObject_GC_UnTrack(self);
    site_search_free(self->idle);
    hayrake_wildcards_free(self->compiled);
    Py_XDECREF(self->patterns);
    Py_XDECREF(self->labels);
    free_object(self);
}

static int traverse(wildcards_object *self, visitproc visit, void *arg)
{
    Py_VISIT(Py_TYPE((PyObject *)self));
    Py_VISIT(self->labels);
    return 0;
}

static PyMethodDef methods[] = {
    {"find", AS_METHOD(wildcards_find), METH_FASTCALL | METH_KEYWORDS,
     "find($self, /, text, *, threads=1)\n--\n\n"
     "Return a list of the Sites in text, which is bytes-like or, for motifs, also a str.\n\n"
     "Motifs are ordered by start, end and index; signatures by end, start and index. Of the\n"
     "sites of one signature that end together, only the leftmost is given."},
    {"find_stream", AS_METHOD(wildcards_find_stream), METH_NOARGS,
     "find_stream($self, /)\n--\n\n"
     "Return a SiteStream that does what find() does, on a text that comes in chunks."},
    {"__getnewargs_ex__", AS_METHOD(arguments_as_given), METH_NOARGS, NULL},
    {0},
};

static PyType_Slot slots[] = {
    {Py_tp_doc,
     "Wildcards(patterns, syntax, *, mismatches=0, edits=0, once=False)\n--\n\n"
     "Finds patterns with classes, gaps or mismatches. Threads may share it.\n\n"
     "patterns is an iterable of strings, or a mapping from these to labels of any type.\n\n"
     "syntax      'motifs' for IUPAC codes, on the given strand; 'signatures' for ClamAV's\n"
     "            body signatures, each with an optional offset, as in 'EOF-4:4d??5a'\n"
     "mismatches  the substitutions allowed in a motif\n"
     "edits       or as many substitutions, insertions and deletions, with one site for each\n"
     "            local best; bases in angle brackets, as in 'ACGTTGCA<NGG>', take neither\n"
     "once        give only the first site of each pattern in a text"},
    {Py_tp_new, create},
    {Py_tp_dealloc, dealloc},
    {Py_tp_traverse, traverse},
    {Py_tp_repr, represent},
    {Py_mp_length, length},
    {Py_tp_methods, methods},
    {0},
};

PyType_Spec wildcards_spec = {"hayrake.Wildcards", sizeof(wildcards_object), 0, TYPE_FLAGS, slots};
