#include "search/pool.h"

#include "platform/thread.h"

enum {
    /* How far the pool may run ahead: slack for uneven tasks against memory and the cache. */
    RESULTS_PER_THREAD = 4,
    /* Four times what a search may need; more would only use up address space. */
    STACK_BYTES = 512 << 10
};

typedef struct {
    hr_pool *pool;
    void *own;
    hr_thread thread;
} helper;

typedef struct {
    hr_result result;
    bool ready;
} slot;

struct hr_pool {
    const hayrake_allocator *allocator;
    void *callers_own;
    HR_ARRAY(helper) helpers;
    size_t started;
    HR_ARRAY(slot) slots; /* task i uses slot i modulo their number */
    hr_bytes memory;

    hr_mutex lock; /* guards `ready` and all that follows */
    hr_condition task_offered, task_done;
    hr_task task;
    const void *job;
    size_t tasks, begun, taken;
    size_t running;
    bool closing;
};

static bool has_task(const hr_pool *pool)
{
    return pool->begun < pool->tasks && pool->begun - pool->taken < pool->slots.count;
}

/* The lock is held before and after, but not while it works. */
static void do_next_task(hr_pool *pool, void *threads_own)
{
    size_t index = pool->begun++;
    slot *own = &pool->slots.at[index % pool->slots.count];
    hr_result result = own->result;
    pool->running++;
    hr_mutex_unlock(&pool->lock);
    pool->task(pool->job, index, threads_own, &result);
    hr_mutex_lock(&pool->lock);
    pool->running--;
    *own = (slot){result, true};
    hr_condition_signal(&pool->task_done);
}

static void help(void *argument)
{
    const helper *self = argument;
    hr_pool *pool = self->pool;
    hr_mutex_lock(&pool->lock);
    while (!pool->closing) {
        if (has_task(pool))
            do_next_task(pool, self->own);
        else
            hr_condition_wait(&pool->task_offered, &pool->lock);
    }
    hr_mutex_unlock(&pool->lock);
}

/* The helpers leave the program's signals to its own threads. */
static void start_helpers(hr_pool *pool, size_t wanted)
{
    for (; pool->started < wanted; pool->started++) {
        helper *next = &pool->helpers.at[pool->started];
        next->thread = (hr_thread){.work = help, .argument = next, .stack_bytes = STACK_BYTES};
        if (!hr_thread_start(&next->thread))
            break;
    }
}

static bool equip(hr_pool *pool, void *const *own, size_t threads, size_t result_bytes)
{
    size_t slots = threads * RESULTS_PER_THREAD;
    if (!HR_NEW(pool->allocator, &pool->helpers, threads - 1) ||
        !HR_NEW(pool->allocator, &pool->slots, slots) ||
        !HR_NEW(pool->allocator, &pool->memory, slots * result_bytes))
        return false;
    for (size_t i = 0; i < slots; i++)
        pool->slots.at[i] = (slot){.result = {pool->memory.at + i * result_bytes, result_bytes, 0}};
    for (size_t i = 1; i < threads; i++)
        pool->helpers.at[i - 1] = (helper){.pool = pool, .own = own[i]};
    return true;
}

hr_pool *hr_pool_new(const hayrake_allocator *allocator, void *const *own, size_t threads,
                     size_t result_bytes)
{
    hr_pool *pool = hr_allocate(allocator, sizeof *pool);
    if (!pool)
        return NULL;
    *pool = (hr_pool){.allocator = allocator,
                      .callers_own = own[0],
                      .lock = HR_MUTEX_INITIALIZER,
                      .task_offered = HR_CONDITION_INITIALIZER,
                      .task_done = HR_CONDITION_INITIALIZER};
    if (equip(pool, own, threads, HR_MAX(result_bytes, (size_t)HR_RESULT_BYTES)))
        return pool;
    hr_pool_free(pool);
    return NULL;
}

void hr_pool_free(hr_pool *pool)
{
    if (!pool)
        return;
    hr_mutex_lock(&pool->lock);
    pool->closing = true;
    hr_condition_broadcast(&pool->task_offered);
    hr_mutex_unlock(&pool->lock);
    for (size_t i = 0; i < pool->started; i++)
        hr_thread_join(&pool->helpers.at[i].thread);
    hr_condition_destroy(&pool->task_offered);
    hr_condition_destroy(&pool->task_done);
    hr_mutex_destroy(&pool->lock);

    const hayrake_allocator *allocator = pool->allocator;
    hr_free_array(allocator, &pool->helpers);
    hr_free_array(allocator, &pool->slots);
    hr_free_array(allocator, &pool->memory);
    hr_release(allocator, pool, sizeof *pool);
}

size_t hr_pool_threads(const hr_pool *pool)
{
    return pool->helpers.count + 1;
}

/* Takes the next result, working until it is ready. The lock is held before and after. */
static bool take_next_result(hr_pool *pool, hr_take take, void *job)
{
    size_t index = pool->taken;
    slot *own = &pool->slots.at[index % pool->slots.count];
    while (!own->ready) {
        if (has_task(pool))
            do_next_task(pool, pool->callers_own);
        else
            hr_condition_wait(&pool->task_done, &pool->lock);
    }
    hr_mutex_unlock(&pool->lock);
    bool goes_on = take(job, index, &own->result);
    hr_mutex_lock(&pool->lock);
    own->ready = false;
    pool->taken++;
    if (has_task(pool))
        hr_condition_signal(&pool->task_offered);
    return goes_on;
}

bool hr_pool_run(hr_pool *pool, size_t tasks, hr_task task, hr_take take, void *job)
{
    start_helpers(pool, HR_MIN(pool->helpers.count, HR_MAX(tasks, 1) - 1));
    hr_mutex_lock(&pool->lock);
    pool->task = task;
    pool->job = job;
    pool->tasks = tasks;
    pool->begun = pool->taken = 0;
    hr_condition_broadcast(&pool->task_offered);
    bool goes_on = true;
    while (goes_on && pool->taken < tasks)
        goes_on = take_next_result(pool, take, job);

    pool->tasks = 0;
    while (pool->running > 0)
        hr_condition_wait(&pool->task_done, &pool->lock);
    for (size_t i = 0; i < pool->slots.count; i++)
        pool->slots.at[i].ready = false;
    hr_mutex_unlock(&pool->lock);
    return goes_on;
}
