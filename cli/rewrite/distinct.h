/* Operands that overlap, or links, can name a file twice; replacing must not be applied twice. */
#ifndef CLI_DISTINCT_H
#define CLI_DISTINCT_H

#include "options/option.h"

/* The first path to each file that the operands name; free each, and the array. Call it before any
 * file is rewritten: meanwhile its folder may hold a temporary file, and on Windows lack its name.
 */
cli_texts rewrite_distinct_files(cli_texts operands);

#endif
