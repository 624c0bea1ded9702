/* hayrake.Matcher as Python sees it: the methods and their documentation. */
#include "methods.h"
#include "persist.h"

#define FAST (METH_FASTCALL | METH_KEYWORDS)

static PyMethodDef methods[] = {
    {"find", AS_METHOD(matcher_find), FAST,
     "find($self, /, text, mode='all', *, threads=1, groups=None)\n--\n\n"
     "Return the matches in text, as a sequence of Match.\n\n"
     "Mode 'all' gives every match, ordered by start, end and index. The others give matches\n"
     "that do not overlap: 'longest' the leftmost and then the longest, 'first' the leftmost\n"
     "and then the first in the list, 'earliest' the one that ends first.\n\n"
     "In every search, groups is a list of the only groups whose patterns count."},
    {"finditer", AS_METHOD(matcher_finditer), FAST,
     "finditer($self, /, text, mode='all', *, groups=None)\n--\n\n"
     "Yield what find() returns, reading the text only as the matches are asked for."},
    {"find_one", AS_METHOD(matcher_find_one), FAST,
     "find_one($self, /, text, mode='all', *, groups=None)\n--\n\n"
     "Return the first match of find(), or None. The search stops there."},
    {"contains", AS_METHOD(matcher_contains), FAST,
     "contains($self, /, text, *, groups=None)\n--\n\n"
     "Return whether anything matches. The search stops at the first match."},
    {"count", AS_METHOD(matcher_count), FAST,
     "count($self, /, text, mode='all', *, threads=1, groups=None)\n--\n\n"
     "Return the number of matches, without listing them."},
    {"counts", AS_METHOD(matcher_counts), FAST,
     "counts($self, /, text, mode='all', *, threads=1, groups=None)\n--\n\n"
     "Return a dict from each pattern that occurs to its number of matches, in list order."},
    {"mask", AS_METHOD(matcher_mask), FAST,
     "mask($self, /, text, mask=None, *, threads=1, groups=None)\n--\n\n"
     "Return text with mask, or '*', in place of each character that any match covers."},
    {"replace", AS_METHOD(matcher_replace), FAST,
     "replace($self, /, text, replacement=None, mode='longest', *, threads=1, groups=None,"
     " keep_case=False)\n--\n\n"
     "Return text with each match replaced. What is put in is not searched again.\n\n"
     "replacement is a string, a function from a Match to a string, or None for the label.\n"
     "With keep_case it is upper-cased or capitalised where the match is."},
    {"find_stream", AS_METHOD(matcher_find_stream), FAST,
     "find_stream($self, /, mode='all', *, groups=None)\n--\n\n"
     "Return a Stream that does what find() does, on a text that comes in chunks."},
    {"mask_stream", AS_METHOD(matcher_mask_stream), FAST,
     "mask_stream($self, /, mask=None, *, groups=None)\n--\n\n"
     "Return a Stream that does what mask() does, on a text that comes in chunks."},
    {"replace_stream", AS_METHOD(matcher_replace_stream), FAST,
     "replace_stream($self, /, replacement=None, mode='longest', *, groups=None,"
     " keep_case=False)\n--\n\n"
     "Return a Stream that does what replace() does, on a text that comes in chunks."},
    {"edit", AS_METHOD(matcher_edit), METH_VARARGS | METH_KEYWORDS,
     "edit($self, /, add=(), remove=(), *, stars=None)\n--\n\n"
     "Return a matcher without the patterns of remove and with those of add. This one stays.\n\n"
     "add is what Matcher() takes; its patterns get the next indices, and no index moves.\n"
     "remove holds patterns or indices. A Pattern removes only those that have its label, rules\n"
     "and group, as far as it has any. stars is by default as when the matcher was built."},
    {"lookup", AS_METHOD(matcher_lookup), METH_O,
     "lookup($self, key, /)\n--\n\n"
     "Return the indices of the patterns that equal key, both being folded."},
    {"prefixes", AS_METHOD(matcher_prefixes), METH_O,
     "prefixes($self, key, /)\n--\n\n"
     "Return the indices of the patterns that key starts with, shortest first."},
    {"extensions", AS_METHOD(matcher_extensions), METH_VARARGS | METH_KEYWORDS,
     "extensions($self, key, /, *, limit=None)\n--\n\n"
     "Return the indices of the patterns that start with key, in sorted order of the patterns.\n\n"
     "With a limit, only that many are looked for."},
    {"fold", AS_METHOD(matcher_fold), METH_O,
     "fold($self, text, /)\n--\n\n"
     "Return text in the form in which this matcher's options compare it."},
    {"pattern", AS_METHOD(matcher_pattern), METH_O,
     "pattern($self, index, /)\n--\n\n"
     "Return a pattern as it was given."},
    {"label", AS_METHOD(matcher_label), METH_O,
     "label($self, index, /)\n--\n\n"
     "Return the label of a pattern, or None."},
    {"info", AS_METHOD(matcher_info), METH_NOARGS,
     "info($self, /)\n--\n\n"
     "Return a dict of what was built: patterns, states, memory, method, kernel and reason."},
    {"save", AS_METHOD(matcher_save), METH_VARARGS | METH_KEYWORDS,
     "save($self, /, path)\n--\n\n"
     "Write the matcher, with its options and labels, to a .hrk file, atomically."},
    {"load", AS_METHOD(matcher_load), METH_VARARGS | METH_KEYWORDS | METH_CLASS,
     "load($type, /, path, *, binary=False, trusted=False)\n--\n\n"
     "Map a file that save() or `hayrake compile` wrote.\n\n"
     "The matcher works on bytes if binary is true, and otherwise on str. trusted skips the\n"
     "checks that read the whole file: a damaged file may then crash the process."},
    {"from_file", AS_METHOD(matcher_from_file), METH_VARARGS | METH_KEYWORDS | METH_CLASS,
     "from_file($type, /, path, *, hex=False, binary=False, **options)\n--\n\n"
     "Build the matcher of a list, as `hayrake -f` reads it, or read a compiled one.\n\n"
     "It takes the keywords of read_list() and of Matcher(). A row that the options reduce to\n"
     "nothing is skipped with a ListWarning."},
    {"_save_numbered", AS_METHOD(matcher_save_numbered), METH_O, NULL},
    {"_group_numbers", AS_METHOD(matcher_group_numbers), METH_O, NULL},
    {"__reduce__", AS_METHOD(matcher_reduce), METH_NOARGS, NULL},
    {"_unpickle", matcher_unpickle, METH_VARARGS | METH_CLASS, NULL},
    GENERIC_METHOD,
    {0},
};

static const char documentation[] =
    "Matcher(patterns, *, ignore_case=False, ignore_ascii_case=False, normalize=False,"
    " ignore_accents=False, ignore_noise=False, whole_words=False, ignore='', max_ignored=32,"
    " allow=(), char_map=None, loose_spaces=False, ignore_repeats=False, lookalikes=False,"
    " word_chars='', stars=False)\n--\n\n"
    "Finds any of many patterns in one pass. It never changes, and threads may share it.\n\n"
    "patterns is an iterable of str or of bytes, or a mapping from these to labels of any type.\n"
    "A Pattern in place of a string also has rules and a group.\n"
    "Texts must be of the same kind; offsets count characters in a str and bytes otherwise.\n\n"
    "ignore_case        full Unicode case folding\n"
    "ignore_ascii_case  fold A-Z alone\n"
    "normalize          compare by compatibility decomposition\n"
    "ignore_accents     normalize, and drop accents, vowel points and strokes\n"
    "ignore_noise       skip punctuation, symbols and spaces inside a match\n"
    "whole_words        drop a match that touches a letter, digit or underscore\n"
    "ignore             characters to skip inside a match\n"
    "max_ignored        the most characters skipped in a row\n"
    "allow              phrases inside which a match is dropped\n"
    "char_map           a mapping from single characters to what each is read as\n"
    "loose_spaces       any white space, however much, equals one space\n"
    "ignore_repeats     a letter may be repeated more often than in the pattern\n"
    "lookalikes         read what looks like an ASCII letter or digit as that\n"
    "word_chars         characters that count as part of a word too\n"
    "stars              cat is a whole word, cat* starts one, *cat ends one, *cat* is anywhere";

static Py_ssize_t length(matcher_object *self)
{
    return (Py_ssize_t)(self->count - self->traits.removed);
}

static PyObject *represent(matcher_object *self)
{
    static const char *const kinds[] = {
        [KIND_EITHER] = "", [KIND_STR] = "str ", [KIND_BYTES] = "bytes "};
    return PyUnicode_FromFormat("<hayrake.Matcher of %zd %spattern%s>", length(self),
                                kinds[self->traits.kind], length(self) == 1 ? "" : "s");
}

static PyObject *is_binary(matcher_object *self, void *Py_UNUSED(closure))
{
    return PyBool_FromLong(self->traits.kind == KIND_BYTES);
}

static PyGetSetDef properties[] = {
    {"binary", (getter)is_binary, NULL, "Whether the patterns are bytes.", NULL},
    {0},
};

static PyMemberDef members[] = {
    {"__weaklistoffset__", T_PYSSIZET, offsetof(matcher_object, weak_references), READONLY, NULL},
    {0},
};

static PyType_Slot slots[] = {
    {Py_tp_doc, (void *)documentation},
    {Py_tp_new, matcher_new},
    {Py_tp_dealloc, matcher_dealloc},
    {Py_tp_traverse, matcher_traverse},
    {Py_tp_repr, represent},
    {Py_mp_length, length},
    {Py_tp_methods, methods},
    {Py_tp_getset, properties},
    {Py_tp_members, members},
    {0},
};

PyType_Spec matcher_spec = {"hayrake.Matcher", sizeof(matcher_object), 0, TYPE_FLAGS, slots};
