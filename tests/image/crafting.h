/* Crafts images whose checksum is right, and requires that any that loads is harmless. */
#ifndef TESTS_IMAGE_CRAFTING_H
#define TESTS_IMAGE_CRAFTING_H

#include "images.h"

enum { EDIT_BYTES = 7 };

/* `plan` is a whole image, or else a byte that picks a specimen and then edits to its image. Edits
 * reach any table in a few bytes, and stay of use when the tables change. Returns the status of the
 * load. */
hayrake_status try_crafted(const uint8_t *plan, size_t size);

#endif
