/* What the options for human text mean, worked out with ICU and with none of the library's code. */
#ifndef TESTS_TEXT_REFERENCE_H
#define TESTS_TEXT_REFERENCE_H

#include "analysis.h"

hayrake_options recipe_options(const recipe *source);
void recipe_free(recipe *source);

byte_list reference_fold(const recipe *source, const char *text, size_t length);

/* Every candidate, with byte offsets. */
match_list reference_candidates(const recipe *source, const char *text, size_t length);

/* Turns byte offsets into character offsets. */
void reference_count_characters(const recipe *source, const char *text, size_t length,
                                match_list *matches);

byte_list reference_mask(const recipe *source, const char *text, size_t length,
                         const match_list *candidates, const char *mask);

#endif
