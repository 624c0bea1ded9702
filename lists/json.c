/* The shapes of JSON that are lists. An *entry* is a pattern or a *record*, which is an array or an
 * object of fields.
 *
 *     [entry, ...]                    or JSON Lines, with an entry on each line
 *     {"pattern": "label", ...}
 *     {"label": [entry, ...], ...}
 *     {"key": [entry, ...], ...}      of which the option `column` names one key */
#include "columns.h"
#include "formats.h"
#include "json_syntax.h"
#include "lines.h"
#include "options.h"
#include "rules.h"
#include "utf8.h"

#include <stdlib.h>

/* The value of a field of a record. */
typedef struct {
    hl_chunk text; /* NULL bytes for null, an array or an object */
    hl_json place; /* where it starts */
} field;

typedef struct {
    hl_list *list;
    const hl_options *options;
    hl_json json;
    const char *column;     /* the field of a record that has the pattern, if it is given */
    hl_buffer keys, values; /* of the current record: chunks and fields */
    bool has_rule_field;    /* some record had the one that the options name */
} reader;

static void add_row(reader *self, hl_row row)
{
    bool trimmed = false;
    row.pattern = hl_field(self->options, row.pattern, &trimmed);
    if (row.pattern.length == 0) {
        self->list->changes.blank++;
        return;
    }
    /* A label of blanks alone is meant, since JSON has null for none. */
    if (hl_trim(row.label).length > 0)
        row.label = hl_field(self->options, row.label, &trimmed);
    self->list->changes.trimmed += trimmed;
    hl_add(self->list, &row);
}

/* The field is a string, or an array of them. */
static uint32_t rules_in(field value)
{
    hl_json *json = &value.place;
    uint32_t rules = 0;
    if (hl_json_peek(json) != HL_JSON_ARRAY)
        hl_read_rules(json->file, json->line, value.text, &rules);
    else
        for (hl_json_items items = hl_json_enter(json); hl_json_next(json, &items);)
            hl_read_rules(json->file, json->line, hl_json_take(json), &rules);
    return rules;
}

/* Adds `row` with each pattern of a field, which is a string or an array of them. False if it is
 * neither. */
static bool add_patterns(reader *self, field value, hl_row row)
{
    hl_json *json = &value.place;
    row.pattern = value.text;
    if (row.pattern.bytes)
        add_row(self, row);
    if (row.pattern.bytes || hl_json_peek(json) != HL_JSON_ARRAY)
        return row.pattern.bytes != NULL;
    for (hl_json_items items = hl_json_enter(json); hl_json_next(json, &items);) {
        if (hl_json_peek(json) != HL_JSON_TEXT)
            return false;
        row.pattern = hl_json_take(json);
        add_row(self, row);
    }
    return true;
}

/* Of a field that is one value or an array of them. */
static hl_chunk first_value(field value)
{
    if (hl_json_peek(&value.place) != HL_JSON_ARRAY)
        return value.text;
    hl_json_items items = hl_json_enter(&value.place);
    return hl_json_next(&value.place, &items) ? hl_json_take(&value.place) : (hl_chunk){0};
}

/* `keys` is NULL for an array. */
static size_t field_given(const hl_chunk *keys, size_t count, const char *value)
{
    if (!value)
        return HL_NO_COLUMN;
    return keys ? hl_column_named(keys, count, value) : hl_column_number(value);
}

static void read_record(reader *self, hl_row row)
{
    hl_file *file = &self->list->file;
    self->keys.length = self->values.length = 0;
    hl_json_items items = hl_json_enter(&self->json);
    while (hl_json_next(&self->json, &items)) {
        field value = {.place = self->json};
        value.text = hl_json_take(&self->json);
        hl_push(file, &self->keys, &items.key, sizeof items.key);
        hl_push(file, &self->values, &value, sizeof value);
    }
    if (!hl_is_good(file))
        return;

    bool has_keys = items.closer == '}';
    const hl_chunk *keys = has_keys ? (const hl_chunk *)(const void *)self->keys.bytes : NULL;
    const field *values = (const field *)(const void *)self->values.bytes;
    size_t count = items.count, pattern = field_given(keys, count, self->column);
    size_t label = field_given(keys, count, self->options->label_column);
    size_t rules = field_given(keys, count, self->options->rule_column);
    if (!self->column && has_keys)
        pattern = hl_usual_column(HL_PATTERNS, keys, count, HL_NO_COLUMN);
    else if (!self->column && count - (rules < count) <= 2)
        pattern = rules == 0;
    if (!self->column && !self->options->label_column)
        label = has_keys ? hl_usual_column(HL_LABELS, keys, count, pattern) : 1 + (rules <= 1);

    if (label < count && label != rules) {
        hl_chunk own =
            self->options->label_column ? first_value(values[label]) : values[label].text;
        row.label = own.bytes ? own : row.label;
    }
    self->has_rule_field |= rules < count;
    if (rules < count)
        row.rules = rules_in(values[rules]);
    if (pattern >= count || !add_patterns(self, values[pattern], row))
        hl_fail(
            file, HL_COLUMN, row.line,
            "it is unclear which string of this record is the pattern; pass {column} with its %s",
            has_keys ? "key" : "number");
}

/* `label` is for an entry that has none of its own. */
static void read_entry(reader *self, hl_chunk label)
{
    hl_json_kind kind = hl_json_peek(&self->json);
    hl_row row = {.label = label, .line = self->json.line};
    if (kind >= HL_JSON_ARRAY) {
        read_record(self, row);
        return;
    }
    row.pattern = hl_json_take(&self->json);
    if (kind == HL_JSON_TRUTH)
        hl_fail(&self->list->file, HL_SYNTAX, row.line, "%.*s is not a pattern; put it in quotes",
                HL_EXCERPT(row.pattern));
    else
        add_row(self, row);
}

static void read_entries(reader *self, hl_chunk label)
{
    for (hl_json_items items = hl_json_enter(&self->json); hl_json_next(&self->json, &items);)
        read_entry(self, label);
}

static void read_named_member(reader *self)
{
    const char *key = self->column;
    bool found = false;
    self->column = NULL;
    for (hl_json_items items = hl_json_enter(&self->json); hl_json_next(&self->json, &items);) {
        bool named =
            hl_json_peek(&self->json) == HL_JSON_ARRAY && hl_same_in_any_case(items.key, key);
        found |= named;
        if (named)
            read_entries(self, (hl_chunk){0});
        else
            hl_json_take(&self->json);
    }
    if (!found)
        hl_fail(&self->list->file, HL_COLUMN, 0,
                "the object has no array under \"%.60s\", which {column} gives", key);
}

/* Whether the object has nothing but arrays. In {"words": [...]} the one key is no label. */
static bool is_label_map(hl_json json)
{
    size_t arrays = 0;
    hl_json_items items = hl_json_enter(&json);
    for (; hl_json_next(&json, &items); hl_json_take(&json)) {
        hl_json_kind kind = hl_json_peek(&json);
        if (kind != HL_JSON_ARRAY && kind != HL_JSON_NULL)
            return false;
        arrays += kind == HL_JSON_ARRAY;
    }
    return arrays > 0 &&
           (items.count > 1 || hl_usual_column(HL_PATTERNS, &items.key, 1, 1) == HL_NO_COLUMN);
}

/* In {"words": [...], "allowed": [...]} the other arrays may be anything but patterns. */
static void warn_of_usual_key(reader *self, hl_chunk key, uint32_t line)
{
    if (self->options->format == HL_AUTO && self->list->file.warning_count == 0 &&
        hl_usual_column(HL_PATTERNS, &key, 1, 1) == 0 &&
        hl_usual_column(HL_LABELS, &key, 1, 1) != 0)
        hl_warn(&self->list->file, HL_COLUMN, line,
                "each key is read as the label of its array; pass {column:%.*s} if only that one "
                "has patterns, or else {format:json}",
                HL_EXCERPT(key));
}

static void read_members(reader *self)
{
    hl_json *json = &self->json;
    bool label_map = is_label_map(*json);
    for (hl_json_items items = hl_json_enter(json); hl_json_next(json, &items);) {
        hl_json_kind kind = hl_json_peek(json);
        hl_row row = {.pattern = items.key, .line = json->line};
        if (label_map && kind == HL_JSON_ARRAY) {
            warn_of_usual_key(self, items.key, row.line);
            read_entries(self, items.key);
            continue;
        }
        row.label = hl_json_take(json);
        if (kind >= HL_JSON_ARRAY)
            hl_fail(json->file, HL_COLUMN, row.line,
                    "the value of \"%.*s\" is not a label; if it is the array of patterns, pass "
                    "that key as {column}",
                    HL_EXCERPT(items.key));
        else if (!label_map)
            add_row(self, row);
    }
}

/* Many programs give JSON Lines the extension .json. */
static bool has_value_on_each_line(hl_json json)
{
    uint32_t line = json.line;
    hl_lines lines = hl_lines_of(hl_trim(json.rest));
    if (!hl_next_line(&lines) || lines.next == lines.end)
        return false;
    hl_chunk first = hl_trim(lines.line);
    if (!hl_ends_with(first, "}") && !hl_ends_with(first, "]"))
        return false;
    hl_json_take(&json);
    return json.line == line && hl_json_peek(&json) >= HL_JSON_ARRAY && json.line > line;
}

/* And some give JSON the extension .jsonl. */
static bool is_array_of_records(hl_json json)
{
    if (hl_json_peek(&json) != HL_JSON_ARRAY)
        return false;
    hl_json_items items = hl_json_enter(&json);
    return hl_json_next(&json, &items) && hl_json_peek(&json) == HL_JSON_OBJECT;
}

static void read_document(reader *self, hl_json_kind kind)
{
    if (kind == HL_JSON_ARRAY) {
        read_entries(self, (hl_chunk){0});
    } else if (kind == HL_JSON_OBJECT && self->column) {
        read_named_member(self);
    } else if (kind == HL_JSON_OBJECT) {
        read_members(self);
    } else {
        hl_json_take(&self->json);
        hl_fail(&self->list->file, HL_FORMAT, self->json.line,
                "a JSON list is an array, or an object of pattern to label; for a plain list pass "
                "{format:lines}");
    }
    if (hl_json_peek(&self->json) != HL_JSON_END)
        hl_json_fail(&self->json, "more follows its end");
}

bool hl_parse_json(hl_list *list, const hl_options *options)
{
    hl_file *file = &list->file;
    if (hl_trim(hl_text(file)).length == 0)
        return true;
    reader self = {
        list, options, {file, options, hl_text(file), .line = 1}, .column = options->column};
    hl_json_kind kind = hl_json_peek(&self.json);
    if (kind != HL_JSON_END && list->format == HL_JSON && has_value_on_each_line(self.json))
        list->format = HL_JSONL;
    else if (list->format == HL_JSONL && is_array_of_records(self.json))
        list->format = HL_JSON;
    if (kind != HL_JSON_END && list->format == HL_JSON)
        read_document(&self, kind);
    while (hl_json_peek(&self.json) != HL_JSON_END)
        read_entry(&self, (hl_chunk){0});

    if (options->label_column && list->count > 0 && !list->labels.items)
        hl_fail(file, HL_COLUMN, 0, "no record has \"%.60s\", which {label_column} gives",
                options->label_column);
    if (options->rule_column && list->count > 0 && !self.has_rule_field)
        hl_fail(file, HL_COLUMN, 0, "no record has \"%.60s\", which {rule_column} gives",
                options->rule_column);
    list->changes.comments += self.json.comments;
    free(self.keys.bytes);
    free(self.values.bytes);
    return hl_is_good(file);
}
