/* JSON lists: an array of patterns or of records, or an object of pattern to label. */
#include "input/list/table.h"

#include <stdlib.h>
#include <yajl/yajl_parse.h>

typedef enum { SCALAR, TRUTH, NOTHING, ARRAY, OBJECT } value_kind;

/* What the value at depth 1 is. */
typedef enum {
    ENTRIES, /* an array */
    MAPPING, /* an object of pattern to label */
    WRAPPER  /* an object with the array under the key that --column gives */
} root_kind;

typedef struct {
    cli_list *list;
    const cli_list_options *options;
    cli_output bytes; /* of the strings; it has room for all of them, so it never moves */
    uint32_t line;
    size_t depth;
    root_kind root;
    size_t entry_depth; /* of the entries of the array being read; 0 outside it */
    bool found_entries;
    cli_chunk key;
    struct {
        cli_chunk *keys, *values; /* a value that is not a scalar has NULL bytes */
        size_t count, key_capacity, value_capacity;
        bool has_keys;
        uint32_t line;
    } record;
} json_reader;

static bool add_row(json_reader *reader, cli_chunk pattern, cli_chunk label, uint32_t line)
{
    bool trimmed = false;
    cli_row row = {cli_list_field(reader->options, pattern, &trimmed), label, .line = line};
    /* A label of blanks alone is meant, since JSON has null for none. */
    if (cli_trim(label).length > 0)
        row.label = cli_list_field(reader->options, label, &trimmed);
    if (row.pattern.length == 0) {
        reader->list->changes.blank++;
        return true;
    }
    reader->list->changes.trimmed += trimmed;
    cli_list_add(reader->list, &row);
    return true;
}

static size_t field_given(const json_reader *reader, const char *value)
{
    return reader->record.has_keys
               ? cli_column_named(reader->record.keys, reader->record.count, value)
               : cli_column_number(value);
}

static bool end_record(json_reader *reader)
{
    const char *column = reader->root == WRAPPER ? NULL : reader->options->column;
    const char *label_column = reader->options->label_column;
    const cli_chunk *keys = reader->record.keys, *values = reader->record.values;
    size_t count = reader->record.count, pattern = CLI_NO_COLUMN, label = CLI_NO_COLUMN;
    if (column) {
        pattern = field_given(reader, column);
    } else if (reader->record.has_keys) {
        pattern = cli_usual_pattern_column(keys, count);
        label = cli_usual_label_column(keys, count, pattern);
    } else if (count <= 2) {
        pattern = 0;
        label = 1;
    }
    if (label_column)
        label = field_given(reader, label_column);
    if (pattern >= count || !values[pattern].bytes)
        return cli_list_fail(&reader->list->file, reader->record.line,
                             "it is unclear which string of this record is the pattern; pass "
                             "--column with its %s",
                             reader->record.has_keys ? "key" : "number");
    return add_row(reader, values[pattern], label < count ? values[label] : (cli_chunk){0},
                   reader->record.line);
}

static void add_field(json_reader *reader, cli_chunk value)
{
    size_t needed = reader->record.count + 1;
    reader->record.keys =
        cli_grow(reader->record.keys, &reader->record.key_capacity, needed, sizeof value);
    reader->record.values =
        cli_grow(reader->record.values, &reader->record.value_capacity, needed, sizeof value);
    reader->record.keys[reader->record.count] = reader->key;
    reader->record.values[reader->record.count++] = value;
}

static bool on_root(json_reader *reader, value_kind kind)
{
    if (kind == ARRAY)
        reader->entry_depth = 1;
    reader->root = kind == ARRAY ? ENTRIES : reader->options->column ? WRAPPER : MAPPING;
    return kind >= ARRAY ||
           cli_list_fail(&reader->list->file, reader->line,
                         "a JSON list is an array, or an object of pattern to label; for a plain "
                         "list pass --list-format lines");
}

static bool on_member(json_reader *reader, value_kind kind, cli_chunk text)
{
    if (reader->root == WRAPPER) {
        if (kind == ARRAY && cli_column_named(&reader->key, 1, reader->options->column) == 0) {
            reader->entry_depth = 2;
            reader->found_entries = true;
        }
        return true;
    }
    if (kind < ARRAY)
        return add_row(reader, reader->key, text, reader->line);
    return cli_list_fail(&reader->list->file, reader->line,
                         "the value of \"%.*s\" is not a label; if it is the array of patterns, "
                         "pass that key as --column",
                         CLI_EXCERPT(reader->key));
}

static bool on_entry(json_reader *reader, value_kind kind, cli_chunk text)
{
    if (kind == TRUTH)
        return cli_list_fail(&reader->list->file, reader->line,
                             "%.*s is not a pattern; put it in quotes", CLI_EXCERPT(text));
    if (kind < ARRAY)
        return add_row(reader, text, (cli_chunk){0}, reader->line);
    reader->record.count = 0;
    reader->record.has_keys = kind == OBJECT;
    reader->record.line = reader->line;
    return true;
}

/* Takes a scalar, or the start of an array or an object. */
static int on_value(json_reader *reader, value_kind kind, cli_chunk text)
{
    size_t depth = reader->depth;
    reader->depth += kind >= ARRAY;
    if (depth == 0)
        return on_root(reader, kind);
    if (depth == 1 && reader->root != ENTRIES)
        return on_member(reader, kind, text);
    if (depth == reader->entry_depth)
        return on_entry(reader, kind, text);
    if (depth == reader->entry_depth + 1)
        add_field(reader, text);
    return true;
}

static int on_end(void *context)
{
    json_reader *reader = context;
    reader->depth--;
    if (reader->depth < reader->entry_depth)
        reader->entry_depth = 0;
    return reader->entry_depth == 0 || reader->depth != reader->entry_depth || end_record(reader);
}

static cli_chunk keep(json_reader *reader, const void *bytes, size_t length)
{
    cli_chunk copy = {reader->bytes.cursor, length};
    cli_put(&reader->bytes, bytes, length);
    return copy;
}

static int on_null(void *reader)
{
    return on_value(reader, NOTHING, (cli_chunk){0});
}

static int on_boolean(void *reader, int value)
{
    return on_value(reader, TRUTH, cli_chunk_of(value ? "true" : "false"));
}

static int on_number(void *reader, const char *digits, size_t length)
{
    return on_value(reader, SCALAR, keep(reader, digits, length));
}

static int on_string(void *reader, const unsigned char *bytes, size_t length)
{
    return on_value(reader, SCALAR, keep(reader, bytes, length));
}

static int on_key(void *context, const unsigned char *bytes, size_t length)
{
    json_reader *reader = context;
    reader->key = keep(reader, bytes, length);
    return true;
}

static int on_object(void *reader)
{
    return on_value(reader, OBJECT, (cli_chunk){0});
}

static int on_array(void *reader)
{
    return on_value(reader, ARRAY, (cli_chunk){0});
}

/* Whether `text` starts with the escape of a surrogate whose second digit is one of `digits`. */
static bool starts_with_surrogate(cli_chunk text, const char *digits)
{
    return text.length >= 6 && (cli_starts_with(text, "\\ud") || cli_starts_with(text, "\\uD")) &&
           cli_holds(cli_chunk_of(digits), text.bytes[3]);
}

/* yajl would read half of a surrogate pair as "?". */
static bool has_lone_surrogate(cli_chunk line)
{
    static const char high[] = "89abAB", low[] = "cdefCDEF";
    for (const char *slash; line.length > 0 && (slash = memchr(line.bytes, '\\', line.length));) {
        line = cli_after(line, (size_t)(slash - line.bytes));
        bool opens = starts_with_surrogate(line, high);
        if (opens ? !starts_with_surrogate(cli_after(line, 6), low)
                  : starts_with_surrogate(line, low))
            return true;
        line = cli_after(line, cli_first(line, opens ? 12 : 2).length);
    }
    return false;
}

static void fail_on_syntax(json_reader *reader, yajl_handle parser)
{
    unsigned char *message = yajl_get_error(parser, 0, NULL, 0);
    const char *cause = strstr((const char *)message, ": ");
    cause = cause ? cause + 2 : (const char *)message;
    cli_list_fail(&reader->list->file, reader->line,
                  "not valid JSON (%.*s); look for a missing or extra comma, quote or bracket, or "
                  "pass --list-format lines",
                  (int)strcspn(cause, ".\n"), cause);
    yajl_free_error(parser, message);
}

bool cli_list_parse_json(cli_list *list, const cli_list_options *options)
{
    static const yajl_callbacks callbacks = {
        .yajl_null = on_null,
        .yajl_boolean = on_boolean,
        .yajl_number = on_number,
        .yajl_string = on_string,
        .yajl_map_key = on_key,
        .yajl_start_map = on_object,
        .yajl_start_array = on_array,
        .yajl_end_map = on_end,
        .yajl_end_array = on_end,
    };
    cli_list_file *file = &list->file;
    if (cli_trim(cli_list_text(file)).length == 0)
        return true;
    json_reader reader = {.list = list, .options = options};
    cli_reserve(&reader.bytes, file->length + 1);
    yajl_handle parser = yajl_alloc(&callbacks, NULL, &reader);
    yajl_config(parser, yajl_allow_comments, 1);

    /* The parser is given a line at a time, which numbers the rows. */
    for (cli_lines lines = cli_lines_of(file); !file->error && cli_next_line(&lines);) {
        const unsigned char *bytes = (const unsigned char *)lines.line.bytes;
        reader.line = lines.number;
        if (cli_list_skips_comment(list, options, lines.line))
            continue;
        if (has_lone_surrogate(lines.line))
            cli_list_fail(file, reader.line, "an escape is half of a surrogate pair; mend it");
        else if (yajl_parse(parser, bytes, lines.line.length) != yajl_status_ok ||
                 yajl_parse(parser, (const unsigned char *)"\n", 1) != yajl_status_ok)
            fail_on_syntax(&reader, parser);
    }
    if (!file->error && yajl_complete_parse(parser) != yajl_status_ok)
        fail_on_syntax(&reader, parser);
    if (reader.root == WRAPPER && !reader.found_entries)
        cli_list_fail(file, 0, "the object has no array under \"%s\", which --column gives",
                      options->column);
    if (options->label_column && list->count > 0 && !list->labels.items)
        cli_list_fail(file, 0, "no record has \"%s\", which --label-column gives",
                      options->label_column);

    yajl_free(parser);
    cli_list_file_take(file, &reader.bytes);
    free(reader.record.keys);
    free(reader.record.values);
    return !file->error;
}
