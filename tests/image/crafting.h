/* Crafts images whose checksum is right, and requires that any that loads is harmless. */
#ifndef TESTS_IMAGE_CRAFTING_H
#define TESTS_IMAGE_CRAFTING_H

#include "images.h"
#include "support/rng.h"

enum { EDIT_BYTES = 7 };

/* `plan` is a whole image. Or it is a byte that picks a specimen, a byte that calls for
 * forge_image if it is 128 or more, and edits to the image. Edits reach any table in a few bytes,
 * and stay of use when the tables change. Returns the status of the load. */
hayrake_status try_crafted(const uint8_t *plan, size_t size);

/* An image with wrong keys, links and outputs that nevertheless loads. */
byte_list forge_image(const specimen *source, test_rng *rng);

void set_failure(hr_automaton *automaton, hr_state slot, hr_state link);

/* Gives a small automaton the array of failure links that only a huge one needs. */
void unpack_links(hayrake_matcher *matcher);

#endif
