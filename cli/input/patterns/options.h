/* The options that give patterns, and what they said. */
#ifndef CLI_PATTERN_OPTIONS_H
#define CLI_PATTERN_OPTIONS_H

#include "input/list/list.h"
#include "options/option.h"

extern const cli_option_group cli_pattern_options;      /* -e, -f, --hex, --verbatim */
extern const cli_option_group cli_list_reading_options; /* --comments, --encoding, --column, ... */
extern const cli_option_group cli_rule_options;         /* --stars, --only-label, --remove, ... */
extern const cli_option_group cli_text_options;  /* -i, --normalize, --map, -w, --allow, ... */
extern const cli_option_group cli_grep_synonyms; /* --regexp, --word-regexp */

/* For a command's list of groups. */
#define CLI_PATTERN_GROUPS                                                                         \
    &cli_pattern_options, &cli_list_reading_options, &cli_rule_options, &cli_text_options

/* What the options say about reading a list, for the commands that read their own. */
hl_options cli_given_list_options(void);

/* What -e and -f call, also in the commands that describe the two in their own words. */
bool cli_add_pattern(const char *pattern);
bool cli_add_pattern_file(const char *path);

/* Whether either was called. */
bool cli_patterns_given(void);

typedef struct {
    const char *text;
    bool is_file;
} cli_pattern_argument;

typedef struct {
    cli_pattern_argument *arguments; /* -e and -f, in order */
    size_t argument_count;
    uint32_t flags;       /* as in hayrake_options */
    uint32_t max_ignored; /* 0 unless given */
    cli_texts ignore, word_characters, map_paths, allow_paths;
    cli_texts remove_paths, only_labels, except_labels;
} cli_pattern_request;

cli_pattern_request cli_given_patterns(void);

#endif
