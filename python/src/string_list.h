/* Copies of the caller's strings, from an iterable or the keys of a mapping. */
#ifndef STRING_LIST_H
#define STRING_LIST_H

#include "buffer.h"
#include "text.h"

typedef struct {
    buffer bytes, lengths, items;
    bool viewed;
} string_list;

/* Adds a str or a bytes-like object; None adds a NULL item. */
bool string_list_add(string_list *self, PyObject *string);
bool string_list_add_bytes(string_list *self, const char *bytes, size_t length);

/* Adds a string that must be of `*kind`. Messages call it `role`. */
bool string_list_add_checked(string_list *self, PyObject *string, const char *role,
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

/* Gives a tuple of the values, or NULL if `patterns` is no mapping. */
bool mapping_values(PyObject *patterns, PyObject **values);

/* Raises unless such values, if any, are as many as the keys that were read. */
bool check_value_count(PyObject *values, size_t count);

#endif
