#include "entries.h"

static entry *slot_for(entry_table *self, size_t count, uint32_t id)
{
    if (!self->pages) {
        self->pages = calloc(count / PAGE_ENTRIES + 1, sizeof(entry *));
        if (!self->pages)
            return NULL;
        self->page_count = count / PAGE_ENTRIES + 1;
    }
    entry **page = &self->pages[id / PAGE_ENTRIES];
    if (!*page)
        *page = calloc(PAGE_ENTRIES, sizeof **page);
    return *page ? &(*page)[id % PAGE_ENTRIES] : NULL;
}

const entry *entries_store(entry_table *self, size_t count, uint32_t id, PyObject *pattern,
                           PyObject *label)
{
    entry *slot = slot_for(self, count, id);
    if (!slot)
        raise_no_memory();
    PyObject *index = slot ? PyLong_FromUnsignedLong(id) : NULL;
    if (!index)
        return NULL;
    *slot = (entry){index, Py_NewRef(pattern), Py_NewRef(label)};
    return slot;
}

int entries_traverse(const entry_table *self, visitproc visit, void *arg)
{
    for (size_t page = 0; page < self->page_count; page++)
        for (size_t i = 0; self->pages[page] && i < PAGE_ENTRIES; i++)
            Py_VISIT(self->pages[page][i].label);
    return 0;
}

void entries_free(entry_table *self)
{
    for (size_t page = 0; page < self->page_count; page++) {
        entry *entries = self->pages[page];
        for (size_t i = 0; entries && i < PAGE_ENTRIES; i++) {
            Py_XDECREF(entries[i].index);
            Py_XDECREF(entries[i].pattern);
            Py_XDECREF(entries[i].label);
        }
        free(entries);
    }
    free(self->pages);
}
