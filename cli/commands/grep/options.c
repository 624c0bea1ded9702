/* The options of GNU grep that say what a line is, which are selected and how they are printed. */
#include "commands/grep/grep.h"

#include "options/common.h"
#include "output/color.h"

enum { PATHS_IF_SEVERAL, PATHS_SHOWN, PATHS_HIDDEN };

static bool invert, whole_lines, null_data, without_effect;
static bool count, quiet, only_matching, line_numbers, byte_offsets, nul_after_path;
static int binary = GREP_BINARY_NOTED, listing = GREP_LINES, paths = PATHS_IF_SEVERAL;
static uint64_t max_count = UINT64_MAX;
static uint64_t before = CLI_NOT_GIVEN, after = CLI_NOT_GIVEN, around = CLI_NOT_GIVEN;
static const char *separator = "--";

static const char refused[] = "refused: there are no regular expressions";

static bool refuse_expressions(const char *unused)
{
    (void)unused;
    cli_error("-E, -G and -P ask for regular expressions, and hayrake finds only fixed strings; "
              "leave the option out and give each string with -e, or use grep");
    return false;
}

static bool drop_separator(const char *unused)
{
    (void)unused;
    separator = NULL;
    return true;
}

const cli_option_group grep_matching_options = {
    CLI_TITLE_MATCHING,
    (const cli_option[]){
        {.letter = 'v',
         .name = "invert-match",
         .flag = &invert,
         .help = "select the lines without a match"},
        {.letter = 'x',
         .name = "line-regexp",
         .flag = &whole_lines,
         .help = "match only whole lines"},
        {.letter = 'm',
         .name = "max-count",
         .value = "N",
         .number = &max_count,
         .help = "leave an input after N selected lines"},
        {.letter = 'F',
         .name = "fixed-strings",
         .flag = &without_effect,
         .help = "no effect: patterns always are fixed strings"},
        {.letter = 'E', .name = "extended-regexp", .call = refuse_expressions, .help = refused},
        {.letter = 'G', .name = "basic-regexp", .call = refuse_expressions, .help = refused},
        {.letter = 'P', .name = "perl-regexp", .call = refuse_expressions, .help = refused},
        {0},
    },
};

const cli_option_group grep_binary_options = {
    CLI_TITLE_INPUT,
    (const cli_option[]){
        {.name = "binary-files",
         .value = "TYPE",
         .choices = "binary|text|without-match",
         .choice = &binary,
         .help = "what to take a file with a NUL byte for"},
        {.letter = 'a',
         .name = "text",
         .choice = &binary,
         .sets = GREP_BINARY_AS_TEXT,
         .help = "print the lines of binary files too"},
        {.letter = 'I',
         .name = "skip-binary",
         .choice = &binary,
         .sets = GREP_BINARY_SKIPPED,
         .help = "take binary files to have no match"},
        {.letter = 'U',
         .name = "binary",
         .flag = &without_effect,
         .help = "no effect: a CR always is part of its line"},
        {.letter = 'z',
         .name = "null-data",
         .flag = &null_data,
         .help = "lines end with NUL, in the input and in the output"},
        {0},
    },
};

const cli_option_group grep_output_options = {
    CLI_TITLE_OUTPUT,
    (const cli_option[]){
        {.letter = 'c',
         .name = "count",
         .flag = &count,
         .help = "print the number of selected lines of each input"},
        {.letter = 'l',
         .name = "files-with-matches",
         .choice = &listing,
         .sets = GREP_WITH_MATCHES,
         .help = "print the path of each input with a selected line"},
        {.letter = 'L',
         .name = "files-without-match",
         .choice = &listing,
         .sets = GREP_WITHOUT_MATCH,
         .help = "print the path of each input without one"},
        {.letter = 'q',
         .name = "quiet",
         .flag = &quiet,
         .help = "print nothing, and exit with 0 at the first selected line"},
        {.name = "silent", .flag = &quiet, .help = "GNU grep's other name for -q"},
        {.letter = 'o',
         .name = "only-matching",
         .flag = &only_matching,
         .help = "print each match on a line of its own"},
        {.letter = 'n', .name = "line-number", .flag = &line_numbers, .help = "print line numbers"},
        {.letter = 'b',
         .name = "byte-offset",
         .flag = &byte_offsets,
         .help = "print the offset of each line, or with -o of each match"},
        {.letter = 'H',
         .name = "with-filename",
         .choice = &paths,
         .sets = PATHS_SHOWN,
         .help = "print the path even for a single input"},
        {.letter = 'h',
         .name = "no-filename",
         .choice = &paths,
         .sets = PATHS_HIDDEN,
         .help = "never print the path before a line"},
        {.letter = 'Z',
         .name = "null",
         .flag = &nul_after_path,
         .help = "print NUL after each path, in place of what would follow it"},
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
         .by_digits = true,
         .help = "print N lines before and after; -N does the same"},
        {.name = "group-separator",
         .value = "TEXT",
         .text = &separator,
         .help = "print TEXT between groups of context (default: --)"},
        {.name = "no-group-separator",
         .call = drop_separator,
         .help = "print nothing between groups of context"},
        {.name = "line-buffered",
         .flag = &cli_line_buffered,
         .help = "keep no line waiting in a buffer, as is the case anyway when reading a pipe"},
        {0},
    },
};

static uint64_t context_lines(uint64_t own)
{
    return own != CLI_NOT_GIVEN ? own : around != CLI_NOT_GIVEN ? around : 0;
}

static char *separator_line(const grep_job *job)
{
    if (!separator || job->kind != GREP_LINES || (before & after & around) == CLI_NOT_GIVEN)
        return cli_format("%s", "");
    return cli_format(job->colored ? CLI_COLOR_SEPARATOR "%s" CLI_COLOR_END "\n" : "%s\n",
                      separator);
}

void grep_apply_options(grep_job *job)
{
    job->kind = quiet                            ? GREP_QUIET
                : count && listing == GREP_LINES ? GREP_COUNT
                                                 : (grep_kind)listing;
    job->binary = null_data ? GREP_BINARY_AS_TEXT : (grep_binary)binary;
    job->line_ending = null_data ? '\0' : '\n';
    job->invert = invert;
    job->whole_lines = whole_lines;
    job->with_path =
        paths == PATHS_IF_SEVERAL ? cli_several_inputs(job->operands) : paths == PATHS_SHOWN;
    job->nul_after_path = nul_after_path;
    job->line_numbers = line_numbers;
    job->byte_offsets = byte_offsets;
    job->only_matching = only_matching;
    job->colored = cli_color();
    job->escaped = cli_stdout_is_terminal();
    job->max_count = max_count;
    job->before = context_lines(before);
    job->after = context_lines(after);
    job->separator = separator_line(job);
}
