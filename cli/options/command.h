/* What a command is to the parser and the manual. Each is defined in commands/NAME/command.c. */
#ifndef CLI_COMMAND_H
#define CLI_COMMAND_H

#include "base/report.h"
#include "options/option.h"

typedef struct {
    const char *command; /* a whole shell command */
    const char *meaning;
} cli_example;

typedef struct {
    const char *name;
    const char *summary;                   /* a phrase in lower case, without a full stop */
    const char *operands;                  /* "[PATH...]"; NULL if the command takes none */
    const char *description;               /* sentences; a line feed starts a paragraph */
    const cli_option_group *const *groups; /* ends with NULL; of equal options the first counts */
    const cli_example *examples;           /* ends with {0} */

    /* Called once the options are stored, and gives the exit status. The caller flushes cli_stdout,
     * and exits with CLI_EXIT_ERROR instead if cli_error was ever called. */
    int (*execute)(cli_texts operands);
} cli_command;

#endif
