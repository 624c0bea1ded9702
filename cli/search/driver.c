/* Each thread takes the next path, and searches it with a worker of its own. A large input waits
 * for its turn instead, and then goes to the one wide worker, which uses all the threads. */
#include "search/driver.h"

#include "base/progress.h"
#include "base/thread.h"
#include "options/common.h"
#include "platform/terminal.h"

#include <stdlib.h>

/* From this size on, a compressed file repays a thread for decompressing it. */
enum { DECOMPRESS_AHEAD = 256 << 10 };

/* From these sizes on, threads share one file. Among others it must be larger, because a thread
 * for each file also reads and prints in parallel. */
enum { SPLIT_ALONE = 2 << 20, SPLIT_AMONG_OTHERS = 64 << 20 };

/* A thread's share of a chunk: more saves hand-overs, less stays in the cache. */
enum { CHUNK_A_THREAD = 1 << 20, MAX_CHUNK = 64 << 20 };

typedef struct driver driver;

typedef struct {
    driver *driver;
    hr_thread thread;
    void *worker;
    cli_turn_output output;
} search_thread;

struct driver {
    const cli_search *search;
    bool several;
    unsigned thread_limit;
    void *wide_worker; /* goes with the turn */

    hr_mutex lock; /* for the rest */
    cli_paths *paths;
    search_thread *threads;
    unsigned started;
};

/* How many threads are to search this input. A lone compressed file has one decompress it, and that
 * must not have to share a core: it sets the pace. Among others, each has a thread for both. */
static unsigned share_threads(const driver *self, cli_input *input)
{
    unsigned threads = self->thread_limit;
    if (threads > 1 && !self->several && input->size >= DECOMPRESS_AHEAD)
        threads -= cli_input_decompress_ahead(input);
    bool large = self->several ? input->size >= SPLIT_AMONG_OTHERS && !input->compressed
                               : input->size >= SPLIT_ALONE;
    return large && self->search->splits ? threads : 1;
}

static void *worker_for(search_thread *own, cli_input *input)
{
    driver *self = own->driver;
    void **worker = &own->worker;
    unsigned threads = share_threads(self, input);
    if (threads > 1) {
        cli_await_turn(&own->output.out);
        worker = &self->wide_worker;
        size_t size = (size_t)threads * CHUNK_A_THREAD;
        input->chunk_size = size < MAX_CHUNK ? size : MAX_CHUNK;
    }
    if (!*worker)
        *worker = self->search->start(self->search->context, threads);
    return *worker;
}

static void search_path(search_thread *own, const char *path)
{
    const cli_search *search = own->driver->search;
    cli_output *out = &own->output.out;
    /* Standard input may be named twice, and may keep the earlier results waiting. */
    if (strcmp(path, "-") == 0)
        cli_await_turn(out);
    cli_input *input = cli_input_open(path, search->input_flags);
    if (input->live)
        cli_await_turn(out);
    input->tied = out;
    if (!input->error)
        search->search(worker_for(own, input), input, out);
    if (input->error)
        cli_await_turn(out);
    cli_input_close(input);
}

static void search_paths(void *argument);

/* Each input taken starts one more thread, so a few files never pay for many cores. */
static char *take_path(search_thread *own)
{
    driver *self = own->driver;
    hr_mutex_lock(&self->lock);
    char *path = cli_paths_next(self->paths);
    if (path) {
        cli_begin_input(&own->output);
        search_thread *next = &self->threads[self->started];
        if (self->several && self->started < self->thread_limit)
            self->started += cli_thread_start(&next->thread, search_paths, next);
    }
    hr_mutex_unlock(&self->lock);
    return path;
}

static void search_paths(void *argument)
{
    search_thread *own = argument;
    for (char *path; (path = take_path(own)); free(path)) {
        search_path(own, path);
        cli_end_input(&own->output);
    }
    cli_output_free(&own->output.out);
}

void cli_search_inputs(const cli_search *search, cli_texts operands)
{
    driver self = {
        .search = search,
        .several = cli_several_inputs(operands),
        .thread_limit = cli_plan_threads(cli_threads()),
        .lock = HR_MUTEX_INITIALIZER,
        .paths = cli_paths_new(operands, search->path_rules),
        .started = 1,
    };
    cli_turns *turns = cli_turns_new(search->skip);
    self.threads = cli_allocate(self.thread_limit, sizeof *self.threads);
    for (unsigned i = 0; i < self.thread_limit; i++) {
        self.threads[i].driver = &self;
        cli_turn_output_init(&self.threads[i].output, turns);
    }

    cli_progress_stage(cli_progress_searching,
                       cli_is_terminal(CLI_STDERR) ? cli_total_size(operands) : 0);
    search_paths(&self.threads[0]);
    for (unsigned i = 1; i < self.started; i++)
        hr_thread_join(&self.threads[i].thread);
    cli_progress_stage(NULL, 0);

    for (unsigned i = 0; i < self.started; i++)
        if (self.threads[i].worker)
            search->finish(self.threads[i].worker, search->context);
    if (self.wide_worker)
        search->finish(self.wide_worker, search->context);
    cli_paths_free(self.paths);
    cli_turns_free(turns);
    free(self.threads);
}
