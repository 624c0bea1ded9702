/* What the options for human text mean, worked out character by character with ICU and with none
 * of the library's code. */
#ifndef TESTS_TEXT_REFERENCE_H
#define TESTS_TEXT_REFERENCE_H

#include "support/collect.h"

/* A matcher's source. Starts as {0}. */
typedef struct {
    uint32_t flags, max_ignored;
    string_list patterns, allowed, ignored, map_from, map_to;
    bool surrogates; /* the scanner's HAYRAKE_SURROGATES */
} recipe;

hayrake_options recipe_options(const recipe *source);
void recipe_free(recipe *source);

bool reference_is_noise(int32_t code);
bool reference_is_mark(int32_t code);
bool reference_is_word(int32_t code);
bool reference_is_unspaced(int32_t code);

byte_list reference_fold(const recipe *source, const char *text, size_t length);

/* Every candidate, with byte offsets. */
match_list reference_candidates(const recipe *source, const char *text, size_t length);

/* Turns byte offsets into character offsets. */
void reference_count_characters(const recipe *source, const char *text, size_t length,
                                match_list *matches);

byte_list reference_mask(const recipe *source, const char *text, size_t length,
                         const match_list *candidates, const char *mask);

#endif
