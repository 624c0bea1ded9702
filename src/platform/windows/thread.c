#include "platform/thread.h"

#ifdef HR_WINDOWS
#include "platform/windows/win32.h"

#include <process.h>

_Static_assert(sizeof(SRWLOCK) == sizeof(hr_mutex) &&
                   sizeof(CONDITION_VARIABLE) == sizeof(hr_condition),
               "each is one pointer, which starts as NULL");

void hr_mutex_lock(hr_mutex *mutex)
{
    AcquireSRWLockExclusive((SRWLOCK *)mutex);
}

void hr_mutex_unlock(hr_mutex *mutex)
{
    ReleaseSRWLockExclusive((SRWLOCK *)mutex);
}

void hr_mutex_destroy(hr_mutex *mutex)
{
    (void)mutex;
}

void hr_condition_wait(hr_condition *condition, hr_mutex *mutex)
{
    SleepConditionVariableSRW((CONDITION_VARIABLE *)condition, (SRWLOCK *)mutex, INFINITE, 0);
}

void hr_condition_signal(hr_condition *condition)
{
    WakeConditionVariable((CONDITION_VARIABLE *)condition);
}

void hr_condition_broadcast(hr_condition *condition)
{
    WakeAllConditionVariable((CONDITION_VARIABLE *)condition);
}

void hr_condition_destroy(hr_condition *condition)
{
    (void)condition;
}

static unsigned __stdcall enter(void *argument)
{
    const hr_thread *thread = argument;
    thread->work(thread->argument);
    return 0;
}

bool hr_thread_start(hr_thread *thread)
{
    thread->handle = (void *)_beginthreadex(NULL, (unsigned)thread->stack_bytes, enter, thread,
                                            STACK_SIZE_PARAM_IS_A_RESERVATION, NULL);
    return thread->handle != NULL;
}

void hr_thread_join(hr_thread *thread)
{
    WaitForSingleObject(thread->handle, INFINITE);
    CloseHandle(thread->handle);
}
#endif
