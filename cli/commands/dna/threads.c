#include "commands/dna/threads.h"

#include "base/thread.h"

#include <stdlib.h>

/* A batch of more than this is a chromosome that has to be held whole. No other is read beside it,
 * or memory would grow with the threads. */
enum { HUGE_BATCH = 32 << 20 };

typedef struct {
    dna_threads *all;
    hr_thread thread;
    dna_searcher *searcher;
    uint64_t number; /* of its batch */
    cli_output compressed[2];
} worker;

struct dna_threads {
    const dna_job *job;
    const dna_destination *destination;
    worker *workers;
    unsigned limit;

    hr_mutex reading; /* for the next three */
    dna_reader *reader;
    uint64_t batches_read;
    unsigned started;

    cli_batch_order writing;
};

/* ---- Writing --------------------------------------------------------------------------------- */

static void add_counts(const dna_destination *to, dna_findings *found)
{
    hr_mutex_lock(&to->counts->lock);
    to->counts->sites += found->sites;
    to->counts->ties += found->ties;
    found->sites = found->ties = 0;
    for (size_t mate = 0; mate < 2; mate++) {
        const uint32_t *motifs = (const void *)found->hits[mate].start;
        size_t count = cli_output_length(&found->hits[mate]) / sizeof *motifs;
        for (size_t i = 0; i < count; i++)
            to->columns[mate][motifs[i]]++;
        cli_clear(&found->hits[mate]);
    }
    hr_mutex_unlock(&to->counts->lock);
}

static void take_findings(void *context)
{
    worker *self = context;
    const dna_destination *to = self->all->destination;
    dna_findings *found = &self->searcher->found;
    add_counts(to, found);
    cli_output *texts[2] = {&found->text[0], &found->text[1]};
    for (size_t mate = 0; mate < 2; mate++) {
        if (to->compressor[mate] && cli_output_length(texts[mate]) > 0) {
            cli_compress(to->compressor[mate], cli_collected(texts[mate]), &self->compressed[mate]);
            cli_clear(texts[mate]);
            texts[mate] = &self->compressed[mate];
        }
    }
    for (size_t mate = 0; mate < 2; mate++) {
        if (cli_output_length(texts[mate]) == 0)
            continue;
        cli_await_batch(&self->all->writing, self->number);
        cli_put(to->outputs[mate], texts[mate]->start, cli_output_length(texts[mate]));
        cli_clear(texts[mate]);
        if (cli_stdout_is_watched())
            cli_flush(to->outputs[mate]);
    }
}

/* False if going on would be in vain. */
static bool pass_turn(const worker *self)
{
    dna_threads *all = self->all;
    cli_output *const *outputs = all->destination->outputs;
    cli_await_batch(&all->writing, self->number);
    bool writable = !outputs[0]->error && !(outputs[1] && outputs[1]->error);
    cli_finish_batch(&all->writing);
    return writable;
}

/* ---- Reading --------------------------------------------------------------------------------- */

static void work(void *argument);

/* The caller holds the reader. */
static bool read_batch(worker *self)
{
    dna_threads *all = self->all;
    if (!dna_read_batch(all->reader, &self->searcher->batch))
        return false;
    self->number = all->batches_read++;
    if (!all->reader->ended && all->started < all->limit) {
        worker *next = &all->workers[all->started];
        all->started += cli_thread_start(&next->thread, work, next);
    }
    return true;
}

static void prepare_searcher(worker *self)
{
    const dna_destination *to = self->all->destination;
    cli_input *const *inputs = self->all->reader->inputs;
    if (!self->searcher)
        self->searcher = dna_searcher_new(self->all->job);
    dna_searcher *searcher = self->searcher;
    searcher->paths[0] = inputs[0]->path;
    searcher->paths[1] = inputs[inputs[1] != NULL]->path;
    searcher->mates_apart = to->outputs[1] || to->columns[1];
    searcher->ends_lines = to->ends_lines;
    searcher->take_findings = take_findings;
    searcher->context = self;
}

static void work(void *argument)
{
    worker *self = argument;
    dna_threads *all = self->all;
    prepare_searcher(self);
    for (bool writable = true; writable;) {
        hr_mutex_lock(&all->reading);
        bool has_batch = read_batch(self);
        bool is_huge = has_batch && dna_batch_bytes(&self->searcher->batch) > HUGE_BATCH;
        if (!is_huge)
            hr_mutex_unlock(&all->reading);
        if (!has_batch)
            return;
        dna_search_batch(self->searcher);
        take_findings(self);
        writable = pass_turn(self);
        if (is_huge) {
            dna_searcher_free(self->searcher);
            self->searcher = NULL;
            prepare_searcher(self);
            hr_mutex_unlock(&all->reading);
        }
    }
}

void dna_search_records(dna_threads *self, dna_reader *reader, const dna_destination *destination)
{
    self->reader = reader;
    self->destination = destination;
    self->batches_read = self->writing.next = 0;
    self->started = 1;
    work(&self->workers[0]);
    hr_mutex_lock(&self->reading);
    self->reader->ended = true; /* so no further thread starts */
    hr_mutex_unlock(&self->reading);
    for (unsigned i = 1; i < self->started; i++)
        hr_thread_join(&self->workers[i].thread);
}

dna_threads *dna_threads_new(const dna_job *job, unsigned threads)
{
    dna_threads *self = cli_allocate(1, sizeof *self);
    *self = (dna_threads){job, .workers = cli_allocate(threads, sizeof *self->workers),
                          .limit = threads, .reading = HR_MUTEX_INITIALIZER,
                          .writing = CLI_BATCH_ORDER_INITIALIZER};
    for (unsigned i = 0; i < threads; i++)
        self->workers[i].all = self;
    return self;
}

void dna_threads_free(dna_threads *self)
{
    for (unsigned i = 0; i < self->limit; i++) {
        if (self->workers[i].searcher)
            dna_searcher_free(self->workers[i].searcher);
        cli_output_free(&self->workers[i].compressed[0]);
        cli_output_free(&self->workers[i].compressed[1]);
    }
    hr_mutex_destroy(&self->reading);
    cli_batch_order_free(&self->writing);
    free(self->workers);
    free(self);
}
