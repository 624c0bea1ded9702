#include "allocator.h"

#include "require.h"

#include <stdlib.h>
#include <string.h>

enum { DIRT = 0xa5 };

typedef union {
    size_t size;
    max_align_t alignment;
} block_header;

static void *allocate(size_t size, void *context)
{
    test_heap *heap = context;
    if (atomic_fetch_add(&heap->calls, 1) + 1 == heap->fail_at) {
        heap->failures++;
        return NULL;
    }
    block_header *header = malloc(sizeof *header + size);
    REQUIRE(header);
    header->size = size;
    heap->live_blocks++;
    size_t live = atomic_fetch_add(&heap->live_bytes, size) + size, peak = heap->peak_bytes;
    while (live > peak && !atomic_compare_exchange_weak(&heap->peak_bytes, &peak, live))
        continue;
    return memset(header + 1, DIRT, size);
}

static void release(void *memory, size_t size, void *context)
{
    test_heap *heap = context;
    REQUIRE(memory);
    block_header *header = (block_header *)memory - 1;
    REQUIRE(header->size == size);
    heap->live_blocks--;
    heap->live_bytes -= size;
    free(header);
}

hayrake_allocator test_heap_allocator(test_heap *heap)
{
    return (hayrake_allocator){allocate, release, heap};
}
