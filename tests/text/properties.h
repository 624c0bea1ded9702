/* What ICU says about a character, in the terms of docs/folding.md. A code below zero is a stray
 * byte, which has no property. */
#ifndef TESTS_TEXT_PROPERTIES_H
#define TESTS_TEXT_PROPERTIES_H

#include <stdbool.h>
#include <stdint.h>

enum { ICU_MAX_CODES = 256 };

typedef enum { ICU_FOLD_CASE, ICU_NFKD, ICU_NFKC, ICU_UPPER, ICU_TITLE } icu_transformation;

/* Returns how many codes it has written to `result`, which has room for ICU_MAX_CODES. */
int32_t icu_transform(icu_transformation how, const int32_t *codes, int32_t count, int32_t *result);

bool icu_is_noise(int32_t code);
bool icu_is_invisible(int32_t code);
bool icu_is_mark(int32_t code);
bool icu_is_letter(int32_t code);
bool icu_is_word(int32_t code);
bool icu_is_white_space(int32_t code);
bool icu_is_unspaced(int32_t code);
bool icu_is_accent(int32_t code);
bool icu_is_one_letter_symbol(int32_t code);

/* Whether the first, or the last, character of the decomposition has a combining class. */
bool icu_starts_with_non_starter(int32_t code);
bool icu_ends_with_non_starter(int32_t code);

bool icu_continues_syllable(int32_t code, int32_t next);

/* The ASCII that a character is read as, or 0. */
int32_t icu_lookalike(int32_t code, bool caseless);

#endif
