/* The rows of a list, for the code that makes or combines them. A lack of memory or a limit becomes
 * the error of the list's file, and the rows stay as they were. */
#ifndef HL_ROWS_H
#define HL_ROWS_H

#include "file.h"

typedef struct {
    hl_chunk pattern;
    hl_chunk label, spelling; /* NULL bytes if there is none */
    uint32_t line, rules;
} hl_row;

static inline hl_chunk hl_cell(hl_column column, size_t row)
{
    return column.items ? (hl_chunk){column.items[row], column.lengths[row]} : (hl_chunk){0};
}

static inline hl_row hl_row_at(const hl_list *list, size_t row)
{
    return (hl_row){hl_cell(list->patterns, row), hl_cell(list->labels, row),
                    hl_cell(list->spellings, row), list->lines[row],
                    list->rules ? list->rules[row] : 0};
}

/* The list keeps the pointers, not the bytes. */
bool hl_add(hl_list *list, const hl_row *row);
bool hl_add_all(hl_list *list, const hl_list *other);

/* Removes the rows that `dropped` marks, and returns how many. */
size_t hl_drop(hl_list *list, const bool *dropped);

/* Leaves the list without rows, and returns them in one that has no file. */
hl_list hl_take_rows(hl_list *list);

/* Makes an error of the library the file's, at the line of the row that it names. Returns false. */
bool hl_fail_with(hl_list *list, const hayrake_error *error);

/* What makes two rows the same, besides their patterns. */
enum { HL_BY_LABEL = 1 << 0, HL_BY_RULES = 1 << 1, HL_BY_ALL = HL_BY_LABEL | HL_BY_RULES };

/* For each row, whether an earlier one is the same. The caller frees the result; NULL if there is
 * no memory. */
bool *hl_repeats(const hl_list *list, unsigned by);

#endif
