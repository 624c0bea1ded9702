#include "base/thread.h"

enum {
    STACK_BYTES = 1 << 20, /* the default is 8 MiB; a search needs 128 KiB, and a message 64 */
    /* Of a limited address space. Less allows more threads, and leaves less to the matcher. */
    BYTES_A_THREAD = 64 << 20
};

unsigned cli_plan_threads(unsigned wanted)
{
    uint64_t limit = cli_memory_limit();
    if (limit != UINT64_MAX)
        cli_share_one_heap();
    if (limit > PTRDIFF_MAX) /* all that a 32-bit process can count on */
        limit = PTRDIFF_MAX;
    uint64_t allowed = limit < BYTES_A_THREAD ? 1 : limit / BYTES_A_THREAD;
    return wanted < allowed ? wanted : (unsigned)allowed;
}

bool cli_thread_start(hr_thread *thread, void (*work)(void *argument), void *argument)
{
    *thread = (hr_thread){
        .work = work, .argument = argument, .stack_bytes = STACK_BYTES, .takes_signals = true};
    return hr_thread_start(thread);
}

void cli_do_once(cli_once *once, void (*work)(void))
{
    hr_mutex_lock(&once->lock);
    if (!once->done)
        work();
    once->done = true;
    hr_mutex_unlock(&once->lock);
}

void cli_await_batch(cli_batch_order *order, uint64_t number)
{
    hr_mutex_lock(&order->lock);
    while (order->next != number)
        hr_condition_wait(&order->moved, &order->lock);
    hr_mutex_unlock(&order->lock);
}

void cli_finish_batch(cli_batch_order *order)
{
    hr_mutex_lock(&order->lock);
    order->next++;
    hr_mutex_unlock(&order->lock);
    hr_condition_broadcast(&order->moved);
}

void cli_batch_order_free(cli_batch_order *order)
{
    hr_mutex_destroy(&order->lock);
    hr_condition_destroy(&order->moved);
}
