/* Holds every way to search against the oracle: each kernel, method and mode; whole, cut into
 * chunks and counted; and the calls that need no scanner. Texts lie against guard pages. */
#ifndef TESTS_SUPPORT_AGREE_H
#define TESTS_SUPPORT_AGREE_H

#include "collect.h"
#include "rng.h"

typedef struct {
    const string_list *patterns;
    const hayrake_options *options; /* may be NULL */
    const char *text;
    size_t length;
    const match_list *candidates;
    bool is_sampled; /* try just one kernel with one method, for many more problems a second */
} search_problem;

/* Both print the first disagreement and return false. `rng` decides the cuts. */
bool searches_agree(const search_problem *problem, test_rng *rng);

/* With no options, where the candidates are the occurrences. */
bool byte_searches_agree(const string_list *patterns, const char *text, size_t length,
                         test_rng *rng);

/* Feeds a text in random chunks, none of which outlives its call, and finishes it. */
void feed_in_chunks(hayrake_scanner *scanner, const char *text, size_t length, test_rng *rng);

#endif
