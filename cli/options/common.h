/* Options that several commands share. A command lists the groups that it honours. */
#ifndef CLI_COMMON_H
#define CLI_COMMON_H

#include "options/option.h"

#include <hayrake.h>

/* Titles for a command's own groups, so that they join these in the help. */
#define CLI_TITLE_MATCHING "Matching"
#define CLI_TITLE_INPUT "Input"
#define CLI_TITLE_OUTPUT "Output"

extern const cli_option_group cli_mode_options;  /* --mode */
extern const cli_option_group cli_input_options; /* --glob, -j */
extern const cli_option_group cli_json_options;  /* --json */
extern const cli_option_group cli_color_options; /* --color */
extern const cli_option_group cli_colour_synonym;

hayrake_mode cli_mode(hayrake_mode unless_given);
cli_texts cli_globs(void);
unsigned cli_threads(void);
bool cli_json(void);

/* Whether to colour standard output, by --color, NO_COLOR and the terminal. */
bool cli_color(void);

/* Whether to print the form for people, and not fields or JSON. */
bool cli_for_people(void);

#endif
