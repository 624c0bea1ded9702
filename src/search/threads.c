#include "search/threads.h"
#include "search/scanner.h"

#include <pthread.h>
#include <signal.h>

enum {
    /* More cannot be fed by the one thread that takes the results. */
    MOST_THREADS = 64,
    /* How far the crew may run ahead: slack for uneven tasks against memory and the cache. */
    RESULTS_PER_THREAD = 4,
    /* The default of megabytes would only use up address space. */
    STACK_BYTES = 512 << 10
};

typedef struct {
    hr_crew *crew;
    hayrake_scanner *scanner;
    pthread_t thread;
} helper;

typedef struct {
    hr_result result;
    bool ready;
} slot;

struct hr_crew {
    hayrake_scanner *owner;
    HR_ARRAY(helper) helpers;
    size_t started;
    HR_ARRAY(slot) slots; /* task i uses slot i modulo their number */
    hr_bytes memory;

    pthread_mutex_t lock; /* guards `ready` and all that follows */
    pthread_cond_t task_offered, task_done;
    hr_task task;
    const void *job;
    size_t tasks, begun, taken;
    size_t running;
    bool closing;
};

static bool has_task(const hr_crew *crew)
{
    return crew->begun < crew->tasks && crew->begun - crew->taken < crew->slots.count;
}

/* The lock is held before and after, but not while it works. */
static void do_next_task(hr_crew *crew, hayrake_scanner *scanner)
{
    size_t index = crew->begun++;
    slot *own = &crew->slots.at[index % crew->slots.count];
    hr_result result = own->result;
    crew->running++;
    pthread_mutex_unlock(&crew->lock);
    crew->task(crew->job, index, scanner, &result);
    pthread_mutex_lock(&crew->lock);
    crew->running--;
    *own = (slot){result, true};
    pthread_cond_signal(&crew->task_done);
}

static void *help(void *argument)
{
    const helper *own = argument;
    hr_crew *crew = own->crew;
    pthread_mutex_lock(&crew->lock);
    while (!crew->closing) {
        if (has_task(crew))
            do_next_task(crew, own->scanner);
        else
            pthread_cond_wait(&crew->task_offered, &crew->lock);
    }
    pthread_mutex_unlock(&crew->lock);
    return NULL;
}

/* The helpers leave the program's signals to its own threads, all but those of their own faults. */
static void start_helpers(hr_crew *crew, size_t wanted)
{
    pthread_attr_t attributes;
    if (crew->started >= wanted || pthread_attr_init(&attributes) != 0)
        return;
    (void)pthread_attr_setstacksize(&attributes, STACK_BYTES);
    sigset_t blocked;
    sigset_t before;
    sigfillset(&blocked);
    sigdelset(&blocked, SIGBUS);
    sigdelset(&blocked, SIGSEGV);
    pthread_sigmask(SIG_BLOCK, &blocked, &before);
    for (; crew->started < wanted; crew->started++) {
        helper *next = &crew->helpers.at[crew->started];
        if (pthread_create(&next->thread, &attributes, help, next) != 0)
            break;
    }
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    pthread_attr_destroy(&attributes);
}

static bool equip(hr_crew *crew, size_t result_bytes)
{
    const hayrake_matcher *matcher = crew->owner->matcher;
    hayrake_scanner_options alone = crew->owner->options;
    size_t threads = HR_MIN(alone.threads, (uint32_t)MOST_THREADS);
    size_t slots = threads * RESULTS_PER_THREAD;
    if (!HR_NEW_ZEROED(&matcher->allocator, &crew->helpers, threads - 1) ||
        !HR_NEW(&matcher->allocator, &crew->slots, slots) ||
        !HR_NEW(&matcher->allocator, &crew->memory, slots * result_bytes))
        return false;
    for (size_t i = 0; i < slots; i++)
        crew->slots.at[i] = (slot){.result = {crew->memory.at + i * result_bytes, result_bytes, 0}};
    alone.size = sizeof alone;
    alone.threads = 1;
    for (size_t i = 0; i < crew->helpers.count; i++) {
        crew->helpers.at[i].crew = crew;
        if (hayrake_scanner_new(matcher, &alone, &crew->helpers.at[i].scanner, NULL) != HAYRAKE_OK)
            return false;
    }
    return true;
}

hr_crew *hr_crew_new(hayrake_scanner *owner, size_t result_bytes)
{
    hr_crew *crew = hr_allocate(&owner->matcher->allocator, sizeof *crew);
    if (!crew)
        return NULL;
    *crew = (hr_crew){.owner = owner,
                      .lock = PTHREAD_MUTEX_INITIALIZER,
                      .task_offered = PTHREAD_COND_INITIALIZER,
                      .task_done = PTHREAD_COND_INITIALIZER};
    if (equip(crew, HR_MAX(result_bytes, (size_t)HR_RESULT_BYTES)))
        return crew;
    hr_crew_free(crew);
    return NULL;
}

void hr_crew_free(hr_crew *crew)
{
    if (!crew)
        return;
    pthread_mutex_lock(&crew->lock);
    crew->closing = true;
    pthread_cond_broadcast(&crew->task_offered);
    pthread_mutex_unlock(&crew->lock);
    for (size_t i = 0; i < crew->started; i++)
        pthread_join(crew->helpers.at[i].thread, NULL);
    pthread_cond_destroy(&crew->task_offered);
    pthread_cond_destroy(&crew->task_done);
    pthread_mutex_destroy(&crew->lock);

    const hayrake_allocator *allocator = &crew->owner->matcher->allocator;
    for (size_t i = 0; i < crew->helpers.count; i++)
        hayrake_scanner_free(crew->helpers.at[i].scanner);
    hr_free_array(allocator, &crew->helpers);
    hr_free_array(allocator, &crew->slots);
    hr_free_array(allocator, &crew->memory);
    hr_release(allocator, crew, sizeof *crew);
}

size_t hr_crew_threads(const hr_crew *crew)
{
    return crew->helpers.count + 1;
}

/* Takes the next result, working until it is ready. The lock is held before and after. */
static bool take_next_result(hr_crew *crew, hr_take take, void *job)
{
    size_t index = crew->taken;
    slot *own = &crew->slots.at[index % crew->slots.count];
    while (!own->ready) {
        if (has_task(crew))
            do_next_task(crew, crew->owner);
        else
            pthread_cond_wait(&crew->task_done, &crew->lock);
    }
    pthread_mutex_unlock(&crew->lock);
    bool goes_on = take(job, index, &own->result);
    pthread_mutex_lock(&crew->lock);
    own->ready = false;
    crew->taken++;
    if (has_task(crew))
        pthread_cond_signal(&crew->task_offered);
    return goes_on;
}

bool hr_crew_run(hr_crew *crew, size_t tasks, hr_task task, hr_take take, void *job)
{
    start_helpers(crew, HR_MIN(crew->helpers.count, HR_MAX(tasks, 1) - 1));
    pthread_mutex_lock(&crew->lock);
    crew->task = task;
    crew->job = job;
    crew->tasks = tasks;
    crew->begun = crew->taken = 0;
    pthread_cond_broadcast(&crew->task_offered);
    bool goes_on = true;
    while (goes_on && crew->taken < tasks)
        goes_on = take_next_result(crew, take, job);

    crew->tasks = 0;
    while (crew->running > 0)
        pthread_cond_wait(&crew->task_done, &crew->lock);
    for (size_t i = 0; i < crew->slots.count; i++)
        crew->slots.at[i].ready = false;
    pthread_mutex_unlock(&crew->lock);
    return goes_on;
}
