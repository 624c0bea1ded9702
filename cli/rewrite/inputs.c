/* Takes each input to standard output, or back into its own file. */
#include "options/common.h"
#include "output/atomic_file.h"
#include "rewrite/rewrite.h"
#include "search/driver.h"

#include <pthread.h>
#include <search.h>
#include <stdlib.h>
#include <sys/stat.h>

static bool in_place;

static void *visited; /* a tree of the real paths that --in-place has met */
static pthread_mutex_t visited_lock = PTHREAD_MUTEX_INITIALIZER;

const cli_option_group rewrite_options = {
    CLI_TITLE_OUTPUT,
    (const cli_option[]){
        {.name = "in-place",
         .flag = &in_place,
         .help = "rewrite the files; each changes all at once or not at all"},
        {0},
    },
};

void rewrite_check_operands(cli_texts operands)
{
    bool standard = operands.count == 0;
    for (size_t i = 0; i < operands.count; i++)
        standard |= strcmp(operands.items[i], "-") == 0;
    if (in_place && standard)
        cli_fatal("--in-place cannot rewrite standard input; name the files");
}

typedef struct {
    const rewrite_job *job;
    hayrake_scanner *scanner;
} worker;

static void *start(void *job, unsigned threads)
{
    worker *self = cli_allocate(1, sizeof *self);
    self->job = job;
    self->scanner = cli_scanner_new(self->job->matcher, 0, threads);
    return self;
}

static void finish(void *context, void *job)
{
    (void)job;
    worker *self = context;
    hayrake_scanner_free(self->scanner);
    free(self);
}

static void write_to_output(void *context, cli_input *input, cli_output *out)
{
    worker *self = context;
    rewrite_text(self->job, self->scanner, input, out);
}

static int note_match(const hayrake_match *matches, size_t count, void *found)
{
    (void)matches;
    return *(bool *)found = count > 0;
}

/* A file without a match is left alone, with its times and links. */
static bool has_match(worker *self, const char *path)
{
    bool found = false;
    cli_input *input = cli_input_open(path, CLI_DECOMPRESS | CLI_DECODE);
    cli_check(hayrake_begin_find(self->scanner, HAYRAKE_EARLIEST, note_match, &found));
    cli_scan_input(self->scanner, input);
    return cli_input_close(input) && found;
}

static bool is_unchanged(const char *path, const struct stat *before)
{
    struct stat now;
    return stat(path, &now) == 0 && now.st_ino == before->st_ino &&
           now.st_size == before->st_size && now.st_mtim.tv_sec == before->st_mtim.tv_sec &&
           now.st_mtim.tv_nsec == before->st_mtim.tv_nsec;
}

static void replace_file(worker *self, cli_input *input, const struct stat *before)
{
    cli_atomic_file file;
    int error = cli_atomic_file_open(&file, input->path);
    if (!error) {
        rewrite_text(self->job, self->scanner, input, &file.out);
        if (!is_unchanged(input->path, before))
            cli_input_fail(input,
                           "something else wrote to it meanwhile, so it is left as that made it");
        if (!input->error)
            error = cli_atomic_file_commit(&file);
    }
    if (error)
        cli_input_fail(input, "cannot write the new file beside it, so it is unchanged: %s",
                       strerror(error));
    cli_atomic_file_close(&file);
}

static int compare_paths(const void *a, const void *b)
{
    return strcmp(a, b);
}

/* Operands that overlap, or links, can name a file twice; replacing must not be applied twice. */
static bool is_first_visit(const char *path)
{
    char *real = realpath(path, NULL);
    if (!real)
        return true;
    pthread_mutex_lock(&visited_lock);
    char **found = (char **)tsearch(real, &visited, compare_paths);
    bool first = found && *found == real;
    pthread_mutex_unlock(&visited_lock);
    if (!found)
        cli_out_of_memory();
    if (!first)
        free(real);
    return first;
}

static void write_in_place(void *context, cli_input *input, cli_output *out)
{
    struct stat before;
    if (fstat(input->descriptor, &before) != 0 || !S_ISREG(before.st_mode)) {
        cli_input_fail(input, "not a regular file, so --in-place cannot rewrite it");
        return;
    }
    if (!is_first_visit(input->path) || !has_match(context, input->path))
        return;
    if (input->compressed) {
        cli_input_fail(input, "compressed, so --in-place cannot rewrite it; decompress it first");
        return;
    }
    replace_file(context, input, &before);
    if (!input->error && before.st_nlink > 1) {
        cli_await_turn(out);
        cli_warn("%s: its other hard links still have the old text", input->path);
    }
}

void rewrite_inputs(rewrite_job *job, cli_texts operands)
{
    cli_search_inputs(&(cli_search){.context = job,
                                    .input_flags = CLI_DECOMPRESS | CLI_PICK_DECODER,
                                    .splits = true,
                                    .start = start,
                                    .search = in_place ? write_in_place : write_to_output,
                                    .finish = finish},
                      operands);
    tdestroy(visited, free);
    visited = NULL;
}
