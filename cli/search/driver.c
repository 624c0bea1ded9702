/* Threads take inputs in order, each with a ticket. The lowest unfinished ticket has the turn, and
 * with it standard output. Others park their output until then, or wait if too much is parked. */
#include "search/driver.h"

#include "base/thread.h"
#include "input/walk.h"
#include "options/common.h"
#include "output/progress.h"

#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

/* How far threads run ahead of a slow input, against the memory that their output takes. */
enum { MAX_AHEAD = 1024, MAX_PARKED_BYTES = 32 << 20 };

/* From these sizes on, threads share one file. Among others it must be larger, because a thread
 * for each file also reads and prints in parallel. */
enum { SPLIT_ALONE = 2 << 20, SPLIT_AMONG_OTHERS = 64 << 20 };

/* A thread's share of a chunk: more saves hand-overs, less stays in the cache. */
enum { CHUNK_A_THREAD = 1 << 20, MAX_CHUNK = 64 << 20 };

typedef struct {
    cli_output parked;
    bool finished;
} ticket_state;

typedef struct driver driver;

typedef struct {
    driver *driver;
    pthread_t thread;
    void *worker;
    uint64_t ticket;
    cli_output out;
} lane;

struct driver {
    const cli_search *search;
    bool several;
    unsigned threads;

    pthread_mutex_t lock; /* for this group */
    pthread_cond_t turn_moved;
    cli_walk *walk;
    lane *lanes;
    unsigned started;
    uint64_t next_ticket, turn;
    size_t parked_bytes;
    ticket_state *tickets; /* a ring of MAX_AHEAD */

    /* These go with the turn. */
    void *wide_worker;
    size_t skip;
};

static ticket_state *state_of(const driver *self, uint64_t ticket)
{
    return &self->tickets[ticket % MAX_AHEAD];
}

static void print(driver *self, const char *bytes, size_t length)
{
    size_t skipped = self->skip < length ? self->skip : length;
    self->skip -= skipped;
    if (length > skipped)
        cli_put(cli_stdout, bytes + skipped, length - skipped);
}

/* For the holder of the turn, who has the lock; others go on meanwhile. */
static void print_parked(driver *self)
{
    ticket_state *state = state_of(self, self->turn);
    size_t length = cli_output_length(&state->parked);
    if (length == 0)
        return;
    pthread_mutex_unlock(&self->lock);
    print(self, state->parked.start, length);
    cli_output_free(&state->parked);
    if (cli_stdout_is_terminal())
        cli_flush(cli_stdout);
    pthread_mutex_lock(&self->lock);
    self->parked_bytes -= length;
}

static void wait_for_turn(const lane *own)
{
    driver *self = own->driver;
    pthread_mutex_lock(&self->lock);
    while (self->turn != own->ticket)
        pthread_cond_wait(&self->turn_moved, &self->lock);
    print_parked(self);
    pthread_mutex_unlock(&self->lock);
}

static void drain_in_order(cli_output *out, const char *bytes, size_t length, bool urgent)
{
    lane *own = out->context;
    driver *self = own->driver;
    pthread_mutex_lock(&self->lock);
    bool park = self->turn != own->ticket && self->parked_bytes + length <= MAX_PARKED_BYTES;
    self->parked_bytes += park ? length : 0;
    pthread_mutex_unlock(&self->lock);
    if (park) {
        cli_put(&state_of(self, own->ticket)->parked, bytes, length);
        return;
    }
    wait_for_turn(own);
    print(self, bytes, length);
    if (urgent)
        cli_flush(cli_stdout);
}

void cli_await_turn(cli_output *out)
{
    wait_for_turn(out->context);
    cli_flush(out);
}

/* Whoever finishes while holding the turn also prints for those that finished before. */
static void finish_ticket(lane *own)
{
    driver *self = own->driver;
    cli_spill(&own->out);
    if (cli_stdout_is_terminal())
        cli_flush(&own->out);
    pthread_mutex_lock(&self->lock);
    state_of(self, own->ticket)->finished = true;
    if (self->turn == own->ticket) {
        while (state_of(self, self->turn)->finished) {
            print_parked(self);
            *state_of(self, self->turn++) = (ticket_state){0};
        }
        pthread_cond_broadcast(&self->turn_moved);
    }
    pthread_mutex_unlock(&self->lock);
}

static bool should_split(const driver *self, const cli_input *input)
{
    if (!self->search->splits || self->threads == 1)
        return false;
    return self->several ? input->size >= SPLIT_AMONG_OTHERS && !input->compressed
                         : input->size >= SPLIT_ALONE;
}

static void *worker_for(lane *own, cli_input *input)
{
    driver *self = own->driver;
    void **worker = &own->worker;
    unsigned threads = 1;
    if (should_split(self, input)) {
        wait_for_turn(own);
        worker = &self->wide_worker;
        threads = self->threads;
        size_t size = (size_t)threads * CHUNK_A_THREAD;
        input->chunk_size = size < MAX_CHUNK ? size : MAX_CHUNK;
    }
    if (!*worker)
        *worker = self->search->start(self->search->context, threads);
    return *worker;
}

static void search_path(lane *own, const char *path)
{
    const cli_search *search = own->driver->search;
    /* Standard input may be named twice, and may keep the earlier results waiting. */
    if (strcmp(path, "-") == 0)
        cli_await_turn(&own->out);
    cli_input *input = cli_input_open(path, search->input_flags);
    if (input->live)
        cli_await_turn(&own->out);
    input->tied = &own->out;
    if (!input->error)
        search->search(worker_for(own, input), input, &own->out);
    if (input->error)
        cli_await_turn(&own->out);
    cli_input_close(input);
}

static void *run_lane(void *argument);

/* Each input taken starts one more thread, so a few files never pay for many cores. */
static char *take_path(lane *own)
{
    driver *self = own->driver;
    pthread_mutex_lock(&self->lock);
    while (self->next_ticket - self->turn == MAX_AHEAD)
        pthread_cond_wait(&self->turn_moved, &self->lock);
    char *path = cli_walk_next(self->walk);
    if (path) {
        own->ticket = self->next_ticket++;
        lane *next = &self->lanes[self->started];
        if (self->several && self->started < self->threads)
            self->started += cli_start_thread(&next->thread, run_lane, next);
    }
    pthread_mutex_unlock(&self->lock);
    return path;
}

static void *run_lane(void *argument)
{
    lane *own = argument;
    own->out = (cli_output){.drain = drain_in_order, .context = own};
    for (char *path; (path = take_path(own)); free(path)) {
        search_path(own, path);
        finish_ticket(own);
    }
    cli_output_free(&own->out);
    return NULL;
}

/* 0 if a folder or a pipe leaves it unknown. */
static uint64_t total_size(cli_texts operands)
{
    struct stat status;
    if (operands.count == 0)
        return fstat(STDIN_FILENO, &status) == 0 && S_ISREG(status.st_mode)
                   ? (uint64_t)status.st_size
                   : 0;
    uint64_t total = 0;
    for (size_t i = 0; i < operands.count; i++) {
        if (stat(operands.items[i], &status) != 0 || !S_ISREG(status.st_mode))
            return 0;
        total += (uint64_t)status.st_size;
    }
    return total;
}

void cli_search_inputs(const cli_search *search, cli_texts operands)
{
    driver self = {
        .search = search,
        .several = cli_several_inputs(operands),
        .threads = cli_plan_threads(cli_threads()),
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .turn_moved = PTHREAD_COND_INITIALIZER,
        .walk = cli_walk_new(operands),
        .started = 1,
        .skip = search->skip,
        .tickets = cli_allocate(MAX_AHEAD, sizeof *self.tickets),
    };
    self.lanes = cli_allocate(self.threads, sizeof *self.lanes);
    for (unsigned i = 0; i < self.threads; i++)
        self.lanes[i].driver = &self;

    cli_progress_stage(cli_progress_searching, isatty(STDERR_FILENO) ? total_size(operands) : 0);
    run_lane(&self.lanes[0]);
    for (unsigned i = 1; i < self.started; i++)
        pthread_join(self.lanes[i].thread, NULL);
    cli_progress_stage(NULL, 0);

    for (unsigned i = 0; i < self.started; i++)
        if (self.lanes[i].worker)
            search->finish(self.lanes[i].worker, search->context);
    if (self.wide_worker)
        search->finish(self.wide_worker, search->context);
    cli_walk_free(self.walk);
    free(self.lanes);
    free(self.tickets);
}
