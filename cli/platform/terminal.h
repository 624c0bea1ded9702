/* Terminals: on Windows, the console. */
#ifndef CLI_PLATFORM_TERMINAL_H
#define CLI_PLATFORM_TERMINAL_H

#include "platform/platform.h"

bool cli_is_terminal(int stream);

/* Whether `stream` is a terminal that takes the escape codes for colour and the cursor. */
bool cli_takes_escapes(int stream);

/* The columns of the terminal on `stream`; 80 if that is unknown. */
unsigned cli_terminal_width(int stream);

/* Whether the shell has given the terminal on standard error to another job. */
bool cli_in_background(void);

#endif
