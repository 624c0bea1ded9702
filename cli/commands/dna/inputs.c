/* Many files go to the driver of all commands, which decompresses and searches them side by side.
 * Pairs, the files of --out and slow searches take one input at a time, with all threads on each.
 */
#include "commands/dna/inputs.h"

#include "base/progress.h"
#include "base/thread.h"
#include "commands/dna/outputs.h"
#include "commands/dna/threads.h"
#include "options/common.h"
#include "search/driver.h"

#include <stdlib.h>

enum { INPUT_FLAGS = CLI_DECOMPRESS | CLI_DECODE };

/* In nanoseconds a base. From the first on, a search is slow if its input is large; from the second
 * on, whatever the input. */
static const double SLOW_IF_LARGE = 50, SLOW = 500;
static const double LARGE_NANOSECONDS = 10e9;

typedef struct {
    const dna_job *job;
    dna_destination destination;
} search;

typedef struct {
    const search *search;
    dna_threads *threads;
} worker;

/* ---- One input, or one pair ------------------------------------------------------------------ */

static void choose_columns(const dna_job *job, size_t inputs, dna_destination *to)
{
    if (job->by_file) {
        for (size_t i = 0; i < inputs; i++)
            to->columns[i] = cli_allocate(job->motifs.count, sizeof(uint64_t));
    } else if (job->result == DNA_COUNTS) {
        hr_mutex_lock(&to->counts->lock);
        if (to->counts->column_count == 0)
            dna_add_column(to->counts, "", cli_allocate(job->motifs.count, sizeof(uint64_t)));
        to->columns[0] = to->counts->columns[0].counts;
        hr_mutex_unlock(&to->counts->lock);
    }
}

/* `turn_output` is the driver's, or NULL. */
static void search_input(const worker *self, cli_input *first, cli_input *second,
                         cli_output *turn_output)
{
    const dna_job *job = self->search->job;
    size_t count = second ? 2 : 1;
    dna_reader reader = {dna_reading_for(job), .inputs = {first, second}};
    for (size_t i = 0; i < count; i++) {
        reader.inputs[i]->tied = NULL; /* another thread may be writing */
        if (reader.inputs[i]->chunk_size > reader.how.batch_letters)
            reader.inputs[i]->chunk_size = reader.how.batch_letters;
    }
    dna_destination to = self->search->destination;
    if (turn_output)
        to.outputs[0] = turn_output;
    choose_columns(job, count, &to);
    dna_search_records(self->threads, &reader, &to);

    if (turn_output && (job->by_file || dna_reader_failed(&reader)))
        cli_await_turn(turn_output);
    else if (!turn_output && (dna_reader_failed(&reader) || first->error))
        cli_flush(cli_stdout);
    for (size_t i = 0; job->by_file && i < count; i++)
        dna_add_column(to.counts, reader.inputs[i]->path, to.columns[i]);
    dna_reader_close(&reader);
}

/* ---- Side by side ---------------------------------------------------------------------------- */

static void *start_worker(void *context, unsigned threads)
{
    worker *self = cli_allocate(1, sizeof *self);
    self->search = context;
    self->threads = dna_threads_new(self->search->job, threads);
    return self;
}

static void search_in_turn(void *self, cli_input *input, cli_output *out)
{
    search_input(self, input, NULL, out);
}

static void finish_worker(void *finished, void *context)
{
    (void)context;
    worker *self = finished;
    dna_threads_free(self->threads);
    free(self);
}

/* ---- One at a time --------------------------------------------------------------------------- */

typedef struct {
    const char *path;
    cli_input *input;
} opening;

static void open_input(void *argument)
{
    opening *self = argument;
    self->input = self->path ? cli_input_open(self->path, INPUT_FLAGS) : NULL;
}

static void search_paths(const worker *self, const char *first_path, const char *second_path)
{
    /* Opening waits for the first bytes. A program that fills two pipes opens both before it writes
     * to either, so the second must be opened meanwhile. */
    opening other = {.path = second_path};
    hr_thread thread;
    bool is_aside = second_path && cli_thread_start(&thread, open_input, &other);
    cli_input *first = cli_input_open(first_path, INPUT_FLAGS);
    if (is_aside)
        hr_thread_join(&thread);
    else
        open_input(&other);
    cli_input *second = other.input;
    if (!first->error && !(second && second->error))
        search_input(self, first, second, NULL);
    cli_input_close(first);
    if (second)
        cli_input_close(second);
}

/* They are listed before --out is opened, which might add a file to one of their folders. */
static char **list_paths(cli_texts operands, size_t *count)
{
    char **listed = NULL;
    size_t capacity = 0;
    cli_paths *paths = cli_paths_new(operands, (cli_path_rules){0});
    for (char *path; (path = cli_paths_next(paths)); listed[(*count)++] = path)
        listed = cli_grow(listed, &capacity, *count + 1, sizeof *listed);
    cli_paths_free(paths);
    return listed;
}

static void search_one_at_a_time(search *self, cli_texts operands, cli_texts out_paths, bool slow)
{
    size_t count = 0;
    char **paths = list_paths(operands, &count);
    bool two_files = self->job->paired && count == 2;
    if (self->job->paired && (count == 0 || count > 2))
        cli_fatal("--paired takes two files of mates or one interleaved file, not %zu; run once "
                  "for each sample",
                  count);
    if (two_files && strcmp(paths[0], paths[1]) == 0)
        cli_fatal("--paired: both files are %s; name an interleaved file only once", paths[0]);
    for (size_t i = 0; i < count; i++)
        dna_refuse_as_output(out_paths, paths[i]);
    dna_open_outputs(out_paths, self->destination.outputs, self->destination.compressor);
    self->destination.ends_lines = count > 1 && out_paths.count < 2;

    worker *all = start_worker(self, cli_plan_threads(cli_threads()));
    cli_progress_stage(slow ? cli_progress_searching_slowly : cli_progress_searching,
                       cli_total_size(operands));
    for (size_t i = 0; i < (two_files ? 1 : count); i++)
        search_paths(all, paths[i], two_files ? paths[1] : NULL);
    cli_progress_stage(NULL, 0);
    finish_worker(all, self);
    dna_close_outputs();
    for (size_t i = 0; i < count; i++)
        free(paths[i]);
    free(paths);
}

/* ---- The whole ------------------------------------------------------------------------------- */

static bool says_if_slow(const dna_job *job, cli_texts operands)
{
    double cost = hayrake_wildcards_cost(job->wildcards);
    bool is_large = cost >= SLOW_IF_LARGE && job->last_start == UINT64_MAX &&
                    cost * (double)cli_total_size(operands) >= LARGE_NANOSECONDS;
    if (!is_large && cost < SLOW)
        return false;
    const char *remedy = job->edits > 0        ? "fewer --edits, or -m in their place"
                         : job->mismatches > 0 ? "a lower -m"
                                               : "longer or less degenerate motifs";
    cli_note("this search is slow by its nature: the motifs nearly match almost anywhere, so a "
             "thread takes about %.1f s for a million bases; it is faster with %s%s",
             cost / 1000, remedy, job->last_start == UINT64_MAX ? ", or with --at" : "");
    return true;
}

void dna_search_inputs(const dna_job *job, cli_texts operands, cli_texts out_paths,
                       dna_counts *counts)
{
    search self = {job, .destination = {{cli_stdout}, .counts = counts, .ends_lines = true}};
    bool slow = says_if_slow(job, operands);
    if (slow || job->paired || out_paths.count > 0 || !cli_several_inputs(operands))
        search_one_at_a_time(&self, operands, out_paths, slow);
    else
        cli_search_inputs(&(cli_search){.context = &self,
                                        .input_flags = INPUT_FLAGS,
                                        .splits = true,
                                        .start = start_worker,
                                        .search = search_in_turn,
                                        .finish = finish_worker},
                          operands);
}
