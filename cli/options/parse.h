/* Reads a command's arguments into the targets of its options. */
#ifndef CLI_PARSE_H
#define CLI_PARSE_H

#include "options/command.h"

typedef enum { CLI_PARSED, CLI_HELP_WANTED, CLI_MISUSED } cli_parse_result;

/* Options and operands may come in any order until "--". `arguments` ends with NULL; the operands
 * are moved to its front. CLI_MISUSED has been reported, with the help of all the `commands` if the
 * option is another's. */
cli_parse_result cli_parse(const cli_command *command, const cli_command *const *commands,
                           const char **arguments, cli_texts *operands);

#endif
