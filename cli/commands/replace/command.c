#include "options/command.h"
#include "options/common.h"
#include "rewrite/rewrite.h"

static const char *with;
static bool keep_case;

static const cli_option_group replace_options = {
    CLI_TITLE_OUTPUT,
    (const cli_option[]){
        {.name = "with",
         .value = "TEXT",
         .text = &with,
         .help = "replace every match with TEXT, and not with its label"},
        {.name = "keep-case",
         .flag = &keep_case,
         .help = "write the replacement in capitals, or capitalised, if the match is"},
        {0},
    },
};

static int execute(cli_texts operands)
{
    rewrite_job job = {.mode = cli_mode(HAYRAKE_LONGEST)};
    if (job.mode == HAYRAKE_ALL)
        cli_fatal("the matches of --mode all overlap, so they cannot be replaced; choose another "
                  "mode, or use mask");
    job.mode |= keep_case ? HAYRAKE_KEEP_CASE : 0;
    rewrite_check_operands(operands);
    cli_patterns *patterns = cli_patterns_load(with ? 0 : CLI_PATTERNS_NEED_LABELS);
    job.matcher = patterns->matcher;
    if (with)
        job.with = hl_chunk_of(with);
    rewrite_inputs(&job, operands);
    cli_patterns_free(patterns);
    return CLI_EXIT_OK;
}

const cli_command cli_replace_command = {
    .name = "replace",
    .summary = "replace the matches with their labels",
    .operands = "[PATH...]",
    .description = "Prints the text with each match replaced by its label. The mode is longest "
                   "unless --mode says otherwise, and what was written is never searched again. "
                   "Every other byte comes out unchanged, in the encoding that was read.",
    .groups = (const cli_option_group *const[]){CLI_PATTERN_GROUPS, &cli_mode_options,
                                                &cli_input_options, &cli_decode_options,
                                                &replace_options, &rewrite_options, NULL},
    .examples =
        (const cli_example[]){
            {"hayrake replace -w -f words.txt story.txt", "put each word's label in its place"},
            {"hayrake replace --with '[name]' -f names.txt --in-place notes.txt",
             "rewrite a file with one text for every match"},
            {0},
        },
    .execute = execute,
};
