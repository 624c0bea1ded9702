/* A command's options, gathered from its groups. */
#ifndef CLI_TABLE_H
#define CLI_TABLE_H

#include "options/command.h"

typedef struct {
    cli_option option;
    const char *title;
} cli_option_row;

/* Rows of one title stand together. No name or letter occurs twice. The last row is --help, the
 * only one without a target. */
typedef struct {
    cli_option_row *rows; /* the caller frees them */
    size_t count;
} cli_option_table;

cli_option_table cli_option_table_of(const cli_command *command);

/* NULL if there is none. */
const cli_option *cli_option_named(cli_option_table table, const char *name, size_t length);
const cli_option *cli_option_lettered(cli_option_table table, char letter);

#endif
