#include "commands/find/find.h"

#include "input/encoding/decode.h"
#include "input/paths.h"
#include "options/command.h"
#include "options/common.h"

static bool with_path, characters;

static const cli_option_group output_options = {
    CLI_TITLE_OUTPUT,
    (const cli_option[]){
        {.letter = 'H',
         .name = "with-filename",
         .flag = &with_path,
         .help = "print the path even for a single input"},
        {.name = "chars", .flag = &characters, .help = "count offsets in characters, not bytes"},
        {0},
    },
};

static int execute(cli_texts operands)
{
    cli_patterns *patterns = cli_patterns_load(0);
    find_job job = {
        .patterns = patterns,
        .mode = cli_mode(HAYRAKE_ALL),
        .with_path = with_path || cli_several_inputs(operands),
        .characters = characters,
        .json = cli_json(),
        .colored = cli_color(),
    };
    cli_search search = cli_for_people() ? find_excerpts : find_records;
    search.context = &job;
    cli_search_inputs(&search, operands);
    cli_patterns_free(patterns);
    return job.found ? CLI_EXIT_OK : CLI_EXIT_NO_MATCH;
}

const cli_command cli_find_command = {
    .name = "find",
    .summary = "list each match with its position",
    .operands = "[PATH...]",
    .description =
        "Prints START, END, PATTERN and any LABEL for each match, separated by TABs. Offsets count "
        "bytes from 0, and END is just past the match. With several inputs or a folder, the path "
        "comes first. On a terminal each match is shown in its line instead.\n"
        "The mode is all unless --mode says otherwise. The other modes give matches that do not "
        "overlap: the leftmost and longest, the leftmost and first listed, or the earliest to end.",
    .groups =
        (const cli_option_group *const[]){CLI_PATTERN_GROUPS, &cli_mode_options, &cli_input_options,
                                          &cli_decode_options, &output_options, &cli_json_options,
                                          &cli_color_options, NULL},
    .examples =
        (const cli_example[]){
            {"hayrake find -e he -e she story.txt", "every occurrence of two patterns"},
            {"hayrake find -iw --mode longest -f words.txt -g '*.md' docs",
             "whole words in any case, in the Markdown files of a folder"},
            {"tail -f app.log | hayrake find --json -f alerts.txt", "matches as they arrive"},
            {0},
        },
    .execute = execute,
};
