#include "manual/manual.h"

#include "lists/utf8.h"
#include "options/table.h"

#include <hayrake.h>

#include <stdlib.h>

/* Writes one character that is not ASCII by its code point, and returns its length. */
static size_t put_code_point(cli_output *out, const char *text)
{
    hl_chunk character = hl_first_character(hl_chunk_of(text));
    cli_printf(out, "\\[u%04X]", (unsigned)hl_code_point(character));
    return character.length;
}

/* Text that roff shows as it is, so that a command can be copied from the page. */
static void put_roff(cli_output *out, const char *text)
{
    static const char special[] = "\\-'`^~\n";
    static const char *const escapes[] = {"\\e",   "\\-",   "\\(aq",  "\\(ga",
                                          "\\(ha", "\\(ti", "\n.PP\n"};
    for (const char *at = text; *at; at++) {
        const char *found = strchr(special, *at);
        if (*at == '.' && (at == text || at[-1] == '\n'))
            cli_put_text(out, "\\&");
        if (found)
            cli_put_text(out, escapes[found - special]);
        else if ((uint8_t)*at >= 0x80)
            at += put_code_point(out, at) - 1;
        else
            cli_put_char(out, *at);
    }
}

static void put_between(cli_output *out, const char *before, const char *text, const char *after)
{
    cli_put_text(out, before);
    put_roff(out, text);
    cli_put_text(out, after);
}

static void put_option(cli_output *out, const cli_option *option)
{
    cli_put_text(out, ".TP\n");
    if (option->letter)
        cli_printf(out, "\\fB\\-%c\\fR, ", option->letter);
    put_between(out, "\\fB\\-\\-", option->name, "\\fR");
    if (option->implied)
        put_between(out, "[=\\fI", option->value, "\\fR]");
    else if (option->value)
        put_between(out, " \\fI", option->value, "\\fR");
    put_between(out, "\n", option->help, "\n");
    if (option->choices)
        put_between(out, "(", option->choices, ")\n");
}

/* The first command before `command` that has this very option, or NULL. */
static const cli_command *described_earlier(const cli_command *command, const cli_option *option)
{
    for (const cli_command *const *earlier = cli_commands; *earlier != command; earlier++) {
        cli_option_table table = cli_option_table_of(*earlier);
        const cli_option *same = cli_option_named(table, option->name, strlen(option->name));
        bool found = same && same->letter == option->letter && !strcmp(same->help, option->help);
        free(table.rows);
        if (found)
            return *earlier;
    }
    return NULL;
}

static void put_options(cli_output *out, const cli_command *command)
{
    cli_option_table table = cli_option_table_of(command);
    cli_output shared = {0};
    for (size_t i = 0; i + 1 < table.count; i++) {
        const cli_option *option = &table.rows[i].option;
        if (described_earlier(command, option))
            put_between(&shared, shared.start ? ",\n\\fB\\-\\-" : "\\fB\\-\\-", option->name,
                        "\\fR");
        else
            put_option(out, option);
    }
    if (shared.start) {
        cli_put_text(out, ".PP\nAlso, as described above:\n");
        cli_put(out, shared.start, cli_output_length(&shared));
        cli_put_text(out, ".\n");
    }
    cli_output_free(&shared);
    free(table.rows);
}

static void put_command(cli_output *out, const cli_command *command)
{
    put_between(out, ".SS hayrake ", command->name, " \\fR[\\fIOPTIONS\\fR]");
    if (command->operands)
        put_between(out, " ", command->operands, "");
    put_between(out, "\n", command->description, "\n");
    put_options(out, command);
}

void cli_write_man_page(cli_output *out)
{
    cli_put_text(out, ".TH HAYRAKE 1 \"\" \"hayrake " HAYRAKE_VERSION "\" \"User Commands\"\n"
                      ".nh\n.ad l\n"
                      ".SH NAME\nhayrake \\- " CLI_TAGLINE "\n"
                      ".SH SYNOPSIS\n"
                      "\\fBhayrake\\fR \\fICOMMAND\\fR [\\fIOPTIONS\\fR] [\\fIPATH\\fR...]\n.br\n"
                      "\\fBhayrake\\fR [\\fICOMMAND\\fR] \\fB\\-\\-help\\fR\n.br\n"
                      "\\fBhayrake \\-\\-version\\fR\n.br\n"
                      "\\fBhayrake \\-\\-generate\\fR man|bash|zsh|fish\n");
    put_between(out, ".SH DESCRIPTION\n", cli_introduction, "\n");
    for (const cli_command *const *command = cli_commands; *command; command++) {
        put_between(out, ".TP\n.B ", (*command)->name, "\n");
        put_between(out, "", (*command)->summary, "\n");
    }
    cli_put_text(out, ".SH COMMANDS\n");
    for (const cli_command *const *command = cli_commands; *command; command++)
        put_command(out, *command);

    put_between(out, ".SH EXIT STATUS\n", cli_exit_statuses, "\n");
    cli_put_text(out, ".SH ENVIRONMENT\n"
                      ".TP\n.B NO_COLOR\nif not empty, turns off colour on a terminal\n"
                      ".TP\n.B HAYRAKE_CPU\nforces a kernel: portable, avx2, avx512 or neon\n"
                      ".SH EXAMPLES\n");
    for (const cli_command *const *command = cli_commands; *command; command++) {
        for (const cli_example *example = (*command)->examples; example->command; example++) {
            put_between(out, ".TP\n\\fB", example->command, "\\fR\n");
            put_between(out, "", example->meaning, "\n");
        }
    }
    cli_put_text(out, ".SH SEE ALSO\n.BR grep (1)\n");
}
