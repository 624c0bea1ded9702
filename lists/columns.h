/* The names and numbers of columns. */
#ifndef HL_COLUMNS_H
#define HL_COLUMNS_H

#include "chunk.h"

#define HL_NO_COLUMN SIZE_MAX

/* The column, from 0, that the value of an option numbers, as "2" and "2-" do; HL_NO_COLUMN if it
 * is a name. */
size_t hl_column_number(const char *value);

/* Whether the value is a number that takes the later columns too. */
bool hl_column_is_open(const char *value);

/* The one of `names` that equals `name`, whatever the case, or HL_NO_COLUMN. */
size_t hl_column_named(const hl_chunk *names, size_t count, const char *name);

/* The column that the value of an option numbers or names; HL_NO_COLUMN if none, or if it is NULL.
 */
size_t hl_column_given(const hl_chunk *names, size_t count, const char *value);

typedef enum { HL_PATTERNS, HL_LABELS, HL_RULES, HL_ROW_NUMBERS } hl_column_kind;

/* The one of `names`, other than `except`, that usually heads such a column; or HL_NO_COLUMN. */
size_t hl_usual_column(hl_column_kind kind, const hl_chunk *names, size_t count, size_t except);

/* For how many kinds of column `names` has a usual name. */
size_t hl_usual_name_count(const hl_chunk *names, size_t count);

#endif
