/* This folder owns the commands, each in a subfolder that knows none of the others. NAME/command.c
 * has a command's options, its help and its entry. */
#ifndef CLI_COMMANDS_H
#define CLI_COMMANDS_H

#include "options/command.h"

/* In the order of the help. Ends with NULL. */
extern const cli_command *const cli_commands[];

#endif
