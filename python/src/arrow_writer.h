/* Builds an Arrow array, and hands it to Python as a hayrake.columns.Column. Only the last needs
 * the GIL. */
#ifndef ARROW_WRITER_H
#define ARROW_WRITER_H

#include "buffer.h"

typedef enum {
    ARROW_BOOLEAN,
    ARROW_INT64,
    ARROW_LARGE_STRING,
    ARROW_LARGE_BINARY,
    ARROW_LARGE_LIST,
    ARROW_STRUCT
} arrow_type;

/* An array, or a child of one. A type uses as many of the buffers as it has, in this order. */
typedef struct arrow_node {
    const char *name;
    arrow_type type;
    size_t length, null_count;
    buffer validity; /* empty if no row was ever given one */
    buffer values;   /* bits, numbers or offsets */
    buffer bytes;
    struct arrow_node *children;
    size_t child_count;
} arrow_node;

/* A list of structs with five fields is the most that is needed. */
enum { MAX_CHILDREN = 5, MAX_NODES = 2 + MAX_CHILDREN };

/* The root comes first. */
typedef struct {
    arrow_node nodes[MAX_NODES];
} arrow_tree;

/* Readies a zeroed node for its first row. */
void arrow_node_begin(arrow_node *node, const char *name, arrow_type type);

/* Counts in more rows, whose values the caller appends. */
void arrow_node_add_rows(arrow_node *node, const bool *valid, size_t count);

/* Appends to a bitmap that holds `used` bits. */
void append_bits(buffer *bitmap, size_t used, const bool *bits, size_t count);

/* Whether memory has run out for any of the buffers. */
bool arrow_tree_failed(const arrow_tree *tree);
void arrow_tree_free(arrow_tree *tree);

extern PyType_Spec column_spec;

/* Takes over the buffers and leaves the tree zeroed, unless it fails. */
PyObject *column_from(arrow_tree *tree);

#endif
