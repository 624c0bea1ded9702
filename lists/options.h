/* What the options mean for the parsers. */
#ifndef HL_OPTIONS_H
#define HL_OPTIONS_H

#include "notice.h"

bool hl_check_options(hl_file *file, const hl_options *options);

/* Whether an option speaks of columns. */
bool hl_asks_for_table(const hl_options *options);

/* The text that the value of `separator`, `split` or `split_label` stands for; NULL for none. */
const char *hl_separator_of(const char *value);

/* Trims a field, unless the list is verbatim, and sets `*trimmed` if that changed it. */
hl_chunk hl_field(const hl_options *options, hl_chunk field, bool *trimmed);

/* What starts the lines that are to be skipped; NULL if none are. */
static inline const char *hl_comment_prefix(const hl_options *options)
{
    return options->comment_prefix ? options->comment_prefix : options->comments ? "#" : NULL;
}

bool hl_is_comment(const hl_options *options, hl_chunk line);

#endif
