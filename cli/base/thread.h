/* Threads that take little address space, so that a machine with many cores works under
 * `ulimit -v` too. */
#ifndef CLI_THREAD_H
#define CLI_THREAD_H

#include <pthread.h>
#include <stdbool.h>

/* Settles how many of `wanted` threads the process's memory allows. */
unsigned cli_plan_threads(unsigned wanted);

/* False if the system allows no more; the caller then does with fewer. */
bool cli_start_thread(pthread_t *thread, void *(*run)(void *argument), void *argument);

#endif
