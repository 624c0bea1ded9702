#include "manual/manual.h"

#include "options/table.h"

#include <stdlib.h>

typedef void option_writer(cli_output *out, const cli_command *command, const cli_option *option);

static void each_option(cli_output *out, const cli_command *command, option_writer *write)
{
    cli_option_table table = cli_option_table_of(command);
    for (size_t i = 0; i < table.count; i++)
        write(out, command, &table.rows[i].option);
    free(table.rows);
}

static bool takes_path(const cli_option *option)
{
    return strcmp(option->value, "FILE") == 0;
}

static void put_choices(cli_output *out, const char *choices)
{
    for (; *choices; choices++)
        cli_put_char(out, (char)(*choices == '|' ? ' ' : *choices));
}

/* Text inside single quotes, with a backslash before each of the `special` characters. */
static void put_quoted(cli_output *out, const char *text, const char *special)
{
    for (; *text; text++) {
        if (strchr(special, *text))
            cli_put_char(out, '\\');
        if (*text == '\'')
            cli_put_text(out, "'\\''");
        else
            cli_put_char(out, *text);
    }
}

/* ---- bash ---- */

static void put_bash_names(cli_output *out, const cli_command *command, const cli_option *option)
{
    (void)command;
    if (option->letter)
        cli_printf(out, " -%c", option->letter);
    cli_printf(out, " --%s", option->name);
}

static void put_bash_value(cli_output *out, const cli_command *command, const cli_option *option)
{
    if (!option->value || takes_path(option))
        return;
    cli_printf(out, "    %s:--%s", command->name, option->name);
    if (option->letter)
        cli_printf(out, " | %s:-%c", command->name, option->letter);
    cli_put_text(out, ") words='");
    put_choices(out, option->choices ? option->choices : "");
    cli_put_text(out, "' ;;\n");
}

void cli_write_bash_completion(cli_output *out)
{
    cli_put_text(out, "_hayrake() {\n"
                      "    local word=${COMP_WORDS[COMP_CWORD]} words\n"
                      "    local before=${COMP_WORDS[COMP_CWORD-1]}\n"
                      "    [[ $word == = ]] && word=\n"
                      "    [[ $before == = ]] && before=${COMP_WORDS[COMP_CWORD-2]}\n"
                      "    COMPREPLY=()\n"
                      "    local place=${COMP_WORDS[1]}:$before\n"
                      "    ((COMP_CWORD == 1)) && place=help:help\n"
                      "    case $place in\n"
                      "    --generate:*) words='man bash zsh fish' ;;\n"
                      "    help:help) words='--help --version --generate");
    for (const cli_command *const *command = cli_commands; *command; command++)
        cli_printf(out, " %s", (*command)->name);
    cli_put_text(out, "' ;;\n");
    for (const cli_command *const *command = cli_commands; *command; command++) {
        each_option(out, *command, put_bash_value);
        cli_printf(out, "    %s:*)\n        [[ $word == -* ]] || return 0\n        words='",
                   (*command)->name);
        each_option(out, *command, put_bash_names);
        cli_put_text(out, "' ;;\n");
    }
    cli_put_text(out, "    esac\n"
                      "    compopt +o default 2>/dev/null\n"
                      "    mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$word\")\n"
                      "}\n"
                      "complete -o default -F _hayrake hayrake\n");
}

/* ---- zsh ---- */

static void put_zsh_meaning(cli_output *out, const cli_option *option)
{
    cli_put_char(out, '[');
    put_quoted(out, option->help, "[]:\\");
    cli_put_char(out, ']');
    if (option->value) {
        cli_put_text(out, option->implied ? "::" : ":");
        put_quoted(out, option->value, ":\\");
        if (option->choices) {
            cli_put_text(out, ":(");
            put_choices(out, option->choices);
            cli_put_char(out, ')');
        } else {
            cli_put_text(out, takes_path(option) ? ":_files" : ": ");
        }
    }
    cli_put_text(out, "' \\\n");
}

static void put_zsh_option(cli_output *out, const cli_command *command, const cli_option *option)
{
    (void)command;
    const char *repeats = option->texts || option->call ? "*" : "";
    if (option->letter) {
        cli_printf(out, "        '%s-%c%s", repeats, option->letter, option->value ? "+" : "");
        put_zsh_meaning(out, option);
    }
    const char *joint = option->implied ? "=-" : option->value ? "=" : "";
    cli_printf(out, "        '%s--%s%s", repeats, option->name, joint);
    put_zsh_meaning(out, option);
}

void cli_write_zsh_completion(cli_output *out)
{
    cli_put_text(out, "#compdef hayrake\n\nlocal -a subcommands=(\n");
    for (const cli_command *const *command = cli_commands; *command; command++) {
        cli_printf(out, "    '%s:", (*command)->name);
        put_quoted(out, (*command)->summary, "\\");
        cli_put_text(out, "'\n");
    }
    cli_put_text(out,
                 ")\n"
                 "if ((CURRENT == 2)) || [[ $words[2] == help ]]; then\n"
                 "    _describe command subcommands || compadd -- --help --version --generate\n"
                 "    return\n"
                 "fi\n"
                 "shift words\n"
                 "((CURRENT--))\n"
                 "case $words[1] in\n"
                 "--generate) compadd man bash zsh fish ;;\n");
    for (const cli_command *const *command = cli_commands; *command; command++) {
        cli_printf(out, "%s)\n    _arguments -s -S \\\n", (*command)->name);
        each_option(out, *command, put_zsh_option);
        cli_printf(out, "        %s;;\n", (*command)->operands ? "'*:path:_files' " : "");
    }
    cli_put_text(out, "esac\n");
}

/* ---- fish ---- */

static void put_fish_option(cli_output *out, const cli_command *command, const cli_option *option)
{
    cli_printf(out, "complete -c hayrake -n '__hayrake_runs %s' -l %s", command->name,
               option->name);
    if (option->letter)
        cli_printf(out, " -s %c", option->letter);
    if (option->value)
        cli_put_text(out, takes_path(option) ? " -r" : " -x");
    if (option->choices) {
        cli_put_text(out, " -a '");
        put_choices(out, option->choices);
        cli_put_char(out, '\'');
    }
    cli_put_text(out, " -d '");
    put_quoted(out, option->help, "\\");
    cli_put_text(out, "'\n");
}

void cli_write_fish_completion(cli_output *out)
{
    cli_put_text(out,
                 "function __hayrake_runs\n"
                 "    set -l words (commandline -opc)\n"
                 "    test \"$words[2]\" = \"$argv[1]\"\n"
                 "end\n"
                 "complete -c hayrake -n __hayrake_runs -f -l help -l version\n"
                 "complete -c hayrake -n __hayrake_runs -x -l generate -a 'man bash zsh fish'\n");
    for (const cli_command *const *command = cli_commands; *command; command++) {
        cli_printf(out, "complete -c hayrake -n __hayrake_runs -f -a %s -d '", (*command)->name);
        put_quoted(out, (*command)->summary, "\\");
        cli_put_text(out, "'\n");
        each_option(out, *command, put_fish_option);
    }
}
