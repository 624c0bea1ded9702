/* An allocator that counts, fails on request, hands out dirty memory, and requires each release to
 * give the size that was allocated. Threads may share it. */
#ifndef TESTS_SUPPORT_ALLOCATOR_H
#define TESTS_SUPPORT_ALLOCATOR_H

#include <hayrake.h>
#include <stdatomic.h>

/* Starts as {0}. */
typedef struct {
    size_t fail_at; /* the call that fails, counting from 1; 0 for none */
    atomic_size_t calls, failures;
    atomic_size_t live_bytes, live_blocks, peak_bytes;
} test_heap;

hayrake_allocator test_heap_allocator(test_heap *heap);

#endif
