#include "manual/manual.h"

#include "options/table.h"

#include <ctype.h>
#include <stdlib.h>

enum { OPTION_COLUMN = 30, COMMAND_COLUMN = 12, NARROWEST = 60, WIDEST = 100 };

const char cli_introduction[] =
    "Patterns come from -e PATTERN and from -f FILE, which is a list or a compiled matcher. No "
    "path, or -, is standard input. Folders are searched recursively, and gzip, zstd, xz and bzip2 "
    "files are decompressed.";

const char cli_exit_statuses[] =
    "The exit status is 2 on an error. Otherwise find, count, grep and dna give 0 for a match and "
    "1 for none, scan gives 1 for a hit and 0 for none, and the others give 0.";

/* Fills lines with `text`, starting where the cursor stands: at column `indent`. */
static void put_wrapped(cli_output *out, const char *text, size_t indent)
{
    size_t width = cli_terminal_width(CLI_STDOUT);
    width = width < NARROWEST ? NARROWEST : width > WIDEST ? WIDEST : width;
    for (size_t column = indent; *text;) {
        size_t length = strcspn(text, " \n");
        if (column > indent && column + 1 + length >= width) {
            cli_put_char(out, '\n');
            cli_put_repeated(out, " ", indent);
            column = indent;
        } else if (column > indent) {
            cli_put_char(out, ' ');
            column++;
        }
        cli_put(out, text, length);
        column += length;
        text += length;
        if (*text == '\n' && text[1]) {
            cli_put_char(out, '\n');
            column = width;
        }
        text += strspn(text, " \n");
    }
    cli_put_char(out, '\n');
}

/* A term with its meaning beside it, or under it if the term is too long. Frees the term. */
static void put_entry(cli_output *out, char *term, const char *meaning, size_t column)
{
    size_t used = 2 + strlen(term);
    cli_printf(out, "  %s", term);
    if (used + 2 > column) {
        cli_put_char(out, '\n');
        used = 0;
    }
    cli_put_repeated(out, " ", column - used);
    put_wrapped(out, meaning, column);
    free(term);
}

static void put_option(cli_output *out, const cli_option *option)
{
    const char short_form[] = {'-', option->letter, ',', '\0'};
    const char *before_value = option->implied ? "[=" : option->value ? " " : "";
    char *term =
        cli_format("%3s --%s%s%s%s", option->letter ? short_form : "", option->name, before_value,
                   option->value ? option->value : "", option->implied ? "]" : "");
    char *meaning = option->choices ? cli_format("%s (%s)", option->help, option->choices) : NULL;
    put_entry(out, term, meaning ? meaning : option->help, OPTION_COLUMN);
    free(meaning);
}

static void put_example(cli_output *out, const cli_example *example)
{
    put_entry(out, cli_format("%s", example->command), example->meaning, 6);
}

void cli_write_overview(cli_output *out)
{
    cli_put_text(out, "hayrake: " CLI_TAGLINE "\n\n"
                      "Usage: hayrake COMMAND [OPTIONS] [PATH...]\n"
                      "       hayrake COMMAND --help\n"
                      "       hayrake --version\n"
                      "       hayrake --generate man|bash|zsh|fish\n\nCommands:\n");
    for (const cli_command *const *command = cli_commands; *command; command++)
        put_entry(out, cli_format("%s", (*command)->name), (*command)->summary, COMMAND_COLUMN);
    cli_put_char(out, '\n');
    put_wrapped(out, cli_introduction, 0);
    cli_put_char(out, '\n');
    put_wrapped(out, cli_exit_statuses, 0);
    cli_put_text(out, "\nExamples:\n");
    for (const cli_command *const *command = cli_commands; *command; command++)
        cli_printf(out, "  %s\n", (*command)->examples[0].command);
}

void cli_write_command_help(cli_output *out, const cli_command *command)
{
    cli_printf(out, "%c%s.\n\nUsage: hayrake %s [OPTIONS]%s%s\n\n", toupper(command->summary[0]),
               command->summary + 1, command->name, command->operands ? " " : "",
               command->operands ? command->operands : "");
    put_wrapped(out, command->description, 0);

    cli_option_table table = cli_option_table_of(command);
    for (size_t i = 0; i < table.count; i++) {
        if (i == 0 || strcmp(table.rows[i].title, table.rows[i - 1].title) != 0)
            cli_printf(out, "\n%s:\n", table.rows[i].title);
        put_option(out, &table.rows[i].option);
    }
    free(table.rows);

    cli_put_text(out, "\nExamples:\n");
    for (const cli_example *example = command->examples; example->command; example++)
        put_example(out, example);
}
