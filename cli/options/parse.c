#include "options/parse.h"

#include "base/memory.h"
#include "options/suggest.h"
#include "options/table.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const cli_command *command;
    const cli_command *const *commands;
    cli_option_table table;
    const char **next;
    bool help_wanted;
} parser;

static const char digits[] = "0123456789";

static bool parse_number(const char *name, const char *value, uint64_t *number)
{
    if (!*value || value[strspn(value, digits)]) {
        cli_error("--%s needs a whole number, 0 or more, not '%s'", name, value);
        return false;
    }
    errno = 0;
    *number = strtoull(value, NULL, 10);
    if (errno == ERANGE)
        cli_error("--%s: %s is too large", name, value);
    return errno != ERANGE;
}

/* The index of `value` among "a|b|c", or -1. */
static int choice_index(const char *choices, const char *value)
{
    for (int index = 0;; index++) {
        size_t length = strcspn(choices, "|");
        if (strncmp(choices, value, length) == 0 && value[length] == '\0')
            return index;
        if (!choices[length])
            return -1;
        choices += length + 1;
    }
}

static bool store(parser *self, const cli_option *option, const char *value)
{
    int choice = option->choices ? choice_index(option->choices, value) : option->sets;
    if (choice < 0) {
        cli_error("--%s takes one of %s, not '%s'", option->name, option->choices, value);
        return false;
    }
    if (option->call)
        return option->call(value);
    if (option->number)
        return parse_number(option->name, value, option->number);
    if (option->flag) {
        *option->flag = true;
    } else if (option->choice) {
        *option->choice = choice;
    } else if (option->text) {
        *option->text = value;
    } else if (option->texts) {
        cli_texts *texts = option->texts;
        texts->items = cli_resize(texts->items, texts->count + 1, sizeof *texts->items);
        texts->items[texts->count++] = value;
    } else {
        self->help_wanted = true;
    }
    return true;
}

/* `attached` is the value that came in the same argument, or NULL. */
static bool take(parser *self, const cli_option *option, const char *attached)
{
    if (!option->value && attached) {
        cli_error("--%s takes no value", option->name);
        return false;
    }
    if (!option->value || attached)
        return store(self, option, attached ? attached : "");

    const char *following = *self->next;
    bool is_choice = following && option->choices && choice_index(option->choices, following) >= 0;
    if (option->implied && !is_choice)
        return store(self, option, option->implied);
    if (!following) {
        cli_error("a value is missing: --%s %s", option->name, option->value);
        return false;
    }
    return store(self, option, *self->next++);
}

static const cli_command *command_with_option(const parser *self, const char *name, size_t length)
{
    for (const cli_command *const *command = self->commands; *command; command++) {
        cli_option_table table = cli_option_table_of(*command);
        bool found = cli_option_named(table, name, length);
        free(table.rows);
        if (found)
            return *command;
    }
    return NULL;
}

static void report_unknown(const parser *self, const char *name, size_t length)
{
    const char *command = self->command->name;
    const cli_command *owner = command_with_option(self, name, length);
    cli_suggestion suggestion = {.typed = name, .length = length};
    for (size_t i = 0; i < self->table.count; i++)
        cli_offer_name(&suggestion, self->table.rows[i].option.name);

    if (suggestion.nearest && owner)
        cli_error("--%.*s is an option of %s, not of %s; did you mean --%s?", (int)length, name,
                  owner->name, command, suggestion.nearest);
    else if (suggestion.nearest)
        cli_error("unknown option --%.*s; did you mean --%s?", (int)length, name,
                  suggestion.nearest);
    else if (owner)
        cli_error("--%.*s is an option of %s, not of %s; see 'hayrake %s --help'", (int)length,
                  name, owner->name, command, command);
    else
        cli_error("unknown option --%.*s; see 'hayrake %s --help'", (int)length, name, command);
}

static bool parse_long(parser *self, const char *name)
{
    size_t length = strcspn(name, "=");
    const cli_option *option = cli_option_named(self->table, name, length);
    if (!option) {
        report_unknown(self, name, length);
        return false;
    }
    return take(self, option, name[length] ? name + length + 1 : NULL);
}

/* Takes the digits at `*at` as the value of `option`, and leaves `*at` on the last of them. */
static bool take_digits(parser *self, const cli_option *option, const char **at)
{
    size_t length = strspn(*at, digits);
    char *value = cli_format("%.*s", (int)length, *at);
    bool valid = store(self, option, value);
    free(value);
    *at += length - 1;
    return valid;
}

static void report_unknown_letter(const parser *self, const char *letters, char letter)
{
    if (cli_option_named(self->table, letters, strlen(letters)))
        cli_error("unknown option -%s; did you mean --%s?", letters, letters);
    else
        cli_error("unknown option -%c; see 'hayrake %s --help'", letter, self->command->name);
}

static bool parse_letters(parser *self, const char *letters)
{
    for (const char *at = letters; *at; at++) {
        const cli_option *option = cli_option_lettered(self->table, *at);
        if (!option) {
            report_unknown_letter(self, letters, *at);
            return false;
        }
        if (option->value && option->letter == *at)
            return take(self, option, at[1] ? at + 1 : NULL);
        if (!(option->value ? take_digits(self, option, &at) : take(self, option, NULL)))
            return false;
    }
    return true;
}

cli_parse_result cli_parse(const cli_command *command, const cli_command *const *commands,
                           const char **arguments, cli_texts *operands)
{
    parser self = {.command = command,
                   .commands = commands,
                   .table = cli_option_table_of(command),
                   .next = arguments};
    *operands = (cli_texts){.items = arguments};
    bool valid = true, options_ended = false;
    while (valid && !self.help_wanted && *self.next) {
        const char *argument = *self.next++;
        if (options_ended || argument[0] != '-' || argument[1] == '\0')
            operands->items[operands->count++] = argument;
        else if (argument[1] != '-')
            valid = parse_letters(&self, argument + 1);
        else if (argument[2] != '\0')
            valid = parse_long(&self, argument + 2);
        else
            options_ended = true;
    }
    free(self.table.rows);

    if (self.help_wanted)
        return CLI_HELP_WANTED;
    if (valid && operands->count > 0 && !command->operands) {
        cli_error("%s takes no path; if '%s' holds the patterns, put -f before it", command->name,
                  operands->items[0]);
        valid = false;
    }
    return valid ? CLI_PARSED : CLI_MISUSED;
}
