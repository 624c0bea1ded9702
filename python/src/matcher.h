/* hayrake.Matcher: the object, and what its methods share. */
#ifndef MATCHER_H
#define MATCHER_H

#include "entries.h"
#include "traits.h"

/* More saves making scanners when many threads search at once; each holds working memory. */
enum { IDLE_SCANNERS = 4 };

typedef struct {
    hayrake_scanner *scanners[IDLE_SCANNERS];
    size_t count;
} scanner_pool;

/* The GIL guards `entries`, `idle` and the warnings that wait; the rest never changes. */
typedef struct {
    PyObject_HEAD
    hayrake_matcher *compiled;
    size_t count; /* of ids, also those that were removed */
    matcher_traits traits;
    entry_table entries;
    scanner_pool idle[(HAYRAKE_CHAR_OFFSETS | HAYRAKE_SURROGATES) + 1]; /* by their flags */
    PyObject *weak_references;
} matcher_object;

/* Takes over `compiled`, also on failure, and copies `traits`. */
PyObject *matcher_wrap(hayrake_matcher *compiled, const matcher_traits *traits);

/* Reads the index of a living pattern. */
bool matcher_read_index(const matcher_object *self, PyObject *index, uint32_t *id);

const entry *matcher_make_entry(matcher_object *self, uint32_t id);

/* Lends the entry of a living pattern. */
static inline const entry *matcher_entry(matcher_object *self, uint32_t id)
{
    const entry *found = entries_slot(&self->entries, id);
    return found && found->index ? found : matcher_make_entry(self, id);
}

/* Raises if there are labels that the library could not be given. */
bool matcher_require_string_labels(const matcher_object *self, const char *purpose);

/* A scanner comes back, with the same options, when its work is done or abandoned. */
hayrake_scanner *matcher_lend_scanner(matcher_object *self, const hayrake_scanner_options *options);
void matcher_return_scanner(matcher_object *self, const hayrake_scanner_options *options,
                            hayrake_scanner *scanner);

/* The type's slots and simplest methods. */
void matcher_dealloc(matcher_object *self);
int matcher_traverse(matcher_object *self, visitproc visit, void *arg);
PyObject *matcher_pattern(matcher_object *self, PyObject *index);
PyObject *matcher_label(matcher_object *self, PyObject *index);
PyObject *matcher_info(matcher_object *self, PyObject *unused);

#endif
