#include "layout.h"

#include "columns.h"
#include "header.h"
#include "rules.h"

/* The columns of a table as the header, or else the first row, has them. */
typedef struct {
    const hl_chunk *names; /* none without a header */
    size_t name_count, width;
    uint32_t line;
} columns;

static bool resolve(hl_file *file, columns all, hl_notice option, const char *value, size_t *column)
{
    *column = hl_column_given(all.names, all.name_count, value);
    return !value || *column < all.width ||
           hl_fail(file, HL_COLUMN, all.line,
                   "there is no column \"%.60s\"; give %s a name from the header, or a number from "
                   "1 to %zu%s",
                   value, option.message, all.width,
                   all.width == 1
                       ? hl_phrase(file, "; {separator} says what parts the columns").message
                       : "");
}

/* The first column from `column` on that has no other use. */
static size_t next_free(const hl_layout *layout, size_t numbers, size_t column)
{
    while (column == layout->label || column == layout->rules || column == numbers)
        column++;
    return column;
}

static void warn_of_row_numbers(const hl_table *table, const hl_layout *layout)
{
    size_t first = layout->start;
    if (first + 1 < table->row_count && hl_is(hl_table_cell(table, first, layout->pattern), "1") &&
        hl_is(hl_table_cell(table, first + 1, layout->pattern), "2"))
        hl_warn(&table->list->file, HL_COLUMN, hl_table_rows(table)[first].line,
                "column %zu is read as the patterns, but seems to number the rows; pass {column}",
                layout->pattern + 1);
}

/* Without the option, the patterns are under a usual name, or first among at most two columns. */
static bool choose_columns(const hl_table *table, columns all, hl_layout *layout)
{
    hl_file *file = &table->list->file;
    size_t numbers = hl_usual_column(HL_ROW_NUMBERS, all.names, all.name_count, HL_NO_COLUMN);
    size_t pattern = hl_usual_column(HL_PATTERNS, all.names, all.name_count, layout->label);
    if (layout->label == HL_NO_COLUMN) {
        size_t label = hl_usual_column(HL_LABELS, all.names, all.name_count, pattern);
        layout->label = label == layout->rules ? HL_NO_COLUMN : label;
    }
    if (pattern == HL_NO_COLUMN) {
        pattern = next_free(layout, numbers, 0);
        bool many = all.width - (numbers != HL_NO_COLUMN) - (layout->rules != HL_NO_COLUMN) > 2;
        if (pattern >= all.width || (many && table->list->format != HL_TSV))
            return hl_fail(file, HL_COLUMN, all.line,
                           "it is unclear which column holds the patterns; pass {column}, and "
                           "{label_column} for labels");
        if (many)
            hl_warn(file, HL_COLUMN, all.line,
                    "column %zu is read as the patterns; choose with {column} and {label_column}",
                    pattern + 1);
    }
    layout->pattern = pattern;
    size_t next = pattern + 1 + (pattern + 1 == layout->rules);
    size_t after_next = next + 1 + (next + 1 == layout->rules);
    if (layout->label == HL_NO_COLUMN && after_next == all.width && next != numbers)
        layout->label = next;
    if (all.width > 1)
        warn_of_row_numbers(table, layout);
    return true;
}

static void warn_of_unread_rules(const hl_table *table, columns all, const hl_layout *layout)
{
    size_t column = hl_usual_column(HL_RULES, all.names, all.name_count, layout->pattern);
    if (column == HL_NO_COLUMN || table->options->rule_column ||
        (column == layout->label && table->options->label_column))
        return;
    uint32_t rules = 0;
    for (size_t row = layout->start; row < table->row_count && !rules; row++)
        hl_parse_rules(hl_table_cell(table, row, column), &rules);
    if (rules)
        hl_warn(&table->list->file, HL_RULE, all.line,
                "column %zu is not read as rules; pass {rule_column:%.*s} if it holds them",
                column + 1, HL_EXCERPT(all.names[column]));
}

static bool lay_out(const hl_table *table, hl_layout *layout)
{
    const hl_options *options = table->options;
    hl_file *file = &table->list->file;
    size_t header;
    if (!hl_find_header(table, &header))
        return false;
    bool headed = header != HL_NO_ROW;
    const hl_table_row *rows = hl_table_rows(table), *model = &rows[headed ? header : 0];
    columns all = {hl_table_cells(table, headed ? header : 0), headed ? model->count : 0,
                   model->width, model->line};
    layout->start = headed ? header + 1 : 0;

    bool may_be_ragged = table->ragged || (options->header_given && !headed);
    for (size_t i = layout->start; i < table->row_count; i++) {
        if (rows[i].width > model->count && !may_be_ragged)
            return hl_fail(file, HL_SYNTAX, rows[i].line,
                           "%u fields, where line %u has %u; quote a field that holds the "
                           "separator, or pass {separator}",
                           rows[i].width, model->line, model->count);
        all.width = rows[i].width > all.width ? rows[i].width : all.width;
    }
    if (!resolve(file, all, hl_phrase(file, "{column}"), options->column, &layout->pattern) ||
        !resolve(file, all, hl_phrase(file, "{label_column}"), options->label_column,
                 &layout->label) ||
        !resolve(file, all, hl_phrase(file, "{rule_column}"), options->rule_column,
                 &layout->rules) ||
        (!options->column && !choose_columns(table, all, layout)))
        return false;
    warn_of_unread_rules(table, all, layout);
    return true;
}

/* Adds a row to the list for each pattern in one row of the table. */
static bool add_patterns(const hl_table *table, size_t index, const hl_layout *layout, bool open)
{
    const hl_table_row *cells = &hl_table_rows(table)[index];
    hl_chunk label = hl_table_cell(table, index, layout->label);
    hl_row row = {.label = label.length > 0 ? label : (hl_chunk){0}, .line = cells->line};
    if (!hl_read_rules(&table->list->file, row.line, hl_table_cell(table, index, layout->rules),
                       &row.rules))
        return false;
    size_t end = open ? cells->width : layout->pattern + 1;
    for (size_t column = layout->pattern; column < end; column++) {
        row.pattern = hl_table_cell(table, index, column);
        bool has_other_use = open && (column == layout->label || column == layout->rules);
        if (row.pattern.length > 0 && !has_other_use && !hl_add(table->list, &row))
            return false;
    }
    return true;
}

bool hl_add_table(hl_table *table, hl_layout *layout)
{
    if (table->options->cells) {
        *table->options->cells = *table;
        *table = (hl_table){table->list, .options = table->options};
        return false;
    }
    hl_list *list = table->list;
    if (!lay_out(table, layout))
        return false;
    bool open = hl_column_is_open(table->options->column);
    size_t empty = 0;
    uint32_t first_empty = 0;
    list->changes.headings += layout->start;
    for (size_t i = layout->start; i < table->row_count; i++) {
        size_t count = list->count;
        if (!add_patterns(table, i, layout, open))
            return false;
        if (list->count == count && empty++ == 0)
            first_empty = hl_table_rows(table)[i].line;
    }
    list->changes.blank += empty;
    if (empty > 0)
        hl_warn(&list->file, HL_COLUMN, first_empty,
                "skipped %zu %s nothing in column %zu; {column} picks another", empty,
                empty == 1 ? "row that has" : "rows that have", layout->pattern + 1);
    return true;
}
