/* Patterns, options and a text that is long enough to be shared among threads. */
#ifndef TESTS_THREADS_SCENES_H
#define TESTS_THREADS_SCENES_H

#include "support/collect.h"
#include "support/rng.h"

typedef enum {
    SCENE_SPARSE,
    SCENE_DENSE,
    SCENE_NESTED,
    SCENE_LONG_KEYS,
    SCENE_BEYOND_ASCII,
    /* From here on they have options for human text. */
    SCENE_WORDS,
    SCENE_FOLDED,
    SCENES
} scene_kind;

typedef struct {
    string_list patterns;
    hayrake_matcher *matcher;
    byte_list text;
} scene;

/* The text has `length` bytes or a few more. `allocator` may be all zero. */
scene scene_make(scene_kind kind, size_t length, hayrake_allocator allocator);
void scene_free(scene *own);

hayrake_scanner *scene_scanner(const scene *own, uint32_t threads, uint32_t flags);

#endif
