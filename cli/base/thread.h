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

/* Lets threads finish numbered batches in the order of their numbers, from 0. */
typedef struct {
    hr_mutex lock;
    hr_condition moved;
    uint64_t next;
} cli_batch_order;
#define CLI_BATCH_ORDER_INITIALIZER                                                                \
    {                                                                                              \
        HR_MUTEX_INITIALIZER, HR_CONDITION_INITIALIZER, 0                                          \
    }

/* Waits until all earlier batches are finished. The caller is then alone until it finishes. */
void cli_await_batch(cli_batch_order *order, uint64_t number);
void cli_finish_batch(cli_batch_order *order);
void cli_batch_order_free(cli_batch_order *order);

#endif
