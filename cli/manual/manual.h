/* This folder owns help, the man page and the shell completions, all written from the commands and
 * their options. */
#ifndef CLI_MANUAL_H
#define CLI_MANUAL_H

#include "commands/commands.h"
#include "output/output.h"

#define CLI_TAGLINE "find many fixed strings in one pass over a text"

/* What holds for every command, in the form of a command's description. */
extern const char cli_introduction[];
extern const char cli_exit_statuses[];

void cli_write_overview(cli_output *out);
void cli_write_command_help(cli_output *out, const cli_command *command);
void cli_write_man_page(cli_output *out);
void cli_write_bash_completion(cli_output *out);
void cli_write_zsh_completion(cli_output *out);
void cli_write_fish_completion(cli_output *out);

#endif
