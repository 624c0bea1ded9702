#include "base/thread.h"

#include "base/memory.h"

#include <malloc.h>

enum {
    STACK_BYTES = 1 << 20, /* the default is 8 MiB; a search needs 128 KiB, and a message 64 */
    /* Of a limited address space. Less allows more threads, and leaves less to the matcher. */
    BYTES_A_THREAD = 64 << 20
};

unsigned cli_plan_threads(unsigned wanted)
{
    uint64_t limit = cli_memory_limit();
    if (limit == UINT64_MAX)
        return wanted;
#ifdef M_ARENA_MAX
    mallopt(M_ARENA_MAX, 1); /* glibc would set 64 MiB aside for each thread that allocates */
#endif
    uint64_t allowed = limit < BYTES_A_THREAD ? 1 : limit / BYTES_A_THREAD;
    return wanted < allowed ? wanted : (unsigned)allowed;
}

bool cli_start_thread(pthread_t *thread, void *(*run)(void *argument), void *argument)
{
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0)
        return false;
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    bool started = pthread_create(thread, &attributes, run, argument) == 0;
    pthread_attr_destroy(&attributes);
    return started;
}
