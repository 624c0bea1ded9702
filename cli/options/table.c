#include "options/table.h"

#include "base/memory.h"
#include "lists/utf8.h"

#include <string.h>

const cli_option *cli_option_named(cli_option_table table, const char *name, size_t length)
{
    for (size_t i = 0; i < table.count; i++) {
        const cli_option *option = &table.rows[i].option;
        if (strncmp(option->name, name, length) == 0 && option->name[length] == '\0')
            return option;
    }
    return NULL;
}

const cli_option *cli_option_lettered(cli_option_table table, char letter)
{
    for (size_t i = 0; i < table.count; i++) {
        const cli_option *option = &table.rows[i].option;
        if (option->letter == letter || (option->by_digits && hl_is_digit(letter)))
            return option;
    }
    return NULL;
}

static void add_row(cli_option_table *table, size_t *capacity, cli_option option, const char *title)
{
    if (cli_option_named(*table, option.name, strlen(option.name)))
        return;
    if (cli_option_lettered(*table, option.letter))
        option.letter = 0;
    size_t place = table->count;
    for (size_t i = 0; i < table->count; i++)
        if (strcmp(table->rows[i].title, title) == 0)
            place = i + 1;
    table->rows = cli_grow(table->rows, capacity, table->count + 1, sizeof *table->rows);
    memmove(table->rows + place + 1, table->rows + place,
            (table->count++ - place) * sizeof *table->rows);
    table->rows[place] = (cli_option_row){option, title};
}

cli_option_table cli_option_table_of(const cli_command *command)
{
    cli_option_table table = {0};
    size_t capacity = 0;
    for (const cli_option_group *const *group = command->groups; *group; group++)
        for (const cli_option *option = (*group)->options; option->name; option++)
            add_row(&table, &capacity, *option, (*group)->title);
    add_row(&table, &capacity,
            (cli_option){.letter = 'h', .name = "help", .help = "show this help"}, "Help");
    return table;
}
