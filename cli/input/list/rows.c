#include "input/list/rows.h"

#include <stdlib.h>

enum { LOOK_AHEAD = 16 }; /* rows whose slots are on their way from memory at once */

static void resize_column(cli_list_column *column, size_t capacity)
{
    column->items = (const char **)cli_resize((void *)column->items, capacity, sizeof(char *));
    column->lengths = cli_resize(column->lengths, capacity, sizeof(size_t));
}

static void grow(cli_list *list)
{
    list->lines = cli_grow(list->lines, &list->capacity, list->count + 1, sizeof *list->lines);
    resize_column(&list->patterns, list->capacity);
    if (list->labels.items)
        resize_column(&list->labels, list->capacity);
    if (list->spellings.items)
        resize_column(&list->spellings, list->capacity);
}

/* A column comes into being with its first cell. */
static inline void set_cell(const cli_list *list, cli_list_column *column, size_t row,
                            cli_chunk cell)
{
    if (!column->items) {
        if (!cell.bytes)
            return;
        column->items = (const char **)cli_allocate(list->capacity, sizeof(char *));
        column->lengths = cli_allocate(list->capacity, sizeof(size_t));
    }
    column->items[row] = cell.bytes;
    column->lengths[row] = cell.length;
}

static inline void set_row(cli_list *list, size_t index, const cli_row *row)
{
    set_cell(list, &list->patterns, index, row->pattern);
    set_cell(list, &list->labels, index, row->label);
    set_cell(list, &list->spellings, index, row->spelling);
    list->lines[index] = row->line;
}

void cli_list_add(cli_list *list, const cli_row *row)
{
    if (list->count == list->capacity)
        grow(list);
    set_row(list, list->count++, row);
}

void cli_list_add_all(cli_list *list, const cli_list *other)
{
    for (size_t i = 0; i < other->count; i++) {
        cli_row row = cli_list_row(other, i);
        cli_list_add(list, &row);
    }
}

size_t cli_list_drop(cli_list *list, const bool *dropped)
{
    size_t count = list->count, kept = 0;
    while (kept < count && !dropped[kept])
        kept++;
    for (size_t i = kept; i < count; i++) {
        cli_row row = cli_list_row(list, i);
        if (!dropped[i])
            set_row(list, kept++, &row);
    }
    list->count = kept;
    return count - kept;
}

static void free_column(cli_list_column *column)
{
    free((void *)column->items);
    free(column->lengths);
}

void cli_list_free_rows(cli_list *list)
{
    free_column(&list->patterns);
    free_column(&list->labels);
    free_column(&list->spellings);
    free(list->lines);
    free(list->hex_bytes);
    free(list->file.bytes);
    *list = (cli_list){.changes = list->changes, .format = list->format, .file = list->file};
    list->file.bytes = NULL;
    list->file.length = 0;
}

static inline uint64_t mix(uint64_t hash, uint64_t word)
{
    hash = (hash ^ word) * 0x9e3779b97f4a7c15u;
    return hash ^ hash >> 32;
}

static inline uint64_t load(const char *bytes, size_t length)
{
    uint64_t word = 0;
    memcpy(&word, bytes, length);
    return word;
}

/* The last bytes are read as words that overlap, which needs no loop over them. */
static inline uint64_t hash_of(uint64_t hash, cli_chunk text)
{
    const char *bytes = text.bytes;
    size_t length = text.length;
    hash = mix(hash, length);
    for (size_t at = 0; at + 8 < length; at += 8)
        hash = mix(hash, load(bytes + at, 8));
    if (length >= 8)
        return mix(hash, load(bytes + length - 8, 8));
    if (length >= 4)
        return mix(hash, load(bytes, 4) << 32 ^ load(bytes + length - 4, 4));
    for (size_t at = 0; at < length; at++)
        hash = mix(hash, (uint8_t)bytes[at]);
    return hash;
}

static bool same_row(cli_list_column patterns, cli_list_column labels, size_t a, size_t b)
{
    return cli_same(cli_cell(patterns, a), cli_cell(patterns, b)) &&
           cli_same(cli_cell(labels, a), cli_cell(labels, b));
}

bool *cli_list_repeats(const cli_list *list, bool with_labels)
{
    cli_list_column patterns = list->patterns;
    cli_list_column labels = with_labels ? list->labels : (cli_list_column){0};
    size_t count = list->count;
    bool *repeats = cli_allocate(count + 1, sizeof *repeats);

    /* A slot holds a row's number from 1 in its low bits, and part of its hash in the others. */
    size_t size = 2;
    while (size <= count + count / 2)
        size *= 2;
    uint32_t row_bits = (uint32_t)(size - 1);
    uint32_t *slots = cli_resize(NULL, size, sizeof *slots);
    memset(slots, 0, size * sizeof *slots); /* lazy zero pages would each fault twice */

    for (size_t first = 0; first < count; first += LOOK_AHEAD) {
        size_t batch = count - first < LOOK_AHEAD ? count - first : LOOK_AHEAD;
        uint64_t hashes[LOOK_AHEAD];
        for (size_t i = 0; i < batch; i++) {
            uint64_t hash = hash_of(0, cli_cell(patterns, first + i));
            hashes[i] = mix(labels.items ? hash_of(hash, cli_cell(labels, first + i)) : hash, 0);
            __builtin_prefetch(&slots[hashes[i] & row_bits]);
        }
        for (size_t i = 0, row = first; i < batch; i++, row++) {
            uint32_t tag = (uint32_t)(hashes[i] >> 32) & ~row_bits;
            size_t at = hashes[i] & row_bits;
            while (slots[at] && !((slots[at] & ~row_bits) == tag &&
                                  same_row(patterns, labels, (slots[at] & row_bits) - 1, row)))
                at = (at + 1) & row_bits;
            if (slots[at])
                repeats[row] = true;
            else
                slots[at] = tag | (uint32_t)(row + 1);
        }
    }
    free(slots);
    return repeats;
}
