/* Copies of the caller's strings, from an iterable or the keys of a mapping. */
#ifndef STRING_LIST_H
#define STRING_LIST_H

#include "buffer.h"
#include "text.h"

typedef struct {
    buffer bytes, lengths, items;
} string_list;

/* Adds a str or a bytes-like object; None adds a NULL item. */
bool string_list_add(string_list *self, PyObject *string);

/* Adds those of an iterable, all of `*kind`. Messages call it `name`, and each of them `role`. */
bool string_list_add_all(string_list *list, PyObject *strings, const char *name, const char *role,
                         string_kind *kind);

static inline size_t string_list_count(const string_list *self)
{
    return self->lengths.size / sizeof(size_t);
}

/* For when the last string has been added. These two need no GIL. */
hayrake_strings string_list_view(string_list *list);
void string_list_free(string_list *self);

/* -1 on an error. */
int is_mapping(PyObject *object);

/* A tuple of the values of a mapping from which `count` keys were read. */
PyObject *mapping_labels(PyObject *mapping, size_t count);

#endif
