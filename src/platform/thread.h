/* Threads, mutexes and condition variables, with the meanings that POSIX gives them. */
#ifndef HR_PLATFORM_THREAD_H
#define HR_PLATFORM_THREAD_H

#include "platform.h"

#ifdef HR_POSIX
#include <pthread.h>

typedef pthread_mutex_t hr_mutex;
typedef pthread_cond_t hr_condition;
typedef pthread_t hr_thread_handle;
#define HR_MUTEX_INITIALIZER PTHREAD_MUTEX_INITIALIZER
#define HR_CONDITION_INITIALIZER PTHREAD_COND_INITIALIZER
#else
/* On Windows each is one pointer, which spares every file the names of <windows.h>. */
typedef void *hr_mutex, *hr_condition, *hr_thread_handle;
#define HR_MUTEX_INITIALIZER NULL
#define HR_CONDITION_INITIALIZER NULL
#endif

void hr_mutex_lock(hr_mutex *mutex);
void hr_mutex_unlock(hr_mutex *mutex);
void hr_mutex_destroy(hr_mutex *mutex);

void hr_condition_wait(hr_condition *condition, hr_mutex *mutex);
void hr_condition_signal(hr_condition *condition);
void hr_condition_broadcast(hr_condition *condition);
void hr_condition_destroy(hr_condition *condition);

typedef struct {
    void (*work)(void *argument);
    void *argument;
    size_t stack_bytes; /* always given: the defaults range from musl's 128 KiB to 8 MiB */
    bool takes_signals; /* if not, it gets only those of its own faults */
    hr_thread_handle handle;
} hr_thread;

/* The caller fills in all but the handle, and keeps `thread` in place for as long as it runs. False
 * if the system allows no more threads, or has none. */
bool hr_thread_start(hr_thread *thread);
void hr_thread_join(hr_thread *thread);

#endif
