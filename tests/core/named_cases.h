/* Small searches whose answers are written out, for every kernel, method and mode. */
#ifndef TESTS_CORE_NAMED_CASES_H
#define TESTS_CORE_NAMED_CASES_H

#include <stdbool.h>
#include <stddef.h>

/* Patterns are separated by `|`, and `0` stands for NUL in them and in the text. An answer lists
 * matches as START:ID, for each mode in the order of hayrake_mode. */
typedef struct {
    const char *name, *patterns, *text;
    const char *answers[4];
} named_case;

enum { NAMED_CASE_COUNT = 26 };

extern const named_case named_cases[NAMED_CASE_COUNT];

/* Tries the text alone and amid padding, where the vector code meets it. Prints what fails. */
bool named_case_holds(const named_case *example);

#endif
