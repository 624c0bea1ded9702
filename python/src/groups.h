/* Groups as Python gives them, and the library's numbers for them. None is group 0. A matcher's
 * other groups are all numbers, or all names, which a dict then numbers from 1. */
#ifndef GROUPS_H
#define GROUPS_H

#include "binding.h"

bool check_group(PyObject *group);

/* The number of a group that the matcher with these `names`, which may be NULL, can have. */
bool group_number(PyObject *names, PyObject *group, uint32_t *number);

/* The same, but a new name is added. `*names` is first copied if another matcher shares it. */
bool group_number_or_new(PyObject **names, PyObject *group, uint32_t *number);

/* Raises for a matcher that would have both numbers and names. */
bool raise_mixed_groups(void);

/* Turns the `groups` of a search into a bytes object that holds their numbers. */
PyObject *select_groups(PyObject *names, PyObject *groups);

/* Limits a scanner to such a selection. */
bool limit_to_groups(hayrake_scanner *scanner, PyObject *selection);

#endif
