/* The stages of `grep`. The options become a job (options.c) and a choice of inputs (inputs.c). An
 * input is cut into blocks of whole lines (blocks.c); any thread finds the matching lines of a
 * block (match.c); the blocks are then reported in order (report.c), a line at a time (print.c).
 * search.c drives them. */
#ifndef CLI_GREP_H
#define CLI_GREP_H

#include "input/patterns/patterns.h"
#include "search/driver.h"

typedef enum {
    GREP_LINES,
    GREP_COUNT,
    GREP_WITH_MATCHES,
    GREP_WITHOUT_MATCH,
    GREP_QUIET
} grep_kind;

/* What to do with a file that has a NUL byte, in the order of the values of --binary-files. */
typedef enum { GREP_BINARY_NOTED, GREP_BINARY_AS_TEXT, GREP_BINARY_SKIPPED } grep_binary;

typedef struct {
    grep_kind kind;
    grep_binary binary;
    char line_ending;
    bool invert, whole_lines;
    bool with_path, nul_after_path, line_numbers, byte_offsets, only_matching, colored;
    bool escaped; /* control bytes must not reach the terminal */
    uint64_t max_count, before, after;
    char *separator; /* the line between groups of context, or empty; the job's own */

    cli_texts operands;
    cli_path_rules path_rules;
    bool quiet_if_unreadable;
    const char *label;    /* the name of standard input, or NULL */
    size_t hidden_prefix; /* bytes of each path that are not printed */

    const cli_patterns *patterns;
    bool whole_words;
    bool line_by_line; /* a block cannot be searched as one text */

    bool selected; /* the result: whether any line was */
} grep_job;

extern const cli_option_group grep_matching_options, grep_binary_options, grep_input_options,
    grep_output_options;

/* Each sets its part of the job, in this order. */
void grep_choose_inputs(grep_job *job, cli_texts operands);
void grep_apply_options(grep_job *job);
void grep_use_patterns(grep_job *job, const cli_patterns *patterns);

/* Whole lines, each with its ending. */
typedef struct {
    const char *start, *end;
} grep_lines;

typedef struct {
    cli_output text; /* whole lines; a last one that lacks its ending is given one */
    uint64_t offset;
    size_t checked_length; /* NULs count up to here, in the start of the next line too */
    bool binary;
    grep_lines *spans; /* of matching lines, in order */
    size_t span_count, span_capacity;
    uint64_t matching; /* lines in the spans */
} grep_block;

typedef struct {
    const grep_job *job;
    cli_input *input;
    cli_output rest; /* read, but not yet a whole line */
    uint64_t offset;
} grep_reader;

/* Returns false at the end of the input. */
bool grep_read_block(grep_reader *reader, grep_block *block);

/* Sets `binary`. As in GNU grep, each NUL of a binary block then ends a line. */
void grep_detect_binary(const grep_job *job, grep_block *block);

/* Sets `spans` and `matching`. */
void grep_match_block(const grep_job *job, hayrake_scanner *scanner, grep_block *block);

typedef struct {
    const grep_job *job;
    const char *path;
    cli_output *out;
    hayrake_scanner *scanner; /* finds the matches in a line that shows them */
} grep_printer;

typedef struct {
    const char *start, *end; /* without the ending */
    uint64_t number, offset;
    bool selected; /* or else context */
} grep_line;

void grep_print_line(const grep_printer *printer, grep_line line);

/* The count or the path that stands for a whole input, if the job asks for one. */
void grep_print_summary(const grep_printer *printer, uint64_t selected);

/* What reporting carries from block to block. Zero it but for the printer. */
typedef struct {
    grep_printer printer;
    uint64_t selected;
    bool binary, binary_matched;
    uint64_t lines_passed; /* kept up only for -n */
    uint64_t printed_end;  /* the offset just after the last line printed */
    uint64_t after_wanted; /* lines of context still to print */
    cli_output history;    /* the unprinted lines just before the block, for -B */
    uint64_t history_lines;
} grep_report;

/* Returns false if the rest of the input cannot matter. */
bool grep_report_block(grep_report *report, const grep_block *block);

void grep_search_inputs(grep_job *job);

#endif
