/* A read-only copy of some bytes that touches an inaccessible page, so that a write, or a read of
 * one byte too many, faults even in a build without sanitizers. */
#ifndef TESTS_SUPPORT_GUARD_H
#define TESTS_SUPPORT_GUARD_H

#include <stddef.h>

typedef enum { GUARD_BEFORE, GUARD_AFTER } guard_side;

typedef struct {
    const char *bytes;
    void *mapping;
    size_t mapping_length;
} guarded_bytes;

guarded_bytes guard_copy(const void *bytes, size_t length, guard_side side);
void guard_free(guarded_bytes *guarded);

#endif
