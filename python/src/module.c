/* The module hayrake._core: its types and functions. */
#include "arrow_writer.h"
#include "column.h"
#include "compat.h"
#include "match.h"
#include "matches.h"
#include "methods.h"
#include "pattern.h"
#include "sites.h"

extern PyType_Spec matcher_spec, wildcards_spec; /* matcher_type.c, wildcards.c */

static const struct {
    PyType_Spec *spec;
    PyTypeObject **type;
    bool named; /* the module has it as an attribute */
} types[] = {
    {&matcher_spec, &matcher_type, true},
    {&pattern_spec, &pattern_type, true},
    {&match_spec, &match_type, true},
    {&matches_spec, &matches_type, true},
    {&stream_spec, &stream_type, true},
    {&column_spec, &column_type, true},
    {&matches_iterator_spec, &matches_iterator_type, false},
    {&match_unpacker_spec, &match_unpacker_type, false},
    {&finder_spec, &finder_type, false},
    {&wildcards_spec, &wildcards_type, true},
    {&site_stream_spec, &site_stream_type, true},
    {&end_iterator_spec, &end_iterator_type, true},
    {&values_spec, &values_type, true},
    {&speller_spec, &speller_type, true},
};

static PyMethodDef functions[] = {
    {"read_list", AS_METHOD(read_list), METH_VARARGS | METH_KEYWORDS,
     "read_list(path, *, hex=False, binary=False, **options)\n--\n\n"
     "Return the rows of a list, as `hayrake -f` reads it, each as a Pattern.\n\n"
     "path is a path or an open binary file: lines, CSV, TSV, JSON, JSON Lines or .xlsx, perhaps\n"
     "compressed. binary gives bytes in place of str. The options are the command's flags:\n"
     "encoding, format, column, label_column, rule_column, header, sheet, separator, split,\n"
     "split_label, comments, comment_prefix, stars and verbatim.\n\n"
     "What is doubtful gives a ListWarning, and what cannot be read a ValueError."},
    {"search_column", AS_METHOD(search_column), METH_FASTCALL | METH_KEYWORDS,
     "search_column(operation, matcher, column, /, *arguments, **keywords)\n--\n\n"
     "What the functions of hayrake.columns share."},
    {"matches_by_end", AS_METHOD(matches_by_end), METH_FASTCALL,
     "matches_by_end(matcher, values, longest, changes, disjoint, string, /, "
     "*start_and_stop)\n--\n\n"
     "The searches of hayrake.compat.ahocorasick."},
    {0},
};

static struct PyModuleDef definition = {
    PyModuleDef_HEAD_INIT,
    .m_name = "hayrake._core",
    .m_doc = "The binding to the C library; import from hayrake instead.",
    .m_size = -1,
    .m_methods = functions,
};

static bool fill(PyObject *module)
{
    for (size_t i = 0; i < sizeof types / sizeof *types; i++) {
        *types[i].type = (PyTypeObject *)PyType_FromSpec(types[i].spec);
        if (!*types[i].type || (types[i].named && PyModule_AddType(module, *types[i].type) < 0))
            return false;
    }
    site_type = PyStructSequence_NewType(&site_description);
    return site_type && PyModule_AddType(module, site_type) == 0 &&
           PyModule_AddStringConstant(module, "__version__", hayrake_version()) == 0;
}

PyMODINIT_FUNC PyInit__core(void)
{
    PyObject *module = PyModule_Create(&definition);
    if (module && !fill(module))
        Py_CLEAR(module);
    return module;
}
