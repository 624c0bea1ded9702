#include "commands/grep/grep.h"

#include "input/encoding/decode.h"
#include "input/paths.h"
#include "options/command.h"
#include "options/common.h"
#include "output/color.h"

static grep_job job = {.max_count = UINT64_MAX};
static bool recursive, fixed_strings, count, quiet, path_chosen;
static uint64_t before = CLI_NOT_GIVEN, after = CLI_NOT_GIVEN, around = CLI_NOT_GIVEN;

/* Of -l and -L, and of -H and -h, the later one counts. */
static bool list_with_matches(const char *unused)
{
    (void)unused;
    job.kind = GREP_WITH_MATCHES;
    return true;
}

static bool list_without_match(const char *unused)
{
    (void)unused;
    job.kind = GREP_WITHOUT_MATCH;
    return true;
}

static bool show_paths(const char *unused)
{
    (void)unused;
    job.with_path = path_chosen = true;
    return true;
}

static bool hide_paths(const char *unused)
{
    (void)unused;
    job.with_path = false;
    path_chosen = true;
    return true;
}

static const cli_option_group selection_options = {
    CLI_TITLE_MATCHING,
    (const cli_option[]){
        {.letter = 'v',
         .name = "invert-match",
         .flag = &job.invert,
         .help = "select the lines without a match"},
        {.letter = 'x',
         .name = "line-regexp",
         .flag = &job.whole_lines,
         .help = "match only whole lines"},
        {.letter = 'm',
         .name = "max-count",
         .value = "N",
         .number = &job.max_count,
         .help = "leave an input after N selected lines"},
        {.letter = 'F',
         .name = "fixed-strings",
         .flag = &fixed_strings,
         .help = "no effect: patterns always are fixed strings"},
        {0},
    },
};

static const cli_option_group input_options = {
    CLI_TITLE_INPUT,
    (const cli_option[]){
        {.letter = 'a',
         .name = "text",
         .flag = &job.as_text,
         .help = "print the lines of binary files too"},
        {.letter = 'r',
         .name = "recursive",
         .flag = &recursive,
         .help = "without a path, search the current folder and not standard input"},
        {0},
    },
};

static const cli_option_group output_options = {
    CLI_TITLE_OUTPUT,
    (const cli_option[]){
        {.letter = 'c',
         .name = "count",
         .flag = &count,
         .help = "print the number of selected lines of each input"},
        {.letter = 'l',
         .name = "files-with-matches",
         .call = list_with_matches,
         .help = "print the path of each input with a selected line"},
        {.letter = 'L',
         .name = "files-without-match",
         .call = list_without_match,
         .help = "print the path of each input without one"},
        {.letter = 'q',
         .name = "quiet",
         .flag = &quiet,
         .help = "print nothing, and exit with 0 at the first selected line"},
        {.letter = 'o',
         .name = "only-matching",
         .flag = &job.only_matching,
         .help = "print each match on a line of its own"},
        {.letter = 'n',
         .name = "line-number",
         .flag = &job.line_numbers,
         .help = "print line numbers"},
        {.letter = 'b',
         .name = "byte-offset",
         .flag = &job.byte_offsets,
         .help = "print the offset of each line, or with -o of each match"},
        {.letter = 'H',
         .name = "with-filename",
         .call = show_paths,
         .help = "print the path even for a single input"},
        {.letter = 'h',
         .name = "no-filename",
         .call = hide_paths,
         .help = "never print the path before a line"},
        {.letter = 'A',
         .name = "after-context",
         .value = "N",
         .number = &after,
         .help = "print N lines after each selected line"},
        {.letter = 'B',
         .name = "before-context",
         .value = "N",
         .number = &before,
         .help = "print N lines before each selected line"},
        {.letter = 'C',
         .name = "context",
         .value = "N",
         .number = &around,
         .help = "print N lines before and after"},
        {0},
    },
};

static uint64_t context_lines(uint64_t own)
{
    return own != CLI_NOT_GIVEN ? own : around != CLI_NOT_GIVEN ? around : 0;
}

static void settle_output(cli_texts operands)
{
    if (quiet)
        job.kind = GREP_QUIET;
    else if (count && job.kind == GREP_LINES)
        job.kind = GREP_COUNT;
    if (!path_chosen)
        job.with_path = cli_several_inputs(operands);
    job.colored = cli_color();
    job.escaped = cli_stdout_is_terminal();
    job.before = context_lines(before);
    job.after = context_lines(after);
    job.separator = job.colored ? CLI_COLOR_SEPARATOR "--" CLI_COLOR_END "\n" : "--\n";
    if (job.kind != GREP_LINES || (before & after & around) == CLI_NOT_GIVEN)
        job.separator = "";
}

/* GNU grep then opens no input, and so prints no count. */
static bool selects_nothing(void)
{
    if (job.max_count == 0)
        return true;
    if (hayrake_pattern_count(job.patterns->matcher) > 0)
        return false;
    return job.patterns->has_empty ? job.invert && !job.whole_lines && !job.whole_words
                                   : !job.invert;
}

static int execute(cli_texts operands)
{
    static const char *current_folder[] = {"."};
    if (!cli_patterns_given() && operands.count > 0) {
        cli_add_pattern(*operands.items++);
        operands.count--;
    }
    if (recursive && operands.count == 0) {
        operands = (cli_texts){current_folder, 1};
        job.hidden_prefix = strlen("./");
    }
    settle_output(operands);

    cli_patterns *patterns =
        cli_patterns_load(CLI_PATTERNS_FOR_GREP | (job.whole_lines ? CLI_PATTERNS_NO_WORDS : 0));
    hayrake_info info = {.size = sizeof info};
    if (patterns->has_empty)
        cli_check(hayrake_describe(patterns->matcher, &info));
    job.patterns = patterns;
    job.whole_words = info.flags & HAYRAKE_WHOLE_WORDS;
    if (!selects_nothing() || job.kind == GREP_WITHOUT_MATCH)
        grep_search_inputs(&job, operands);
    cli_patterns_free(patterns);
    return job.selected ? CLI_EXIT_OK : CLI_EXIT_NO_MATCH;
}

const cli_command cli_grep_command = {
    .name = "grep",
    .summary = "print the lines that hold a match",
    .operands = "[PATTERN] [PATH...]",
    .description =
        "Prints what grep -F prints. Without -e or -f, the first operand is the pattern. Each line "
        "of a list is a pattern just as it stands, but for a byte-order mark and CRLF. A file with "
        "a NUL byte is binary: without -a, a note takes the place of its lines.",
    .groups = (const cli_option_group *const[]){CLI_PATTERN_GROUPS, &selection_options,
                                                &cli_grep_synonyms, &input_options,
                                                &cli_input_options, &cli_decode_options,
                                                &output_options, &cli_color_options, NULL},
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
