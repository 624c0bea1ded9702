#include "options/command.h"
#include "input/patterns/patterns.h"
#include "options/common.h"
#include "search/scanner.h"

static const char *path;

static const cli_option_group compile_options = {
    CLI_TITLE_OUTPUT,
    (const cli_option[]){
        {.letter = 'o',
         .name = "output",
         .value = "FILE",
         .text = &path,
         .help = "write the matcher to FILE; - is standard output"},
        {0},
    },
};

static void refuse_if_output(const char *input)
{
    hr_file_facts read, written;
    if (hr_path_describe(input, &read) == 0 && hr_path_describe(path, &written) == 0 &&
        hr_same_file(&read, &written))
        cli_fatal("%s: the matcher would overwrite its own list; give -o another name", path);
}

/* A compiled matcher may be replaced by a larger one, since that keeps all of it. */
static void protect_lists(const cli_patterns *patterns)
{
    cli_pattern_request request = cli_given_patterns();
    for (size_t i = 0; i < patterns->sources.count; i++)
        if (patterns->sources.items[i].is_file && !patterns->sources.items[i].compiled)
            refuse_if_output(patterns->sources.items[i].argument);
    for (size_t i = 0; i < request.map_paths.count; i++)
        refuse_if_output(request.map_paths.items[i]);
    for (size_t i = 0; i < request.allow_paths.count; i++)
        refuse_if_output(request.allow_paths.items[i]);
    for (size_t i = 0; i < request.remove_paths.count; i++)
        refuse_if_output(request.remove_paths.items[i]);
}

static int execute(cli_texts operands)
{
    (void)operands;
    if (!path)
        cli_fatal("compile needs -o FILE, such as -o words.hrk");
    bool standard = strcmp(path, "-") == 0;
    if (standard && cli_stdout_is_terminal())
        cli_fatal("a matcher is binary; redirect the output, or give -o a file");

    cli_patterns *patterns = cli_patterns_load(0);
    if (standard) {
        cli_check(hayrake_save(patterns->matcher, cli_write_bytes, cli_stdout));
    } else {
        protect_lists(patterns);
        hayrake_error error;
        if (hayrake_save_file(patterns->matcher, path, &error) != HAYRAKE_OK)
            cli_error("%s", error.message);
    }
    cli_patterns_free(patterns);
    return CLI_EXIT_OK;
}

const cli_command cli_compile_command = {
    .name = "compile",
    .summary = "save a matcher, to load it at once later",
    .description = "Builds the matcher and writes it, with its labels and its options for text, to "
                   "a file that -f takes in place of a list. An existing file is replaced all at "
                   "once or not at all.",
    .groups = (const cli_option_group *const[]){CLI_PATTERN_GROUPS, &compile_options, NULL},
    .examples =
        (const cli_example[]){
            {"hayrake compile -i -w -f words.txt -o words.hrk", "build once"},
            {"hayrake find -f words.hrk story.txt", "search with it; -i and -w still apply"},
            {0},
        },
    .execute = execute,
};
