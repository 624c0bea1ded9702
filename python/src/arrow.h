/* The structs of Arrow's C data and C stream interfaces. Their layout is fixed by Arrow, which has
 * every user declare them; a struct whose `release` is NULL has been released or moved. */
#ifndef ARROW_H
#define ARROW_H

#include <stdint.h>

enum { ARROW_NULLABLE = 2 };

typedef struct ArrowSchema {
    const char *format, *name, *metadata;
    int64_t flags, n_children;
    struct ArrowSchema **children, *dictionary;
    void (*release)(struct ArrowSchema *);
    void *private_data;
} arrow_schema;

typedef struct ArrowArray {
    int64_t length, null_count, offset, n_buffers, n_children;
    const void **buffers;
    struct ArrowArray **children, *dictionary;
    void (*release)(struct ArrowArray *);
    void *private_data;
} arrow_array;

typedef struct ArrowArrayStream {
    int (*get_schema)(struct ArrowArrayStream *, arrow_schema *);
    int (*get_next)(struct ArrowArrayStream *, arrow_array *);
    const char *(*get_last_error)(struct ArrowArrayStream *);
    void (*release)(struct ArrowArrayStream *);
    void *private_data;
} arrow_stream;

/* The names of the capsules that carry them in Python. */
#define SCHEMA_CAPSULE "arrow_schema"
#define ARRAY_CAPSULE "arrow_array"
#define STREAM_CAPSULE "arrow_array_stream"

#endif
