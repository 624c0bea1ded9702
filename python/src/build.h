/* A call of hayrake_compile that Ctrl-C can end. It works on copies of the caller's strings, so
 * that a build can be left to unwind by itself. */
#ifndef BUILD_H
#define BUILD_H

#include "buffer.h"

typedef struct {
    buffer bytes, lengths, items;
} string_list;

/* Adds a str or a bytes-like object; None adds a NULL item. */
bool string_list_add(string_list *self, PyObject *string);

static inline size_t string_list_count(const string_list *self)
{
    return self->lengths.size / sizeof(size_t);
}

void string_list_free(string_list *self);

enum { PATTERNS, LABELS, ALLOWED, IGNORED, MAP_FROM, MAP_TO, LIST_COUNT };

typedef struct {
    string_list lists[LIST_COUNT];
    uint32_t flags, max_ignored;
} build_input;

/* Takes over the lists of `input` and leaves it zeroed. */
hayrake_matcher *build_matcher(build_input *input);

void build_input_free(build_input *input);

#endif
