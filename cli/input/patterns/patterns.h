/* From the pattern options of a command to its matcher. */
#ifndef CLI_PATTERNS_H
#define CLI_PATTERNS_H

#include "input/patterns/options.h"
#include "input/patterns/source.h"

enum {
    /* As grep does: lists are verbatim unless an option asks for more, a line feed in -e separates
     * patterns, and an empty pattern sets `has_empty`. */
    CLI_PATTERNS_FOR_GREP = 1 << 0,
    CLI_PATTERNS_NEED_LABELS = 1 << 1,
    CLI_PATTERNS_NO_WORDS = 1 << 2 /* -w has no effect, as beside grep's -x */
};

typedef struct {
    hayrake_matcher *matcher;
    bool has_empty; /* an empty -e or line was met; the matcher does not hold it */
    bool loaded;    /* the matcher is a compiled one, used as it is */
    double read_seconds, build_seconds;
    cli_pattern_sources sources;
    char *spellings;          /* with --hex, those of all the patterns in a row */
    size_t *spelling_offsets; /* one more than there are patterns; otherwise NULL */
} cli_patterns;

/* Builds or loads the matcher, and tells the decoder of searched text about it. Never NULL: an
 * error ends the process. */
cli_patterns *cli_patterns_load(unsigned flags);
void cli_patterns_free(cli_patterns *patterns);

/* A pattern as its list spells it. Its label is hayrake_label's. */
const char *cli_pattern_spelling(const cli_patterns *patterns, uint32_t pattern, size_t *length);

/* Whether the id names a pattern, and not one that was removed. */
static inline bool cli_pattern_lives(const cli_patterns *patterns, uint32_t pattern)
{
    return hayrake_pattern(patterns->matcher, pattern, NULL) != NULL;
}

#endif
