#include "gil.h"

#include <time.h>

/* Bytes or characters for one thread. More makes Ctrl-C slower on the hardest texts, and the copy
 * of a str larger; less makes the search of a str wait more often for the GIL. */
enum { PIECE = 1 << 20 };

/* The library uses no more threads than this, however many are asked for. */
enum { MOST_WORKING_THREADS = 64 };

size_t gil_piece_size(uint32_t threads)
{
    return PIECE * smaller(threads, MOST_WORKING_THREADS);
}

static int64_t milliseconds(void)
{
    struct timespec now;
    (void)timespec_get(&now, TIME_UTC);
    return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

void gil_release(gil *self)
{
    if (self->released)
        return;
    self->since = milliseconds();
    self->released = PyEval_SaveThread();
}

bool gil_check_signals(gil *self)
{
    if (self->released && llabs(milliseconds() - self->since) < SIGNAL_INTERVAL_MS)
        return true;
    gil_take(self);
    return PyErr_CheckSignals() == 0;
}
