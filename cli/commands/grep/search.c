/* Threads share a large input as a relay: each reads a block when the input is free, matches it
 * while the others read, and reports it when the blocks before it have been reported. A block thus
 * stays in the cache of one core, and decompressing overlaps with searching. */
#include "commands/grep/grep.h"

#include "base/progress.h"
#include "base/thread.h"
#include "options/command.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

/* Larger blocks save hand-overs between threads; smaller ones leave more cache to the matcher. */
enum { SHARED_BLOCK_SIZE = 512 << 10 };

typedef struct {
    pthread_mutex_t reading;
    grep_reader reader;
    uint64_t blocks_read;

    pthread_mutex_t reporting;
    pthread_cond_t reported;
    grep_report report;
    uint64_t blocks_reported;

    atomic_bool settled; /* the rest of the input cannot matter */
} relay;

typedef struct {
    relay *relay;
    pthread_t thread;
    hayrake_scanner *scanner;
    grep_block block;
} runner;

typedef struct {
    const grep_job *job;
    bool selected;
    unsigned runner_count;
    runner runners[];
} team;

static bool read_block(runner *self, uint64_t *place)
{
    relay *shared = self->relay;
    pthread_mutex_lock(&shared->reading);
    bool more = !shared->settled && grep_read_block(&shared->reader, &self->block);
    *place = shared->blocks_read;
    shared->blocks_read += more;
    pthread_mutex_unlock(&shared->reading);
    return more;
}

static void report_block(runner *self, uint64_t place)
{
    relay *shared = self->relay;
    pthread_mutex_lock(&shared->reporting);
    while (shared->blocks_reported != place)
        pthread_cond_wait(&shared->reported, &shared->reporting);
    shared->report.printer.scanner = self->scanner;
    if (!shared->settled)
        shared->settled = !grep_report_block(&shared->report, &self->block);
    if (cli_stdout_is_terminal())
        cli_flush(shared->report.printer.out);
    shared->blocks_reported++;
    pthread_mutex_unlock(&shared->reporting);
    pthread_cond_broadcast(&shared->reported);
}

static void *run_relay(void *argument)
{
    runner *self = argument;
    const grep_job *job = self->relay->reader.job;
    for (uint64_t place; read_block(self, &place);) {
        if (!self->scanner)
            self->scanner = cli_scanner_new(job->patterns->matcher, 0, 1);
        grep_detect_binary(job, &self->block);
        grep_match_block(job, self->scanner, &self->block);
        report_block(self, place);
    }
    return NULL;
}

static void run_team(team *self, relay *shared)
{
    for (unsigned i = 0; i < self->runner_count; i++)
        self->runners[i].relay = shared;
    unsigned started = 1;
    while (started < self->runner_count &&
           cli_start_thread(&self->runners[started].thread, run_relay, &self->runners[started]))
        started++;
    run_relay(&self->runners[0]);
    while (--started > 0)
        pthread_join(self->runners[started].thread, NULL);
}

static void search(void *worker, cli_input *input, cli_output *out)
{
    team *self = worker;
    const grep_job *job = self->job;
    relay shared = {
        .reading = PTHREAD_MUTEX_INITIALIZER,
        .reader = {.job = job, .input = input, .block_size = input->chunk_size},
        .reporting = PTHREAD_MUTEX_INITIALIZER,
        .reported = PTHREAD_COND_INITIALIZER,
        .report.printer = {.job = job, .path = input->path + job->hidden_prefix, .out = out},
    };
    if (self->runner_count > 1) {
        shared.reader.block_size = SHARED_BLOCK_SIZE;
        input->tied = NULL; /* the thread that reads may not touch the output */
    }
    run_team(self, &shared);

    grep_report *report = &shared.report;
    if (job->kind == GREP_QUIET && report->selected > 0) {
        cli_progress_stage(NULL, 0);
        _exit(CLI_EXIT_OK); /* whatever the other inputs hold, and even after an error */
    }
    if (shared.settled) {
        /* Damage in what another thread read ahead must not depend on there being one. */
        cli_input_forget_error(input);
    }
    if (!input->error || job->kind == GREP_COUNT)
        grep_print_summary(&report->printer, report->selected);
    if (report->binary_matched) {
        cli_await_turn(out);
        cli_note("%s: binary file matches", report->printer.path);
    }
    self->selected |= report->selected > 0;
    cli_output_free(&shared.reader.rest);
    cli_output_free(&report->history);
}

static void *start(void *job, unsigned threads)
{
    team *self = cli_allocate(1, sizeof *self + threads * sizeof *self->runners);
    self->job = job;
    self->runner_count = threads;
    return self;
}

static void finish(void *worker, void *job)
{
    team *self = worker;
    ((grep_job *)job)->selected |= self->selected;
    for (unsigned i = 0; i < self->runner_count; i++) {
        hayrake_scanner_free(self->runners[i].scanner);
        cli_output_free(&self->runners[i].block.text);
        free(self->runners[i].block.runs);
    }
    free(self);
}

void grep_search_inputs(grep_job *job, cli_texts operands)
{
    unsigned flags =
        CLI_DECOMPRESS | CLI_DECODE | (job->kind == GREP_LINES ? 0 : CLI_MAY_BE_OUTPUT);
    cli_search_inputs(&(cli_search){.context = job,
                                    .input_flags = flags,
                                    .splits = true,
                                    .skip = strlen(job->separator),
                                    .start = start,
                                    .search = search,
                                    .finish = finish},
                      operands);
}
