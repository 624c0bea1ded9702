/* The stages of `grep`. An input is cut into blocks of whole lines (blocks.c); any thread finds the
 * matching lines of a block (match.c); the blocks are then reported in order (report.c), a line at
 * a time (print.c). search.c drives them. */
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

typedef struct {
    const cli_patterns *patterns;
    grep_kind kind;
    bool invert, whole_lines, whole_words, as_text;
    bool with_path, line_numbers, byte_offsets, only_matching, colored;
    bool escaped;         /* control bytes must not reach the terminal */
    size_t hidden_prefix; /* bytes of each path that are not printed */
    uint64_t max_count, before, after;
    const char *separator; /* the line between groups of context; empty without context */
    bool selected;         /* the result: whether any line was */
} grep_job;

/* Whole lines, each with its line feed. */
typedef struct {
    const char *start, *end;
} grep_lines;

typedef struct {
    cli_output text; /* whole lines; a last one that lacks its line feed is given one */
    uint64_t offset;
    size_t checked_length; /* NULs count up to here, in the start of the next line too */
    bool binary;
    grep_lines *runs; /* of matching lines, in order */
    size_t run_count, run_capacity;
    uint64_t matching; /* lines in the runs */
} grep_block;

typedef struct {
    const grep_job *job;
    cli_input *input;
    size_t block_size;
    cli_output rest; /* read, but not yet a whole line */
    uint64_t offset;
} grep_reader;

/* Returns false at the end of the input. */
bool grep_read_block(grep_reader *reader, grep_block *block);

/* Sets `binary`. As in GNU grep, each NUL of a binary block then ends a line. */
void grep_detect_binary(const grep_job *job, grep_block *block);

/* Sets `runs` and `matching`. */
void grep_match_block(const grep_job *job, hayrake_scanner *scanner, grep_block *block);

typedef struct {
    const grep_job *job;
    const char *path;
    cli_output *out;
    hayrake_scanner *scanner; /* finds the matches in a line that shows them */
} grep_printer;

typedef struct {
    const char *start, *end; /* without the line feed */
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

void grep_search_inputs(grep_job *job, cli_texts operands);

#endif
