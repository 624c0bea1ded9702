#include "commands/grep/grep.h"

#include "input/encoding/decode.h"
#include "options/command.h"
#include "options/common.h"

#include <stdlib.h>

/* GNU grep then opens no input, and so prints no count. */
static bool selects_nothing(const grep_job *job)
{
    if (job->max_count == 0)
        return true;
    if (hayrake_pattern_count(job->patterns->matcher) > 0)
        return false;
    return job->patterns->has_empty ? job->invert && !job->whole_lines && !job->whole_words
                                    : !job->invert;
}

static int execute(cli_texts operands)
{
    if (!cli_patterns_given() && operands.count > 0) {
        cli_add_pattern(*operands.items++);
        operands.count--;
    }
    grep_job job = {0};
    grep_choose_inputs(&job, operands);
    grep_apply_options(&job);
    cli_patterns *patterns =
        cli_patterns_load(CLI_PATTERNS_FOR_GREP | (job.whole_lines ? CLI_PATTERNS_NO_WORDS : 0));
    grep_use_patterns(&job, patterns);
    if (!selects_nothing(&job) || job.kind == GREP_WITHOUT_MATCH)
        grep_search_inputs(&job);
    cli_patterns_free(patterns);
    free(job.separator);
    return job.selected ? CLI_EXIT_OK : CLI_EXIT_NO_MATCH;
}

const cli_command cli_grep_command = {
    .name = "grep",
    .summary = "print the lines that hold a match",
    .operands = "[PATTERN] [PATH...]",
    .description =
        "Prints what grep -F prints. Without -e or -f, the first operand is the pattern. Each line "
        "of a list is a pattern just as it stands, but for a byte-order mark and CRLF. A file with "
        "a NUL byte is binary: without -a, a note takes the place of its lines. Called through a "
        "link named fgrep, hayrake is this command.",
    .groups = (const cli_option_group *const[]){CLI_PATTERN_GROUPS, &grep_matching_options,
                                                &cli_grep_synonyms, &grep_input_options,
                                                &grep_binary_options, &cli_input_options,
                                                &cli_decode_options, &grep_output_options,
                                                &cli_color_options, &cli_colour_synonym, NULL},
    .examples =
        (const cli_example[]){
            {"hayrake grep -n -f hashes.txt logs",
             "numbered lines, from all the files of a folder"},
            {"hayrake grep -vx -f seen.txt all.txt", "the lines that are not in the list"},
            {"hayrake grep -iw -C 2 timeout app.log.zst", "a word in any case, with context"},
            {0},
        },
    .execute = execute,
};
