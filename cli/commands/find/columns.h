/* How many columns of a terminal a text takes, as cli_put_visible writes it. */
#ifndef CLI_FIND_COLUMNS_H
#define CLI_FIND_COLUMNS_H

#include <stddef.h>

typedef struct {
    const char *start, *end;
} find_span;

size_t find_columns_of(find_span text);

/* As many whole characters as fit, from the start or from the end. */
find_span find_first_columns(find_span text, size_t columns);
find_span find_last_columns(find_span text, size_t columns);

#endif
