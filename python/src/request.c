#include "request.h"

#include "groups.h"
#include "notices.h"

static bool is_given(const PyObject *value)
{
    return value && value != Py_None;
}

static bool read_inserted(request *self, PyObject *string, const char *role, string_kind *kind)
{
    self->inserted = Py_NewRef(string);
    return check_kind(string, role, kind);
}

static bool read_replacement(request *self, PyObject *given, matcher_object *matcher,
                             string_kind *kind)
{
    if ((self->mode | HAYRAKE_KEEP_CASE) == (HAYRAKE_ALL | HAYRAKE_KEEP_CASE)) {
        PyErr_SetString(PyExc_ValueError, "matches that overlap cannot be replaced; "
                                          "use mode 'longest', 'first' or 'earliest'");
        return false;
    }
    if (!is_given(given))
        return matcher_require_string_labels(matcher, "pass a function as the replacement") &&
               warn_on_replacing(matcher);
    if (!PyCallable_Check(given))
        return read_inserted(self, given, "replacement", kind);
    self->function = Py_NewRef(given);
    return true;
}

bool request_read(request *self, task doing, const arguments *read, matcher_object *matcher,
                  string_kind *kind)
{
    *self = (request){.doing = doing, .mode = read->mode};
    if (is_given(read->values[GROUPS])) {
        self->groups = select_groups(matcher->traits.group_names, read->values[GROUPS]);
        if (!self->groups)
            return false;
    }
    if (doing == REPLACING)
        return read_replacement(self, read->values[REPLACEMENT], matcher, kind);
    return !is_given(read->values[MASK]) || read_inserted(self, read->values[MASK], "mask", kind);
}
