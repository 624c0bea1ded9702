/* Operands that overlap, or links, can name a file twice; replacing must not be applied twice. */
#ifndef CLI_VISITED_H
#define CLI_VISITED_H

#include <stdbool.h>

/* Whether no earlier call, on any thread, had a path to the same name in the same folder. */
bool rewrite_is_first_visit(const char *path);

#endif
