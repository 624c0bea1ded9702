/* A command. Each is defined in cli/commands/NAME/command.c and listed in command.c. */
#ifndef CLI_COMMAND_H
#define CLI_COMMAND_H

#include "options/option.h"

enum { CLI_EXIT_OK = 0, CLI_EXIT_NO_MATCH = 1, CLI_EXIT_ERROR = 2 };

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

    /* Runs once the options are stored, and gives the exit status. The caller flushes cli_stdout,
     * and exits with CLI_EXIT_ERROR instead if cli_error was ever called. */
    int (*run)(cli_texts operands);
} cli_command;

extern const cli_command cli_find_command, cli_count_command, cli_grep_command, cli_mask_command,
    cli_replace_command, cli_compile_command, cli_info_command, cli_draw_command, cli_dna_command,
    cli_scan_command;

/* Ends with NULL. */
extern const cli_command *const cli_commands[];

#endif
