/* Runs every job of a matcher on one text, whole and cut, and requires the reference's results. */
#ifndef TESTS_TEXT_TRIAL_H
#define TESTS_TEXT_TRIAL_H

#include "reference.h"
#include "support/rng.h"

/* A set of options is the nine flags of hayrake_options and these. */
enum {
    TRIAL_FLAGS = (1 << 9) - 1,
    TRIAL_MAP = 1 << 9,
    TRIAL_IGNORED = 1 << 10,
    TRIAL_ALLOWED = 1 << 11,
    TRIAL_WORD_CHARACTERS = 1 << 12,
    TRIAL_OPTION_SETS = 1 << 13
};

/* Starts a recipe for a set of options, still without patterns or allowed phrases. */
recipe trial_recipe(unsigned options, test_rng *rng);

/* Adds the string to a list of `source`, unless it folds to nothing. */
void trial_add_key(const recipe *source, string_list *keys, const char *bytes, size_t length);

/* `rng` picks the cuts, the kernel, the scanning method and whether a flow takes the text. Returns
 * the number of candidates. */
size_t trial_run(const recipe *source, const char *text, size_t length, test_rng *rng);

#endif
