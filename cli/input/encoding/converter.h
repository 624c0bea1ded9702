/* Conversion between two encodings, by iconv_converter.c or, in a build without iconv, by
 * builtin_converter.c. Names are iconv's. */
#ifndef CLI_CONVERTER_H
#define CLI_CONVERTER_H

#include "base/chunk.h"

typedef struct cli_converter cli_converter;

/* NULL if an encoding is not known. */
cli_converter *cli_converter_new(const char *to, const char *from);
void cli_converter_free(cli_converter *converter);

/* What to say of an encoding that has no converter. */
extern const char cli_converter_advice[];

typedef enum { CLI_CONVERTED, CLI_INCOMPLETE, CLI_INVALID } cli_conversion;

/* Converts from `*source` to `*to`, up to `end`, and moves both on. A character that could only be
 * approximated is invalid. */
cli_conversion cli_convert(cli_converter *converter, hl_chunk *source, char **to, char *end);

/* Writes what the converter holds back, and returns it to its first state. */
void cli_converter_flush(cli_converter *converter, char **to, char *end);

#endif
