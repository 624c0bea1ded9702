#include "rows.h"

#include <stdlib.h>

enum { FIRST_CAPACITY = 64 };

/* Returns `items` unchanged, and sets `*failed`, if there is no memory. */
static void *resize(void *items, size_t count, size_t size, bool *failed)
{
    void *moved = count <= SIZE_MAX / size ? realloc(items, count * size) : NULL;
    *failed |= !moved;
    return moved ? moved : items;
}

static void resize_column(hl_column *column, size_t capacity, bool *failed)
{
    if (!column->items)
        return;
    column->items = (const char **)resize((void *)column->items, capacity, sizeof(char *), failed);
    column->lengths = resize(column->lengths, capacity, sizeof(size_t), failed);
}

static bool grow(hl_list *list)
{
    size_t capacity = list->capacity ? 2 * list->capacity : FIRST_CAPACITY;
    bool failed = false;
    list->lines = resize(list->lines, capacity, sizeof *list->lines, &failed);
    if (list->rules)
        list->rules = resize(list->rules, capacity, sizeof *list->rules, &failed);
    resize_column(&list->patterns, capacity, &failed);
    resize_column(&list->labels, capacity, &failed);
    resize_column(&list->spellings, capacity, &failed);
    if (failed)
        return hl_out_of_memory(&list->file);
    list->capacity = capacity;
    return true;
}

static void free_column(hl_column *column)
{
    free((void *)column->items);
    free(column->lengths);
    *column = (hl_column){0};
}

static bool start_column(hl_list *list, hl_column *column)
{
    column->items = (const char **)hl_allocate(&list->file, list->capacity, sizeof(char *));
    column->lengths = hl_allocate(&list->file, list->capacity, sizeof(size_t));
    if (!column->items || !column->lengths)
        free_column(column);
    return column->items != NULL;
}

/* A column comes into being with its first cell. */
static inline bool make_room(hl_list *list, const hl_row *row)
{
    if (list->count == list->capacity && !grow(list))
        return false;
    if (row->rules && !list->rules)
        list->rules = hl_allocate(&list->file, list->capacity, sizeof *list->rules);
    return (list->rules || !row->rules) &&
           (list->patterns.items || start_column(list, &list->patterns)) &&
           (list->labels.items || !row->label.bytes || start_column(list, &list->labels)) &&
           (list->spellings.items || !row->spelling.bytes || start_column(list, &list->spellings));
}

static inline void set_cell(hl_column column, size_t row, hl_chunk cell)
{
    if (column.items) {
        column.items[row] = cell.bytes;
        column.lengths[row] = cell.length;
    }
}

static inline void set_row(hl_list *list, size_t index, const hl_row *row)
{
    set_cell(list->patterns, index, row->pattern);
    set_cell(list->labels, index, row->label);
    set_cell(list->spellings, index, row->spelling);
    list->lines[index] = row->line;
    if (list->rules)
        list->rules[index] = row->rules;
}

bool hl_add(hl_list *list, const hl_row *row)
{
    /* Many rows may share one long label, so a small file can stand for any amount of work. */
    list->total_bytes += (uint64_t)row->pattern.length + row->label.length;
    if (list->total_bytes > HL_MAX_FILE_BYTES)
        return hl_fail(&list->file, HL_LIMIT, row->line,
                       "the patterns and labels come to more than the limit of 4 GiB");
    if (!make_room(list, row))
        return false;
    set_row(list, list->count++, row);
    return true;
}

bool hl_add_all(hl_list *list, const hl_list *other)
{
    for (size_t i = 0; i < other->count; i++) {
        hl_row row = hl_row_at(other, i);
        if (!hl_add(list, &row))
            return false;
    }
    return true;
}

size_t hl_drop(hl_list *list, const bool *dropped)
{
    size_t count = list->count, kept = 0;
    while (kept < count && !dropped[kept])
        kept++;
    for (size_t i = kept; i < count; i++) {
        hl_row row = hl_row_at(list, i);
        if (!dropped[i])
            set_row(list, kept++, &row);
    }
    list->count = kept;
    return count - kept;
}

hl_list hl_take_rows(hl_list *list)
{
    hl_list rows = *list;
    *list = (hl_list){
        .changes = rows.changes, .format = rows.format, .tidy = rows.tidy, .file = rows.file};
    rows.file = (hl_file){0};
    return rows;
}

void hl_free(hl_list *list)
{
    hl_list rows = hl_take_rows(list);
    free_column(&rows.patterns);
    free_column(&rows.labels);
    free_column(&rows.spellings);
    free(rows.rules);
    free(rows.lines);
    hl_file_free(&list->file);
}

bool hl_fail_with(hl_list *list, const hayrake_error *error)
{
    hl_code code = error->status == HAYRAKE_ERROR_MEMORY    ? HL_MEMORY
                   : error->status == HAYRAKE_ERROR_LIMIT   ? HL_LIMIT
                   : error->status == HAYRAKE_ERROR_PATTERN ? HL_PATTERN
                                                            : HL_OPTION;
    uint32_t line = error->pattern < list->count ? list->lines[error->pattern] : 0;
    return hl_fail(&list->file, code, line, "%s", error->message);
}
