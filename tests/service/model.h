/* A list of patterns with rules, groups and options, and what a search for it must give. The
 * expected values come from the definitions; the texts are ASCII but for `é`, which is a letter. */
#ifndef TESTS_SERVICE_MODEL_H
#define TESTS_SERVICE_MODEL_H

#include "support/collect.h"
#include "support/rng.h"

enum { MODEL_GROUPS = 5, MOST_MODEL_IDS = 1 << 13 };

typedef struct {
    uint32_t flags; /* of ASCII case and whole words */
    string_list patterns, allowed;
    size_t padding; /* so many of the first patterns never occur */
    bool has_rules, has_groups;
    uint32_t rules[MOST_MODEL_IDS], groups[MOST_MODEL_IDS];
    bool removed[MOST_MODEL_IDS];
} model;

/* With `is_large` it is padded to a size at which edits keep the base. */
model *model_new(test_rng *rng, bool is_large);
void model_free(model *list);

/* Gives the next id to a short pattern, which is often equal to another or a prefix of one. */
void model_add(model *list, test_rng *rng);

/* Of all the ids, so for a model that has had none removed. Each pattern is its own label. */
hayrake_matcher *model_compile(const model *list, hayrake_allocator allocator);

byte_list model_text(const model *list, size_t length, test_rng *rng);

/* `groups` has a bit for each that is on. */
match_list model_candidates(const model *list, uint32_t groups, const char *text, size_t length);

/* Requires every job, mode and call to give the model's results on the text. */
void require_like_model(const model *list, const hayrake_matcher *matcher, const byte_list *text,
                        test_rng *rng);

#endif
