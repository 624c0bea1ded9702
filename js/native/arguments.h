/* The arguments of the next call that are longer than a number. JavaScript fills them, makes the
 * call and clears them, with no code of the user's in between. */
#ifndef ARGUMENTS_H
#define ARGUMENTS_H

#include "binding.h"

/* Each holds bytes, a list of strings or a list of numbers. In the order of src/wasm.ts. */
typedef enum {
    DATA,
    PATTERNS,
    LABELS,
    RULES,
    GROUPS,
    REMOVED,
    ALLOWED,
    IGNORED,
    MAP_FROM,
    MAP_TO,
    WORD_CHARACTERS,
    LIST_OPTIONS,
    ARGUMENT_COUNT
} argument;

const buffer *argument_bytes(argument which);

/* NULL if there are none. `count` may be NULL. */
const uint32_t *argument_numbers(argument which, size_t *count);

/* False if there is no memory. */
bool argument_strings(argument which, hayrake_strings *strings);

/* All that is not given for each pattern. */
bool argument_options(uint32_t flags, uint32_t max_ignored, hayrake_options *options);

#endif
