#include "pattern_list.h"

#include "groups.h"
#include "labels.h"
#include "pattern.h"

#include "lists/lists.h"

typedef struct {
    build_input *input;
    matcher_traits *traits;
    size_t first;
    PyObject *values; /* of a mapping, or NULL */
    bool numbered;    /* some group is a number other than 0 */
} pattern_reader;

/* A column stays empty for as long as all its values are 0. */
static bool set_number(buffer *column, size_t index, uint32_t value)
{
    if (value == 0 && column->size == 0)
        return true;
    size_t missing = (index + 1) * sizeof value - column->size;
    void *added = buffer_extend(column, missing);
    if (!added)
        return raise_no_memory();
    memset(added, 0, missing);
    ((uint32_t *)column->data)[index] = value;
    return true;
}

/* The library gets the labels that it can write, and `traits` those that it would not give back. */
static bool add_label(pattern_reader *self, size_t index, PyObject *label)
{
    matcher_traits *traits = self->traits;
    string_list *list = &self->input->lists[LABELS];
    PyTypeObject *own_type = traits->kind == KIND_BYTES ? &PyBytes_Type : &PyUnicode_Type;
    bool missing = label == Py_None;
    bool writable = !missing && (PyUnicode_Check(label) || PyObject_TypeCheck(label, own_type));
    if (writable || (missing && self->values) || string_list_count(list) > 0) {
        traits->has_labels = true;
        while (string_list_count(list) < index)
            if (!string_list_add(list, Py_None))
                return false;
        if (!string_list_add(list, writable ? label : Py_None))
            return false;
    }
    if (missing || Py_IS_TYPE(label, own_type))
        return true;
    traits->foreign_labels += !writable;
    return labels_set(&traits->labels, self->first + index, label);
}

static bool add_group(pattern_reader *self, size_t index, PyObject *group)
{
    uint32_t number = 0;
    if (group != Py_None && !group_number_or_new(&self->traits->group_names, group, &number))
        return false;
    self->numbered |= number > 0 && !PyUnicode_Check(group);
    if (self->numbered && self->traits->group_names)
        return raise_mixed_groups();
    return set_number(&self->input->groups, index, number);
}

/* Takes the stars off the string that was added last, and gives their rules. */
static uint32_t take_stars(string_list *list)
{
    size_t *length = (size_t *)list->lengths.data + string_list_count(list) - 1;
    char *start = (char *)list->bytes.data + list->bytes.size - *length;
    hl_chunk text = {start, *length};
    uint32_t rules = hl_take_stars(&text);
    memmove(start, text.bytes, text.length);
    list->bytes.size -= *length - text.length;
    *length = text.length;
    return rules;
}

static bool add_pattern(PyObject *given, void *context)
{
    pattern_reader *self = context;
    string_list *list = &self->input->lists[PATTERNS];
    size_t index = string_list_count(list);
    pattern_fields pattern = fields_of(given);
    if (!string_list_add_checked(list, pattern.text, "each pattern", &self->traits->kind))
        return false;
    if (self->traits->stars && !pattern.stars_read)
        pattern.rules |= take_stars(list);
    if (self->values && index < (size_t)PyTuple_Size(self->values))
        pattern.label = PyTuple_GetItem(self->values, (Py_ssize_t)index);
    return add_label(self, index, pattern.label) && add_group(self, index, pattern.group) &&
           set_number(&self->input->rules, index, pattern.rules);
}

bool read_patterns(build_input *input, matcher_traits *traits, size_t first, PyObject *patterns,
                   const char *name)
{
    pattern_reader reader = {.input = input, .traits = traits, .first = first};
    bool read = mapping_values(patterns, &reader.values) &&
                for_each(patterns, name, add_pattern, &reader) &&
                check_value_count(reader.values, string_list_count(&input->lists[PATTERNS]));
    Py_XDECREF(reader.values);
    return read;
}
