#include "gil.h"

#include <time.h>

static int64_t milliseconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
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
    if (self->released && milliseconds() - self->since < SIGNAL_INTERVAL_MS)
        return true;
    gil_take(self);
    return PyErr_CheckSignals() == 0;
}
