/* A matcher's patterns and labels as Python objects, each made when it is first asked for. They lie
 * in pages, so that a short-lived edit of a large matcher pays only for those that it uses. */
#ifndef ENTRIES_H
#define ENTRIES_H

#include "binding.h"

typedef struct {
    PyObject *index, *pattern, *label;
} entry;

/* More makes the table of pages smaller; less wastes less on a page with one entry in use. */
enum { PAGE_ENTRIES = 256 };

/* All zero is empty. */
typedef struct {
    entry **pages;
    size_t page_count;
} entry_table;

/* Where an entry lies, or NULL if its page has not been made. All zero if it is not stored. */
static inline const entry *entries_slot(const entry_table *self, uint32_t id)
{
    const entry *page = self->pages ? self->pages[id / PAGE_ENTRIES] : NULL;
    return page ? &page[id % PAGE_ENTRIES] : NULL;
}

/* Stores an entry, of `count` in all. It takes references of its own. */
const entry *entries_store(entry_table *self, size_t count, uint32_t id, PyObject *pattern,
                           PyObject *label);

int entries_traverse(const entry_table *self, visitproc visit, void *arg);
void entries_free(entry_table *self);

#endif
