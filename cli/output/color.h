/* The colours of GNU grep, in its own escape sequences, for every command. */
#ifndef CLI_COLOR_H
#define CLI_COLOR_H

#include "output/output.h"

#define CLI_COLOR_MATCH "\033[01;31m\033[K"
#define CLI_COLOR_PATH "\033[35m\033[K"
#define CLI_COLOR_NUMBER "\033[32m\033[K"
#define CLI_COLOR_SEPARATOR "\033[36m\033[K"
#define CLI_COLOR_END "\033[m\033[K"

static inline void cli_put_color(cli_output *out, bool colored, const char *color)
{
    if (colored)
        cli_put_text(out, color);
}

#endif
