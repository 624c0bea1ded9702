#include "labels.h"

/* An edit copies the list of pages and those that it changes: this balances the two for a million
 * patterns. */
enum { PAGE_LABELS = 1024 };

/* The lists are only as long as they must be; None is a missing item. */
static PyObject *item_or_none(PyObject *list, size_t index)
{
    bool present = list && list != Py_None && index < (size_t)PyList_Size(list);
    return present ? PyList_GetItem(list, (Py_ssize_t)index) : Py_None;
}

PyObject *labels_get(PyObject *pages, size_t id)
{
    return item_or_none(item_or_none(pages, id / PAGE_LABELS), id % PAGE_LABELS);
}

/* A new reference to the list if it has one owner, and otherwise to a copy; it has that index. */
static PyObject *own_list(PyObject *list, size_t index)
{
    PyObject *own = !list || list == Py_None ? PyList_New(0)
                    : Py_REFCNT(list) == 1   ? Py_NewRef(list)
                                             : PyList_GetSlice(list, 0, PY_SSIZE_T_MAX);
    while (own && (size_t)PyList_Size(own) <= index)
        if (PyList_Append(own, Py_None) < 0)
            Py_CLEAR(own);
    return own;
}

bool labels_set(PyObject **pages, size_t id, PyObject *label)
{
    PyObject *own = own_list(*pages, id / PAGE_LABELS);
    if (!own)
        return false;
    Py_XDECREF(*pages);
    *pages = own;
    PyObject *page = own_list(item_or_none(own, id / PAGE_LABELS), id % PAGE_LABELS);
    return page && PyList_SetItem(own, (Py_ssize_t)(id / PAGE_LABELS), page) == 0 &&
           PyList_SetItem(page, (Py_ssize_t)(id % PAGE_LABELS), Py_NewRef(label)) == 0;
}
