#include "pattern.h"

#include "groups.h"
#include "text.h"

#include "lists/lists.h"

typedef struct {
    PyObject_HEAD
    pattern_fields is;
} pattern_object;

PyObject *pattern_from(const pattern_fields *fields)
{
    pattern_object *self = new_object(pattern_type);
    if (self)
        self->is = (pattern_fields){Py_NewRef(fields->text), Py_NewRef(fields->label),
                                    Py_NewRef(fields->group), fields->rules, fields->stars_read};
    return (PyObject *)self;
}

pattern_fields fields_of(PyObject *given)
{
    if (Py_IS_TYPE(given, pattern_type))
        return ((pattern_object *)given)->is;
    return (pattern_fields){.text = given, .label = Py_None, .group = Py_None};
}

static bool add_rules(PyObject *names, void *rules)
{
    if (!PyUnicode_Check(names))
        return raise_wrong_type(names, "each rule must be a str");
    span view = {0};
    if (!span_open(&view, names))
        return false;
    hl_chunk unknown = hl_parse_rules((hl_chunk){view.bytes, view.length}, rules);
    PyObject *name = unknown.length ? make_string(KIND_STR, unknown.bytes, unknown.length) : NULL;
    if (name)
        PyErr_Format(PyExc_ValueError,
                     "%R is no rule; the rules are case, word, word-start, word-end, start and end",
                     name);
    Py_XDECREF(name);
    span_close(&view);
    return unknown.length == 0;
}

static PyObject *create(PyTypeObject *Py_UNUSED(type), PyObject *positional, PyObject *keywords)
{
    static char *names[] = {"text", "label", "rules", "group", NULL};
    pattern_fields given = {.label = Py_None, .group = Py_None};
    PyObject *rules = Py_None;
    if (!PyArg_ParseTupleAndKeywords(positional, keywords, "O|OOO:Pattern", names, &given.text,
                                     &given.label, &rules, &given.group))
        return NULL;
    if (!PyUnicode_Check(given.text) && !PyBytes_Check(given.text)) {
        raise_wrong_type(given.text, "text must be str or bytes");
        return NULL;
    }
    bool valid = rules == Py_None ||
                 (PyUnicode_Check(rules) ? add_rules(rules, &given.rules)
                                         : for_each(rules, "rules", add_rules, &given.rules));
    return valid && check_group(given.group) ? pattern_from(&given) : NULL;
}

static PyObject *rule_names(pattern_object *self, void *Py_UNUSED(closure))
{
    PyObject *list = PyList_New(0);
    uint32_t rules = self->is.rules;
    for (const char *name; list && (name = hl_take_rule_name(&rules));) {
        PyObject *item = PyUnicode_FromString(name);
        if (!item || PyList_Append(list, item) < 0)
            Py_CLEAR(list);
        Py_XDECREF(item);
    }
    PyObject *names = list ? PyList_AsTuple(list) : NULL;
    Py_XDECREF(list);
    return names;
}

static PyObject *arguments_of(PyObject *object)
{
    pattern_object *self = (pattern_object *)object;
    return Py_BuildValue("OONO", self->is.text, self->is.label, rule_names(self, NULL),
                         self->is.group);
}

static PyObject *compare(PyObject *self, PyObject *other, int operation)
{
    return compare_as(arguments_of, self, other, operation);
}

static Py_hash_t hash(pattern_object *self)
{
    return PyObject_Hash(self->is.text);
}

static PyObject *represent(pattern_object *self)
{
    PyObject *rules = rule_names(self, NULL);
    PyObject *text =
        rules ? PyUnicode_FromFormat("Pattern(%R, label=%R, rules=%R, group=%R)", self->is.text,
                                     self->is.label, rules, self->is.group)
              : NULL;
    Py_XDECREF(rules);
    return text;
}

static PyObject *reduce(PyObject *self, PyObject *Py_UNUSED(unused))
{
    PyObject *state = ((pattern_object *)self)->is.stars_read ? Py_True : Py_None;
    return Py_BuildValue("ONO", pattern_type, arguments_of(self), state);
}

static PyObject *set_state(PyObject *self, PyObject *state)
{
    ((pattern_object *)self)->is.stars_read = state == Py_True;
    Py_RETURN_NONE;
}

static void dealloc(pattern_object *self)
{
    PyObject_GC_UnTrack(self);
    Py_DECREF(self->is.text);
    Py_DECREF(self->is.label);
    Py_DECREF(self->is.group);
    free_object(self);
}

static int traverse(pattern_object *self, visitproc visit, void *arg)
{
    Py_VISIT(Py_TYPE((PyObject *)self));
    Py_VISIT(self->is.label);
    return 0;
}

static PyMethodDef methods[] = {
    {"__reduce__", reduce, METH_NOARGS, NULL},
    {"__setstate__", set_state, METH_O, NULL},
    GENERIC_METHOD,
    {0},
};

static PyMemberDef members[] = {
    {"text", T_OBJECT_EX, offsetof(pattern_object, is.text), READONLY, "What is searched for."},
    {"label", T_OBJECT_EX, offsetof(pattern_object, is.label), READONLY, "Its label, or None."},
    {"group", T_OBJECT_EX, offsetof(pattern_object, is.group), READONLY, "Its group, or None."},
    {0},
};

static PyGetSetDef properties[] = {
    {"rules", (getter)rule_names, NULL, "A tuple of the names of its rules.", NULL},
    {0},
};

static PyType_Slot slots[] = {
    {Py_tp_doc,
     "Pattern(text, label=None, rules=(), group=None)\n--\n\n"
     "Stands in place of a string among the patterns of a Matcher.\n\n"
     "rules  names, in a list or parted by blanks or commas. A match must\n"
     "         case                        have the pattern's own case\n"
     "         word, word-start, word-end  be a whole word, start one or end one\n"
     "         start, end                  begin or end where the text does\n"
     "group  a number or a name, by which the `groups` of a search turns the pattern on"},
    {Py_tp_new, create},
    {Py_tp_dealloc, dealloc},
    {Py_tp_traverse, traverse},
    {Py_tp_richcompare, compare},
    {Py_tp_hash, hash},
    {Py_tp_repr, represent},
    {Py_tp_methods, methods},
    {Py_tp_members, members},
    {Py_tp_getset, properties},
    {0},
};

PyType_Spec pattern_spec = {"hayrake.Pattern", sizeof(pattern_object), 0, TYPE_FLAGS, slots};
