/* Matcher.edit(). */
#include "gil.h"
#include "groups.h"
#include "labels.h"
#include "methods.h"
#include "notices.h"
#include "pattern.h"
#include "pattern_list.h"

typedef struct {
    matcher_object *matcher;
    matcher_traits *traits; /* of the new one */
    buffer removed;         /* ids, perhaps repeated */
    buffer equal;           /* the ids of the patterns that fold as the current one does */
} remover;

/* A pattern to be removed. */
typedef struct {
    pattern_fields fields;
    hl_chunk text;
    uint32_t group;
    uint32_t star_rules;
    bool starred;
} unwanted;

enum { NO_FIT, FOLDED_ALIKE = 1, SAME_STARS = 2, SAME_SPELLING = 4 };

static int note_id(uint32_t id, void *ids)
{
    return !buffer_append(ids, &id, sizeof id);
}

/* How well a pattern that folds alike answers the description; -1 on an error. Only the best go, so
 * that removing `it` spares `IT`, and removing `cat` spares `cat*`, if there are both. */
static int fit(remover *self, const unwanted *wanted, uint32_t id)
{
    const hayrake_matcher *compiled = self->matcher->compiled;
    size_t length;
    const char *bytes = hayrake_pattern(compiled, id, &length);
    uint32_t rules = hayrake_rules(compiled, id);
    bool same_spelling =
        length == wanted->text.length && memcmp(bytes, wanted->text.bytes, length) == 0;
    bool same_stars = self->traits->stars && (rules & HAYRAKE_RULE_WORD) == wanted->star_rules;
    if ((!same_spelling && (rules & HAYRAKE_RULE_CASE)) || (wanted->starred && !same_stars) ||
        (wanted->fields.rules && (wanted->fields.rules | wanted->star_rules) != rules) ||
        (wanted->fields.group != Py_None && wanted->group != hayrake_group(compiled, id)))
        return NO_FIT;
    if (wanted->fields.label != Py_None) {
        const entry *names = matcher_entry(self->matcher, id);
        int same = names ? PyObject_RichCompareBool(names->label, wanted->fields.label, Py_EQ) : -1;
        if (same <= 0)
            return same;
    }
    return FOLDED_ALIKE + (same_stars ? SAME_STARS : 0) + (same_spelling ? SAME_SPELLING : 0);
}

static bool remove_best_fits(remover *self, const unwanted *wanted, PyObject *given)
{
    self->equal.size = 0;
    hayrake_status status =
        hayrake_lookup(self->matcher->compiled, wanted->text.bytes, wanted->text.length,
                       HAYRAKE_EQUAL, note_id, &self->equal);
    if (!check_status(self->equal.failed ? HAYRAKE_ERROR_MEMORY : status, NULL))
        return false;
    const uint32_t *ids = self->equal.data;
    size_t before = self->removed.size;
    int best = FOLDED_ALIKE;
    for (size_t i = 0; i < self->equal.size / sizeof *ids; i++) {
        int found = fit(self, wanted, ids[i]);
        if (found < 0)
            return false;
        if (found > best)
            self->removed.size = before;
        best = Py_MAX(best, found);
        if (found == best && note_id(ids[i], &self->removed))
            return raise_no_memory();
    }
    if (self->removed.size == before)
        PyErr_Format(PyExc_ValueError, "cannot remove %R: the matcher has no such pattern", given);
    return self->removed.size > before;
}

static bool remove_pattern(PyObject *given, void *context)
{
    remover *self = context;
    if (PyLong_Check(given)) {
        uint32_t id;
        return matcher_read_index(self->matcher, given, &id) &&
               (!note_id(id, &self->removed) || raise_no_memory());
    }
    unwanted wanted = {.fields = fields_of(given)};
    string_kind kind = self->matcher->traits.kind;
    span view = {0};
    if (!group_number(self->matcher->traits.group_names, wanted.fields.group, &wanted.group) ||
        !check_kind(wanted.fields.text, "each pattern to remove", &kind) ||
        !span_open(&view, wanted.fields.text))
        return false;
    wanted.text = (hl_chunk){view.bytes, view.length};
    if (self->traits->stars && !wanted.fields.stars_read)
        wanted.star_rules = hl_take_stars(&wanted.text);
    wanted.starred = wanted.text.length < view.length;
    uint32_t own_edges = wanted.fields.rules & HAYRAKE_RULE_WORD;
    if (!wanted.starred && own_edges)
        wanted.star_rules = own_edges;
    bool removed = remove_best_fits(self, &wanted, given);
    span_close(&view);
    return removed;
}

/* Leaves each id once, and lets go of the labels. */
static bool settle_removed(remover *self)
{
    uint32_t *ids = self->removed.data;
    size_t count = self->removed.size / sizeof *ids;
    size_t kept = 0;
    sort_ids(ids, count);
    for (size_t i = 0; i < count; i++) {
        if (kept > 0 && ids[i] == ids[kept - 1])
            continue;
        ids[kept++] = ids[i];
        if (labels_get(self->traits->labels, ids[i]) == Py_None)
            continue;
        self->traits->foreign_labels -= !hayrake_label(self->matcher->compiled, ids[i], NULL);
        if (!labels_set(&self->traits->labels, ids[i], Py_None))
            return false;
    }
    self->removed.size = kept * sizeof *ids;
    self->traits->removed += kept;
    return true;
}

/* The first names of a matcher must not take numbers that its patterns have. */
static bool check_new_names(const matcher_object *old, const matcher_traits *traits)
{
    for (size_t id = 0; traits->group_names && !old->traits.group_names && id < old->count; id++)
        if (hayrake_group(old->compiled, (uint32_t)id) != 0)
            return raise_mixed_groups();
    return true;
}

/* The warnings need the options that decide which characters are skipped. */
static bool warn_of_added(const matcher_object *old, build_input *added)
{
    static const int targets[] = {[HAYRAKE_LIST_IGNORED] = IGNORED,
                                  [HAYRAKE_LIST_MAP_FROM] = MAP_FROM,
                                  [HAYRAKE_LIST_MAP_TO] = MAP_TO};
    if (string_list_count(&added->lists[PATTERNS]) == 0)
        return true;
    added->flags = old->traits.flags;
    bool skips = (added->flags & HAYRAKE_IGNORE_NOISE) ||
                 hayrake_option_string(old->compiled, HAYRAKE_LIST_IGNORED, 0, NULL);
    for (hayrake_option_list list = HAYRAKE_LIST_IGNORED; skips && list <= HAYRAKE_LIST_MAP_TO;
         list++) {
        size_t length;
        const char *bytes;
        for (size_t i = 0; (bytes = hayrake_option_string(old->compiled, list, i, &length)); i++)
            if (!string_list_add_bytes(&added->lists[targets[list]], bytes, length))
                return false;
    }
    return warn_of_surprises(added, old->count);
}

static PyObject *apply(matcher_object *old, build_input *added, const buffer *removed,
                       matcher_traits *traits)
{
    hayrake_changes changes = {.size = sizeof changes,
                               .added = string_list_view(&added->lists[PATTERNS]),
                               .labels = string_list_view(&added->lists[LABELS]),
                               .rules = added->rules.data,
                               .groups = added->groups.data,
                               .removed = removed->data,
                               .removed_count = removed->size / sizeof(uint32_t)};
    hayrake_matcher *edited;
    hayrake_error error;
    gil lock = {0};
    gil_release(&lock);
    hayrake_status status = hayrake_edit(old->compiled, &changes, &edited, &error);
    gil_take(&lock);
    PyObject *matcher = check_status(status, &error) ? matcher_wrap(edited, traits) : NULL;
    if (matcher && !warn_of_added(old, added))
        Py_CLEAR(matcher);
    return matcher;
}

PyObject *matcher_edit(matcher_object *self, PyObject *positional, PyObject *keywords)
{
    static char *names[] = {"add", "remove", "stars", NULL};
    PyObject *add = Py_None;
    PyObject *remove = Py_None;
    PyObject *stars = Py_None;
    if (!PyArg_ParseTupleAndKeywords(positional, keywords, "|OO$O:edit", names, &add, &remove,
                                     &stars))
        return NULL;
    int with_stars = stars == Py_None ? self->traits.stars : PyObject_IsTrue(stars);
    if (with_stars < 0)
        return NULL;
    matcher_traits traits = traits_copy(&self->traits);
    traits.stars = with_stars;
    remover gone = {.matcher = self, .traits = &traits};
    build_input added = {0};
    bool read = (remove == Py_None || for_each(remove, "remove", remove_pattern, &gone)) &&
                settle_removed(&gone) &&
                (add == Py_None || read_patterns(&added, &traits, self->count, add, "add")) &&
                check_new_names(self, &traits);
    traits.stars = self->traits.stars;
    PyObject *edited = read ? apply(self, &added, &gone.removed, &traits) : NULL;
    build_input_free(&added);
    buffer_free(&gone.removed);
    buffer_free(&gone.equal);
    traits_free(&traits);
    return edited;
}
