/* Turns a command's operands into the paths of its inputs. */
#ifndef CLI_WALK_H
#define CLI_WALK_H

#include "options/option.h"

typedef struct cli_walk cli_walk;

/* No operand means "-". Folders are entered depth first, in the byte order of their names. Inside
 * them --glob applies, and links, devices and pipes are passed over. */
cli_walk *cli_walk_new(cli_texts operands);
void cli_walk_free(cli_walk *walk);

/* The next path, which the caller frees, or NULL at the end. A folder that cannot be listed is
 * given as a path too: opening it as an input then reports why. */
char *cli_walk_next(cli_walk *walk);

/* Whether there are several operands or a folder, so that output should name its input. */
bool cli_several_inputs(cli_texts operands);

#endif
