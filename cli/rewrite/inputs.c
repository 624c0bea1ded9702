/* Takes each input to standard output, or back into its own file. */
#include "options/common.h"
#include "rewrite/distinct.h"
#include "rewrite/rewrite.h"
#include "search/driver.h"

#include <stdlib.h>

static bool in_place;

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

static void search(void *context, cli_input *input, cli_output *out)
{
    worker *self = context;
    (in_place ? rewrite_in_place : rewrite_text)(self->job, self->scanner, input, out);
}

static void rewrite_each(rewrite_job *job, cli_texts operands)
{
    cli_search_inputs(&(cli_search){.context = job,
                                    .input_flags = CLI_DECOMPRESS | CLI_PICK_DECODER,
                                    .splits = true,
                                    .start = start,
                                    .search = search,
                                    .finish = finish},
                      operands);
}

void rewrite_inputs(rewrite_job *job, cli_texts operands)
{
    if (!in_place) {
        rewrite_each(job, operands);
        return;
    }
    cli_texts files = rewrite_distinct_files(operands);
    if (files.count > 0) /* none would mean standard input */
        rewrite_each(job, files);
    for (size_t i = 0; i < files.count; i++)
        free((void *)files.items[i]);
    free((void *)files.items);
}
