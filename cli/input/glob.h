/* Wildcards in the names of files, and the rules of --glob. */
#ifndef CLI_GLOB_H
#define CLI_GLOB_H

#include "options/option.h"

/* Whether to take a file or folder that was met in a folder. `path` is as it will be printed, and
 * `inner` is its part below the operand. The last glob that matches decides. If none does, a folder
 * is entered, and a file is taken unless some glob chooses files. */
bool cli_globs_allow(cli_texts globs, const char *path, const char *inner, bool folder);

#endif
