/* A thread pool works through numbered tasks on several threads, and hands their results to the
 * calling thread in order. That thread takes tasks too whenever the next result is not ready, so it
 * never waits for work that nobody has begun, and a thread that cannot be started is not missed. */
#ifndef HR_POOL_H
#define HR_POOL_H

#include "base.h"

typedef struct hr_pool hr_pool;

/* Where a task leaves its result. */
typedef struct {
    void *memory;
    size_t size;  /* of that, in bytes; at least HR_RESULT_BYTES */
    size_t count; /* the task's own to set */
} hr_result;

/* Fewer hand-overs against more memory for each thread, of which only what is used is touched. */
enum { HR_RESULT_BYTES = 1 << 20 };

/* `own` is what the pool was given for the thread that does the task. */
typedef void (*hr_task)(const void *job, size_t index, void *own, hr_result *result);

/* Returns whether to go on. */
typedef bool (*hr_take)(void *job, size_t index, const hr_result *result);

/* More cannot be fed by the one thread that takes the results. */
enum { HR_MOST_THREADS = 64 };

/* `own` has an entry for each of two or more threads, the calling one first. The others are started
 * when there is first work for them. Returns NULL when memory runs out. */
hr_pool *hr_pool_new(const hayrake_allocator *allocator, void *const *own, size_t threads,
                     size_t result_bytes);
void hr_pool_free(hr_pool *pool);

size_t hr_pool_threads(const hr_pool *pool);

/* Returns whether every result was taken. Either way no thread is at work afterwards. */
bool hr_pool_run(hr_pool *pool, size_t tasks, hr_task task, hr_take take, void *job);

#endif
