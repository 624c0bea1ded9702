/* hayrake COMMAND [OPTIONS] [PATH...] */
#include "base/progress.h"
#include "manual/manual.h"
#include "options/parse.h"
#include "options/suggest.h"
#include "platform/files.h"

#include <hayrake.h>

static const cli_command *command_named(const char *name)
{
    cli_suggestion suggestion = {.typed = name, .length = strlen(name)};
    for (const cli_command *const *command = cli_commands; *command; command++) {
        if (strcmp((*command)->name, name) == 0)
            return *command;
        cli_offer_name(&suggestion, (*command)->name);
    }
    cli_offer_name(&suggestion, "help");
    cli_offer_name(&suggestion, "--help");
    cli_offer_name(&suggestion, "--version");
    cli_offer_name(&suggestion, "--generate");
    const char *kind = name[0] == '-' ? "option" : "command";
    if (suggestion.nearest && strlen(name) > 2)
        cli_error("unknown %s '%s'; did you mean '%s'?", kind, name, suggestion.nearest);
    else if (name[0] == '-')
        cli_error("a command must come first, as in 'hayrake find %s'; see 'hayrake --help'", name);
    else
        cli_error("unknown command '%s'; see 'hayrake --help'", name);
    return NULL;
}

static void generate(const char *kind)
{
    static const struct {
        const char *kind;
        void (*write)(cli_output *out);
    } writers[] = {{"man", cli_write_man_page},
                   {"bash", cli_write_bash_completion},
                   {"zsh", cli_write_zsh_completion},
                   {"fish", cli_write_fish_completion}};
    for (size_t i = 0; kind && i < sizeof writers / sizeof *writers; i++) {
        if (strcmp(kind, writers[i].kind) == 0) {
            writers[i].write(cli_stdout);
            return;
        }
    }
    cli_error("--generate takes one of man|bash|zsh|fish");
}

static bool asks_for_help(const char *argument)
{
    return strcmp(argument, "--help") == 0 || strcmp(argument, "-h") == 0 ||
           strcmp(argument, "help") == 0;
}

static void help(const char *topic)
{
    if (!topic || asks_for_help(topic)) {
        cli_write_overview(cli_stdout);
        return;
    }
    const cli_command *command = command_named(topic);
    if (command)
        cli_write_command_help(cli_stdout, command);
}

static int execute(const char *name, const char **arguments)
{
    const cli_command *command = command_named(name);
    if (!command)
        return CLI_EXIT_ERROR;
    cli_texts operands;
    cli_parse_result result = cli_parse(command, cli_commands, arguments, &operands);
    if (result == CLI_HELP_WANTED)
        cli_write_command_help(cli_stdout, command);
    return result == CLI_PARSED ? command->execute(operands) : CLI_EXIT_OK;
}

static bool asks_for_version(const char *argument)
{
    return argument && (strcmp(argument, "--version") == 0 || strcmp(argument, "-V") == 0);
}

static int dispatch(const char **arguments)
{
    const char *first = arguments[0];
    if (!first) {
        cli_output errors = cli_output_to_file(CLI_STDERR);
        cli_write_overview(&errors);
        cli_flush(&errors);
        cli_output_free(&errors);
        return CLI_EXIT_ERROR;
    }
    if (asks_for_help(first))
        help(arguments[1]);
    else if (asks_for_version(first))
        cli_printf(cli_stdout, "hayrake %s\nbuilt with: %s\n", hayrake_version(), CLI_BUILT_IN);
    else if (strcmp(first, "--generate") == 0)
        generate(arguments[1]);
    else
        return execute(first, arguments + 1);
    return CLI_EXIT_OK;
}

static bool is_fgrep(const char *program)
{
    hl_chunk name = hl_chunk_of(cli_last_name(program));
    return hl_is(name, "fgrep") || hl_same_in_any_case(name, "fgrep.exe");
}

int main(int count, char **arguments)
{
    const char **after_name = cli_start_process(count, arguments);
    if (!after_name)
        return CLI_EXIT_ERROR;
    bool as_grep = count > 0 && is_fgrep(arguments[0]) && !asks_for_version(after_name[0]);
    int status = as_grep ? execute("grep", after_name) : dispatch(after_name);
    cli_progress_stage(NULL, 0);
    cli_flush(cli_stdout);
    return cli_failed() ? CLI_EXIT_ERROR : status;
}
