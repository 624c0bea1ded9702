/* Matchers that between them use every section of an image, and ways to tamper with one. */
#ifndef TESTS_IMAGE_IMAGES_H
#define TESTS_IMAGE_IMAGES_H

#include "image/image.h"
#include "support/collect.h"

enum { SPECIMENS = 10 };

typedef struct {
    string_list patterns, labels, allowed, ignored, map_from, map_to;
    uint32_t flags, max_ignored;
    bool is_edited; /* it gets a pattern with rules and a group, and loses its first */
    byte_list text; /* holds many matches */
} specimen;

specimen specimen_make(size_t index);
/* `allocator` may be all zero. */
hayrake_matcher *specimen_compile(const specimen *source, hayrake_allocator allocator);
void specimen_free(specimen *source);

byte_list image_of(const hayrake_matcher *matcher);
byte_list image_of_specimen(const specimen *source);

hr_image_header *image_header(const byte_list *image);
uint8_t *image_section(const byte_list *image, size_t index, size_t *length);

/* Makes the checksum right again. */
void image_seal(byte_list *image);

/* Requires that two matchers have the same source and find the same in `text`. */
void require_alike(const hayrake_matcher *expected, const hayrake_matcher *actual,
                   const byte_list *text);

#endif
