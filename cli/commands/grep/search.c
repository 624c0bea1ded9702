/* Threads share a large input by blocks: each reads a block when the input is free, matches it
 * while the others read, and reports it when the blocks before it have been reported. A block thus
 * stays in the cache of one core. */
#include "commands/grep/grep.h"

#include "base/progress.h"
#include "base/thread.h"

#include <stdatomic.h>
#include <stdlib.h>

typedef struct {
    hr_mutex reading;
    grep_reader reader;
    uint64_t blocks_read;

    cli_batch_order reporting;
    grep_report report;

    atomic_bool settled; /* the rest of the input cannot matter */
} shared_input;

typedef struct {
    shared_input *shared;
    hr_thread thread;
    hayrake_scanner *scanner;
    grep_block block;
} block_thread;

typedef struct {
    const grep_job *job;
    bool selected;
    unsigned thread_count;
    block_thread threads[];
} grep_worker;

static bool read_block(block_thread *self, uint64_t *place)
{
    shared_input *shared = self->shared;
    hr_mutex_lock(&shared->reading);
    bool more = !shared->settled && grep_read_block(&shared->reader, &self->block);
    *place = shared->blocks_read;
    shared->blocks_read += more;
    hr_mutex_unlock(&shared->reading);
    return more;
}

static void report_block(block_thread *self, uint64_t place)
{
    shared_input *shared = self->shared;
    cli_await_batch(&shared->reporting, place);
    shared->report.printer.scanner = self->scanner;
    if (!shared->settled)
        shared->settled = !grep_report_block(&shared->report, &self->block);
    if (cli_stdout_is_watched())
        cli_flush(shared->report.printer.out);
    cli_finish_batch(&shared->reporting);
}

static void search_blocks(void *argument)
{
    block_thread *self = argument;
    const grep_job *job = self->shared->reader.job;
    for (uint64_t place; read_block(self, &place);) {
        if (!self->scanner)
            self->scanner = cli_scanner_new(job->patterns->matcher, 0, 1);
        grep_detect_binary(job, &self->block);
        grep_match_block(job, self->scanner, &self->block);
        report_block(self, place);
    }
}

static void search_on_all_threads(grep_worker *self, shared_input *shared)
{
    for (unsigned i = 0; i < self->thread_count; i++)
        self->threads[i].shared = shared;
    unsigned started = 1;
    while (started < self->thread_count &&
           cli_thread_start(&self->threads[started].thread, search_blocks, &self->threads[started]))
        started++;
    search_blocks(&self->threads[0]);
    while (--started > 0)
        hr_thread_join(&self->threads[started].thread);
}

static void search(void *worker, cli_input *input, cli_output *out)
{
    grep_worker *self = worker;
    const grep_job *job = self->job;
    const char *path =
        input->standard && job->label ? job->label : input->path + job->hidden_prefix;
    shared_input shared = {
        .reading = HR_MUTEX_INITIALIZER,
        .reader = {.job = job, .input = input},
        .reporting = CLI_BATCH_ORDER_INITIALIZER,
        .report.printer = {.job = job, .path = path, .out = out},
    };
    if (self->thread_count > 1)
        input->tied = NULL; /* the thread that reads may not touch the output */
    search_on_all_threads(self, &shared);

    grep_report *report = &shared.report;
    if (job->kind == GREP_QUIET && report->selected > 0) {
        cli_await_turn(out); /* earlier inputs may have errors to report */
        cli_progress_stage(NULL, 0);
        _Exit(CLI_EXIT_OK); /* whatever the later inputs hold, and even after an error */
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
    hr_mutex_destroy(&shared.reading);
    cli_batch_order_free(&shared.reporting);
}

static void *start(void *job, unsigned threads)
{
    grep_worker *self = cli_allocate(1, sizeof *self + threads * sizeof *self->threads);
    self->job = job;
    self->thread_count = threads;
    return self;
}

static void finish(void *worker, void *job)
{
    grep_worker *self = worker;
    ((grep_job *)job)->selected |= self->selected;
    for (unsigned i = 0; i < self->thread_count; i++) {
        hayrake_scanner_free(self->threads[i].scanner);
        cli_output_free(&self->threads[i].block.text);
        free(self->threads[i].block.spans);
    }
    free(self);
}

void grep_search_inputs(grep_job *job)
{
    unsigned flags = CLI_DECOMPRESS | CLI_DECODE |
                     (job->kind == GREP_LINES ? 0 : CLI_MAY_BE_OUTPUT) |
                     (job->quiet_if_unreadable ? CLI_QUIET_IF_UNREADABLE : 0);
    cli_search_inputs(&(cli_search){.context = job,
                                    .input_flags = flags,
                                    .path_rules = job->path_rules,
                                    .splits = true,
                                    .skip = strlen(job->separator),
                                    .start = start,
                                    .search = search,
                                    .finish = finish},
                      job->operands);
}
