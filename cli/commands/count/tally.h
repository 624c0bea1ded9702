/* The rows that `count` prints. */
#ifndef CLI_TALLY_H
#define CLI_TALLY_H

#include "input/patterns/patterns.h"

typedef struct {
    uint64_t count;
    uint32_t pattern;
} count_row;

typedef struct {
    const cli_patterns *patterns;
    count_row *rows;
    size_t length;
    bool by_label; /* a row stands for all the patterns with its pattern's label */
} count_tally;

/* Leaves a row for each label, in the order in which the list first has them. */
void count_merge_labels(count_tally *tally);

/* Leaves the highest counts, highest first; equal ones stay in the order of the list. */
void count_keep_top(count_tally *tally, uint64_t most);

/* The label of a row's pattern; one that has none is its own. */
hl_chunk count_label_of(const cli_patterns *patterns, const count_row *row);

#endif
