/* Where the data of a table starts, and which columns matter. A file does not mark its header, so
 * whatever is less than sure here comes with a message. */
#include "input/list/table.h"

#include <stdlib.h>

enum {
    TITLE_ROWS = 20,   /* a header is looked for among this many */
    SAMPLE_ROWS = 1000 /* that the first row is compared with */
};

#define NO_ROW SIZE_MAX

/* The likeliest first; a plural in "s" counts too. */
static const char *const pattern_names[] = {
    "pattern", "keyword", "word",   "term", "phrase", "sequence", "motif",  "search", "find",
    "from",    "old",     "string", "text", "name",   "关键词",   "关键字", "敏感词", "违禁词",
    "屏蔽词",  "词语",    "词汇",   "词条", "词",     "名称",     NULL};
static const char *const label_names[] = {"label",    "replacement", "replace", "to",    "new",
                                          "category", "tag",         "type",    "class", "kind",
                                          "group",    "value",       "name",    "标签",  "替换词",
                                          "替换",     "类别",        "分类",    "类型",  NULL};
static const char *const index_names[] = {"id", "no", "no.", "index", "序号", "编号", NULL};

size_t cli_column_number(const char *value)
{
    if (!*value || value[strspn(value, "0123456789")] != '\0')
        return CLI_NO_COLUMN;
    unsigned long long number = strtoull(value, NULL, 10);
    return number - 1 < UINT32_MAX ? (size_t)number - 1 : UINT32_MAX;
}

size_t cli_column_named(const cli_chunk *names, size_t count, const char *name)
{
    for (size_t column = 0; column < count; column++)
        if (cli_same_in_any_case(names[column], name))
            return column;
    return CLI_NO_COLUMN;
}

static size_t usual_column(const char *const *usual, const cli_chunk *names, size_t count,
                           size_t except)
{
    for (; *usual; usual++) {
        for (size_t column = 0; column < count; column++) {
            cli_chunk name = names[column];
            bool plural = cli_ends_with(name, "s") || cli_ends_with(name, "S");
            if (column != except &&
                (cli_same_in_any_case(name, *usual) ||
                 (plural && cli_same_in_any_case(cli_first(name, name.length - 1), *usual))))
                return column;
        }
    }
    return CLI_NO_COLUMN;
}

size_t cli_usual_pattern_column(const cli_chunk *names, size_t count)
{
    return usual_column(pattern_names, names, count, CLI_NO_COLUMN);
}

size_t cli_usual_label_column(const cli_chunk *names, size_t count, size_t pattern_column)
{
    return usual_column(label_names, names, count, pattern_column);
}

typedef struct {
    const cli_table *table;
    const cli_list_options *options;
    cli_list_file *file;
    size_t header; /* a row, or NO_ROW */
} survey;

static const cli_chunk *cells_of(const cli_table *table, size_t row)
{
    return table->cells + table->rows[row].first;
}

static size_t rows_up_to(const cli_table *table, size_t limit)
{
    return table->row_count < limit ? table->row_count : limit;
}

static size_t usual_names_in(const cli_table *table, size_t row)
{
    const cli_chunk *cells = cells_of(table, row);
    size_t count = table->rows[row].count, pattern = cli_usual_pattern_column(cells, count);
    return (size_t)(pattern != CLI_NO_COLUMN) +
           (cli_usual_label_column(cells, count, pattern) != CLI_NO_COLUMN) +
           (usual_column(index_names, cells, count, CLI_NO_COLUMN) != CLI_NO_COLUMN);
}

/* Whether the rows above this one are set apart from it, by a blank row or by having less. */
static bool follows_title(const cli_table *table, size_t row)
{
    for (size_t above = 0; above < row && !table->rows[row].after_blank; above++)
        if (table->rows[above].filled >= table->rows[row].filled)
            return false;
    return true;
}

static bool is_number(cli_chunk cell)
{
    for (size_t at = 0; at < cell.length; at++)
        if (!cli_holds(cli_chunk_of("0123456789.,+-"), cell.bytes[at]))
            return false;
    return cell.length > 0;
}

/* Whether the first row has a word at the head of a column of numbers. */
static bool heads_numbers(const cli_table *table)
{
    size_t rows = rows_up_to(table, SAMPLE_ROWS);
    for (size_t column = 0; rows > 2 && column < table->rows[0].width; column++) {
        cli_chunk head = cli_table_cell(table, 0, column);
        size_t row = 1;
        while (row < rows && is_number(cli_table_cell(table, row, column)))
            row++;
        if (row == rows && head.length > 0 && !is_number(head))
            return true;
    }
    return false;
}

/* Whether the first row has a number, or a value that comes again below, as no header does. */
static bool starts_with_data(const cli_table *table)
{
    for (size_t column = 0; column < table->rows[0].width; column++) {
        cli_chunk head = cli_table_cell(table, 0, column);
        if (is_number(head))
            return true;
        for (size_t row = 1; head.length > 0 && row < rows_up_to(table, SAMPLE_ROWS); row++)
            if (cli_same(head, cli_table_cell(table, row, column)))
                return true;
    }
    return table->row_count == 1;
}

static bool guess_header(survey *self)
{
    const cli_table *table = self->table;
    const cli_table_row *rows = table->rows;
    for (size_t row = 0; row < rows_up_to(table, TITLE_ROWS); row++) {
        size_t names = usual_names_in(table, row);
        bool set_apart = follows_title(table, row);
        if (names >= 2 && set_apart) {
            self->header = row;
            return true;
        }
        bool wider = self->header == NO_ROW || rows[row].filled > rows[self->header].filled;
        if (names >= 2 || (names == 1 && set_apart && wider))
            self->header = row;
    }
    if (self->header == NO_ROW && table->row_count > 1 && rows[0].filled == 1 &&
        rows[1].filled > 1 && (rows[0].count < rows[1].count || rows[1].after_blank))
        return cli_list_fail(self->file, rows[0].line,
                             "\"%.*s\" may be a title; pass --header with the line of the column "
                             "names, or --header 0 if every row is data",
                             CLI_EXCERPT(cells_of(table, 0)[rows[0].width - 1]));
    if (self->header == NO_ROW && heads_numbers(table))
        self->header = 0;

    if (self->header != NO_ROW)
        cli_list_warn(self->file, rows[self->header].line,
                      "taken as the names of the columns; pass --header %u to confirm that, or "
                      "--header 0 if every row is data",
                      rows[self->header].line);
    else if (!starts_with_data(table))
        cli_list_warn(self->file, rows[0].line,
                      "taken as data; pass --header 0 to confirm that, or --header %u if it names "
                      "the columns",
                      rows[0].line);
    return true;
}

/* The header is the fullest of the first rows that have `name`: a title may be the same word. */
static bool find_named_header(survey *self, const char *name)
{
    const cli_table *table = self->table;
    for (size_t row = 0; row < rows_up_to(table, TITLE_ROWS); row++)
        if (cli_column_named(cells_of(table, row), table->rows[row].count, name) != CLI_NO_COLUMN &&
            (self->header == NO_ROW || table->rows[row].filled > table->rows[self->header].filled))
            self->header = row;
    return self->header != NO_ROW ||
           cli_list_fail(self->file, table->rows[0].line,
                         "no column is named \"%s\" (the first is \"%.*s\"); check the name, give "
                         "a number, or pass --header or --list-format",
                         name, CLI_EXCERPT(cells_of(table, 0)[0]));
}

static bool is_name(const char *value)
{
    return value && cli_column_number(value) == CLI_NO_COLUMN;
}

static bool find_header(survey *self, bool expected)
{
    const cli_list_options *options = self->options;
    if (options->header_given) {
        for (size_t row = 0; row < self->table->row_count; row++)
            if (self->table->rows[row].line == options->header)
                self->header = row;
        return options->header == 0 || self->header != NO_ROW ||
               cli_list_fail(self->file, 0, "no row starts on line %llu, which --header gives",
                             (unsigned long long)options->header);
    }
    if (is_name(options->column))
        return find_named_header(self, options->column);
    if (is_name(options->label_column))
        return find_named_header(self, options->label_column);
    return !expected || guess_header(self);
}

/* The columns of a table as the header, or else the first row, has them. */
typedef struct {
    const cli_chunk *names; /* none without a header */
    size_t name_count, width;
    uint32_t line;
} columns;

static bool resolve(survey *self, columns all, const char *option, const char *value,
                    size_t *column)
{
    *column = CLI_NO_COLUMN;
    if (!value)
        return true;
    *column = is_name(value) ? cli_column_named(all.names, all.name_count, value)
                             : cli_column_number(value);
    return *column < all.width ||
           cli_list_fail(self->file, all.line,
                         "there is no column \"%s\"; give --%s a name from the header, or a number "
                         "from 1 to %zu",
                         value, option, all.width);
}

/* Without --column, the patterns are under a usual name, or first among at most two columns. */
static bool choose_columns(survey *self, columns all, cli_table_layout *layout)
{
    size_t index = usual_column(index_names, all.names, all.name_count, CLI_NO_COLUMN);
    size_t pattern = usual_column(pattern_names, all.names, all.name_count, layout->label);
    if (layout->label == CLI_NO_COLUMN)
        layout->label = cli_usual_label_column(all.names, all.name_count, pattern);
    if (pattern == CLI_NO_COLUMN) {
        pattern = 0;
        while (pattern == layout->label || pattern == index)
            pattern++;
        if (pattern >= all.width || all.width - (index != CLI_NO_COLUMN) > 2)
            return cli_list_fail(self->file, all.line,
                                 "it is unclear which column holds the patterns; pass --column, "
                                 "and --label-column for labels");
    }
    layout->pattern = pattern;
    if (layout->label == CLI_NO_COLUMN && pattern + 2 == all.width && pattern + 1 != index)
        layout->label = pattern + 1;

    const cli_table *table = self->table;
    size_t first = layout->start;
    if (all.width > 1 && first + 1 < table->row_count &&
        cli_same_in_any_case(cli_table_cell(table, first, pattern), "1") &&
        cli_same_in_any_case(cli_table_cell(table, first + 1, pattern), "2"))
        cli_list_warn(self->file, table->rows[first].line,
                      "column %zu is read as the patterns, but seems to number the rows; pass "
                      "--column",
                      pattern + 1);
    return true;
}

bool cli_table_lay_out(const cli_table *table, const cli_list_options *options, bool is_csv,
                       cli_list_file *file, cli_table_layout *layout)
{
    survey self = {table, options, file, NO_ROW};
    if (!find_header(&self, is_csv))
        return false;
    bool headed = self.header != NO_ROW;
    const cli_table_row *model = &table->rows[headed ? self.header : 0];
    columns all = {table->cells + model->first, headed ? model->count : 0, model->width,
                   model->line};
    layout->start = headed ? self.header + 1 : 0;

    bool may_be_ragged = !is_csv || options->separator || (options->header_given && !headed);
    for (size_t i = layout->start; i < table->row_count; i++) {
        const cli_table_row *row = &table->rows[i];
        if (row->width > model->count && !may_be_ragged)
            return cli_list_fail(file, row->line,
                                 "%u fields, where line %u has %u; quote a field that holds the "
                                 "separator, or pass --separator",
                                 row->width, model->line, model->count);
        all.width = row->width > all.width ? row->width : all.width;
    }
    return resolve(&self, all, "column", options->column, &layout->pattern) &&
           resolve(&self, all, "label-column", options->label_column, &layout->label) &&
           (options->column || choose_columns(&self, all, layout));
}
