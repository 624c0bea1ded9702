#include "options/command.h"
#include "options/common.h"
#include "rewrite/rewrite.h"

static const char *with = "*";

static const cli_option_group mask_options = {
    CLI_TITLE_OUTPUT,
    (const cli_option[]){
        {.name = "with",
         .value = "TEXT",
         .text = &with,
         .help = "write TEXT for each masked character (default: *)"},
        {0},
    },
};

static int execute(cli_texts operands)
{
    rewrite_check_operands(operands);
    cli_patterns *patterns = cli_patterns_load(0);
    rewrite_job job = {.matcher = patterns->matcher, .masks = true, .with = hl_chunk_of(with)};
    rewrite_inputs(&job, operands);
    cli_patterns_free(patterns);
    return CLI_EXIT_OK;
}

const cli_command cli_mask_command = {
    .name = "mask",
    .summary = "cover the matches with *",
    .operands = "[PATH...]",
    .description = "Prints the text with * for each character that any match covers, also where "
                   "matches overlap. Every other byte comes out unchanged, in the encoding that "
                   "was read.",
    .groups = (const cli_option_group *const[]){CLI_PATTERN_GROUPS, &cli_input_options,
                                                &cli_decode_options, &mask_options,
                                                &rewrite_options, NULL},
    .examples =
        (const cli_example[]){
            {"hayrake mask -i -w -f words.txt story.txt", "mask whole words in any case"},
            {"hayrake mask --in-place -f secrets.txt logs", "rewrite every file of a folder"},
            {0},
        },
    .execute = execute,
};
