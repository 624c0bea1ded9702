/* Lets other threads run during long work, and Ctrl-C end it. */
#ifndef GIL_H
#define GIL_H

#include "binding.h"

/* All zero when the GIL is held. These functions may be called with it or without it. */
typedef struct {
    PyThreadState *released;
    int64_t since; /* in milliseconds */
} gil;

/* Less makes Ctrl-C prompter; more makes the work wait less often for a busy Python thread. */
enum { SIGNAL_INTERVAL_MS = 50 };

/* Below this many bytes the search takes less time than winning the GIL back may. */
enum { LONG_TEXT = 16 << 10 };

/* The bytes to give a scanner between two looks at signals. */
size_t gil_piece_size(uint32_t threads);

void gil_release(gil *self);

static inline void gil_take(gil *self)
{
    if (self->released)
        PyEval_RestoreThread(self->released);
    self->released = NULL;
}

/* Runs signal handlers if the GIL is held or they are due. If one raises, the GIL stays held. */
bool gil_check_signals(gil *self);

#endif
