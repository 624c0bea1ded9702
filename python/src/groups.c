#include "groups.h"

#include "buffer.h"

bool check_group(PyObject *group)
{
    if (group == Py_None || PyUnicode_Check(group))
        return true;
    if (!PyIndex_Check(group))
        return raise_wrong_type(group, "a group must be an int, a str or None");
    Py_ssize_t number = PyNumber_AsSsize_t(group, NULL);
    if (number >= 0 && (size_t)number < HAYRAKE_MAX_GROUPS)
        return true;
    if (!PyErr_Occurred())
        PyErr_Format(PyExc_ValueError, "group %R is not from 0 to %u; give it a name, as a str",
                     group, HAYRAKE_MAX_GROUPS - 1);
    return false;
}

bool raise_mixed_groups(void)
{
    PyErr_SetString(PyExc_TypeError, "the groups of a matcher are all numbers or all names");
    return false;
}

bool group_number(PyObject *names, PyObject *group, uint32_t *number)
{
    if (!check_group(group))
        return false;
    if (!PyUnicode_Check(group)) {
        *number = group == Py_None ? 0 : (uint32_t)PyNumber_AsSsize_t(group, NULL);
        return !PyErr_Occurred() && (!names || *number == 0 || raise_mixed_groups());
    }
    PyObject *known = names ? PyDict_GetItemWithError(names, group) : NULL;
    if (known)
        *number = (uint32_t)PyLong_AsUnsignedLong(known);
    else if (!PyErr_Occurred())
        PyErr_Format(PyExc_ValueError,
                     "no pattern was given the group %R, as in Pattern(text, group=%R)", group,
                     group);
    return known != NULL;
}

static bool add_name(PyObject **names, PyObject *name)
{
    if (!*names || Py_REFCNT(*names) > 1) {
        PyObject *own = *names ? PyDict_Copy(*names) : PyDict_New();
        if (!own)
            return false;
        Py_XDECREF(*names);
        *names = own;
    }
    PyObject *number = PyLong_FromSsize_t(PyDict_Size(*names) + 1);
    bool added = number && PyDict_SetItem(*names, name, number) == 0;
    Py_XDECREF(number);
    return added;
}

bool group_number_or_new(PyObject **names, PyObject *group, uint32_t *number)
{
    bool new_name = PyUnicode_Check(group) && (!*names || !PyDict_GetItem(*names, group));
    return (!new_name || add_name(names, group)) && group_number(*names, group, number);
}

typedef struct {
    PyObject *names;
    buffer numbers;
} selector;

static bool select_group(PyObject *group, void *context)
{
    selector *self = context;
    uint32_t number;
    return group_number(self->names, group, &number) &&
           (buffer_append(&self->numbers, &number, sizeof number) || raise_no_memory());
}

PyObject *select_groups(PyObject *names, PyObject *groups)
{
    selector chosen = {.names = names};
    PyObject *selection =
        for_each(groups, "groups", select_group, &chosen)
            ? PyBytes_FromStringAndSize(chosen.numbers.data, (Py_ssize_t)chosen.numbers.size)
            : NULL;
    buffer_free(&chosen.numbers);
    return selection;
}

bool limit_to_groups(hayrake_scanner *scanner, PyObject *selection)
{
    const uint32_t *numbers = (const void *)PyBytes_AsString(selection);
    size_t count = (size_t)PyBytes_Size(selection) / sizeof *numbers;
    size_t limit = 0;
    for (size_t i = 0; i < count; i++)
        limit = Py_MAX(limit, (size_t)numbers[i] + 1);
    uint8_t *bitmap = calloc(limit / 8 + 1, 1);
    if (!bitmap)
        return raise_no_memory();
    for (size_t i = 0; i < count; i++)
        bitmap[numbers[i] / 8] |= (uint8_t)(1 << numbers[i] % 8);
    hayrake_status status = hayrake_limit_groups(scanner, bitmap, limit);
    free(bitmap);
    return check_status(status, NULL);
}
