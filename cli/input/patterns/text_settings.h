/* The options for human text with their files read, or as a compiled matcher saved them. */
#ifndef CLI_TEXT_SETTINGS_H
#define CLI_TEXT_SETTINGS_H

#include "input/list/list.h"
#include "input/patterns/options.h"

#include <hayrake.h>

typedef struct {
    uint32_t flags, max_ignored;
    hl_list ignored, word_characters; /* a character a row */
    hl_list map;                      /* FROM is the pattern and TO the label */
    hl_list allowed;
    hl_list *files; /* that hold the bytes of those rows */
    size_t file_count;
} cli_text_settings;

/* An error in a file ends the process. */
void cli_text_settings_read(cli_text_settings *settings, const cli_pattern_request *request);

/* The matcher must outlive the settings. */
void cli_text_settings_of(cli_text_settings *settings, const hayrake_matcher *matcher);
void cli_text_settings_free(cli_text_settings *settings);

/* The first option that `given` has and `saved` lacks or has with another value; NULL if none. */
const char *cli_text_settings_conflict(const cli_text_settings *given,
                                       const cli_text_settings *saved);

/* The result points into the settings. */
hayrake_options cli_text_settings_options(const cli_text_settings *settings);

/* The option that sets one flag of hayrake_options; NULL past the last. */
const char *cli_flag_option(uint32_t flag);

#endif
