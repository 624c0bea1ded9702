#include "platform/thread.h"

#ifdef HR_POSIX
#include <signal.h>

void hr_mutex_lock(hr_mutex *mutex)
{
    pthread_mutex_lock(mutex);
}

void hr_mutex_unlock(hr_mutex *mutex)
{
    pthread_mutex_unlock(mutex);
}

void hr_mutex_destroy(hr_mutex *mutex)
{
    pthread_mutex_destroy(mutex);
}

void hr_condition_wait(hr_condition *condition, hr_mutex *mutex)
{
    pthread_cond_wait(condition, mutex);
}

void hr_condition_signal(hr_condition *condition)
{
    pthread_cond_signal(condition);
}

void hr_condition_broadcast(hr_condition *condition)
{
    pthread_cond_broadcast(condition);
}

void hr_condition_destroy(hr_condition *condition)
{
    pthread_cond_destroy(condition);
}

static void *enter(void *argument)
{
    const hr_thread *thread = argument;
    thread->work(thread->argument);
    return NULL;
}

bool hr_thread_start(hr_thread *thread)
{
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0)
        return false;
    (void)pthread_attr_setstacksize(&attributes, thread->stack_bytes);

    /* A new thread inherits the signal mask of the one that starts it. */
    sigset_t blocked, before;
    sigfillset(&blocked);
    sigdelset(&blocked, SIGBUS);
    sigdelset(&blocked, SIGSEGV);
    pthread_sigmask(SIG_BLOCK, thread->takes_signals ? NULL : &blocked, &before);
    bool started = pthread_create(&thread->handle, &attributes, enter, thread) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    pthread_attr_destroy(&attributes);
    return started;
}

void hr_thread_join(hr_thread *thread)
{
    pthread_join(thread->handle, NULL);
}
#endif
