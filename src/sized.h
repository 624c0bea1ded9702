/* Reading the public structs that begin with `size`, whichever release the caller was built with.
 *
 * A struct grows only past its old size, never into its padding, which an old program may leave as
 * garbage. On x86-64, 1.0's hayrake_scanner_options has fields up to byte 20 and a size of 24:
 * given that size, 20 bytes are read, and a new field must begin at 24. New fields leave no
 * padding, since an earlier library takes any byte past its own size that is not zero for an
 * unknown option. */
#ifndef HR_SIZED_H
#define HR_SIZED_H

#include "base.h"

/* Copies the caller's struct into `*known`, with zeros for the fields that it lacks. `given` may be
 * NULL. Fails if no release had its size, or if fields unknown here are set. */
#define HR_READ_SIZED(known, given, error)                                                         \
    hr_read_sized(known, sizeof *(known), HR_RELEASED_ENDS(known), given, error)

/* Where each struct's last field ended in each release. A release adds those that it has grown. */
/* clang-format off */
#define HR_RELEASED_ENDS(known) _Generic((known),                                                  \
    hayrake_options *:          (const size_t[]){HR_END_OF(hayrake_options, map_to), 0},           \
    hayrake_scanner_options *:  (const size_t[]){HR_END_OF(hayrake_scanner_options, method), 0},   \
    hayrake_load_options *:     (const size_t[]){HR_END_OF(hayrake_load_options, flags), 0},       \
    hayrake_wildcard_options *: (const size_t[]){HR_END_OF(hayrake_wildcard_options, mismatches), 0}, \
    default:                    (const size_t[]){0})
/* clang-format on */
#define HR_END_OF(type, field) (offsetof(type, field) + sizeof((type *)0)->field)

hayrake_status hr_read_sized(void *known, size_t known_size, const size_t *released_ends,
                             const void *given, hayrake_error *error);

#endif
