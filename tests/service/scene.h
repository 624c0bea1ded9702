/* A matcher with any options, a job, and texts over many scripts that are full of its patterns. */
#ifndef TESTS_SERVICE_SCENE_H
#define TESTS_SERVICE_SCENE_H

#include "support/allocator.h"
#include "support/collect.h"
#include "support/rng.h"

typedef enum { FIND, COUNT, MASK, REPLACE } job_kind;

typedef struct {
    test_heap heap;
    string_list patterns;
    hayrake_matcher *matcher;
    uint32_t scanner_flags;
    job_kind job;
    hayrake_mode mode;
    uint8_t groups; /* a bitmap, or 0 for no limit */
} scene;

/* It may not move afterwards. */
void scene_draw(scene *drawn, test_rng *rng);
void scene_free(scene *drawn);

byte_list scene_text(const scene *drawn, size_t length, test_rng *rng);

/* A scanner with the scene's job, whose callbacks append all that they get to a byte_list. */
hayrake_scanner *scene_scanner(const scene *drawn, byte_list *own_output);

#endif
