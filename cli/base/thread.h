/* Threads that take little address space, so that a machine with many cores works under
 * `ulimit -v` too. */
#ifndef CLI_THREAD_H
#define CLI_THREAD_H

#include "platform/platform.h"

/* Settles how many of `wanted` threads the process's memory allows. */
unsigned cli_plan_threads(unsigned wanted);

/* False if the system allows no more; the caller then does with fewer. `thread` stays in place. */
bool cli_thread_start(hr_thread *thread, void (*work)(void *argument), void *argument);

typedef struct {
    hr_mutex lock;
    bool done;
} cli_once;
#define CLI_ONCE_INITIALIZER                                                                       \
    {                                                                                              \
        HR_MUTEX_INITIALIZER, false                                                                \
    }

/* Does `work` at the first call; any other call waits until it is done. */
void cli_do_once(cli_once *once, void (*work)(void));

#endif
