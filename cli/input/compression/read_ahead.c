/* The thread fills a ring of pieces, and the reader empties them in order. The pieces from
 * `emptied` up to `filled` are the reader's; all others are the thread's. An empty one is the end.
 */
#include "input/compression/read_ahead.h"

#include "base/memory.h"
#include "base/thread.h"

#include <stdlib.h>

/* A larger ring keeps the thread at work while a larger chunk is searched; a smaller one stays in
 * the cache. Larger pieces save hand-overs. */
enum { PIECES = 8, PIECE_SIZE = 256 << 10 };

struct cli_read_ahead {
    cli_decompressor *decompressor;
    hr_thread thread;
    char *ring;
    size_t lengths[PIECES];
    size_t taken; /* of the reader's current piece */

    hr_mutex lock; /* for the rest */
    hr_condition changed;
    uint64_t filled, emptied;
    bool stopping;
};

static void count_one(cli_read_ahead *self, uint64_t *counter)
{
    hr_mutex_lock(&self->lock);
    ++*counter;
    hr_mutex_unlock(&self->lock);
    hr_condition_signal(&self->changed);
}

/* False if the reader wants no more. */
static bool await_room(cli_read_ahead *self)
{
    hr_mutex_lock(&self->lock);
    while (self->filled - self->emptied == PIECES && !self->stopping)
        hr_condition_wait(&self->changed, &self->lock);
    bool wanted = !self->stopping;
    hr_mutex_unlock(&self->lock);
    return wanted;
}

static void fill_pieces(void *argument)
{
    cli_read_ahead *self = argument;
    for (size_t length = 1; length > 0 && await_room(self);) {
        size_t piece = (size_t)(self->filled % PIECES);
        length = cli_decompress(self->decompressor, self->ring + piece * PIECE_SIZE, PIECE_SIZE);
        self->lengths[piece] = length;
        count_one(self, &self->filled);
    }
}

static hl_chunk await_piece(cli_read_ahead *self)
{
    hr_mutex_lock(&self->lock);
    while (self->emptied == self->filled)
        hr_condition_wait(&self->changed, &self->lock);
    hr_mutex_unlock(&self->lock);
    size_t piece = (size_t)(self->emptied % PIECES);
    return (hl_chunk){self->ring + piece * PIECE_SIZE, self->lengths[piece]};
}

size_t cli_read_ahead_take(cli_read_ahead *ahead, char *buffer, size_t capacity)
{
    size_t length = 0;
    while (length < capacity) {
        hl_chunk piece = await_piece(ahead);
        if (piece.length == 0)
            break;
        hl_chunk part = hl_first(hl_after(piece, ahead->taken), capacity - length);
        memcpy(buffer + length, part.bytes, part.length);
        length += part.length;
        ahead->taken += part.length;
        if (ahead->taken == piece.length) {
            ahead->taken = 0;
            count_one(ahead, &ahead->emptied);
        }
    }
    return length;
}

static void release(cli_read_ahead *self)
{
    hr_condition_destroy(&self->changed);
    hr_mutex_destroy(&self->lock);
    free(self->ring);
    free(self);
}

cli_read_ahead *cli_read_ahead_new(cli_decompressor *decompressor)
{
    cli_read_ahead *self = cli_allocate(1, sizeof *self);
    *self = (cli_read_ahead){.decompressor = decompressor,
                             .ring = cli_resize(NULL, PIECES, PIECE_SIZE),
                             .lock = HR_MUTEX_INITIALIZER,
                             .changed = HR_CONDITION_INITIALIZER};
    if (cli_thread_start(&self->thread, fill_pieces, self))
        return self;
    release(self);
    return NULL;
}

void cli_read_ahead_free(cli_read_ahead *ahead)
{
    if (!ahead)
        return;
    hr_mutex_lock(&ahead->lock);
    ahead->stopping = true;
    hr_mutex_unlock(&ahead->lock);
    hr_condition_signal(&ahead->changed);
    hr_thread_join(&ahead->thread);
    release(ahead);
}
