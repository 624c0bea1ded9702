/* CSV as spreadsheets save it, and plain lists whose TAB-separated columns are chosen. */
#include "input/list/table.h"

#include <csv.h>
#include <stdlib.h>

enum {
    SAMPLE_ROWS = 200,     /* that decide the separator */
    NO_QUOTE = 0xff,       /* never occurs in UTF-8 */
    FIELD_STEP = 64 << 10, /* libcsv grows its buffer by a fixed amount */
};

typedef struct {
    cli_list *list;
    const cli_list_options *options;
    cli_table table;
    size_t cell_count, cell_capacity, row_capacity;
    cli_output bytes; /* of the cells; it has room for all of them, so it never moves */
    cli_table_row row;
    bool in_row, trimmed;
} table_reader;

static void on_cell(void *bytes, size_t length, void *context)
{
    table_reader *reader = context;
    cli_chunk cell = {reader->bytes.cursor, length};
    cli_put(&reader->bytes, bytes, length);
    cell = cli_list_field(reader->options, cell, &reader->trimmed);
    reader->table.cells =
        cli_grow(reader->table.cells, &reader->cell_capacity, reader->cell_count + 1, sizeof cell);
    reader->table.cells[reader->cell_count++] = cell;
    reader->row.count++;
    if (cell.length > 0) {
        reader->row.filled++;
        reader->row.width = reader->row.count;
    }
}

static void on_row_end(int terminator, void *context)
{
    (void)terminator;
    table_reader *reader = context;
    cli_table *table = &reader->table;
    bool blank = reader->row.filled == 0;
    if (blank) {
        reader->list->changes.blank++;
        reader->cell_count = reader->row.first;
    } else {
        reader->list->changes.trimmed += reader->trimmed;
        table->rows =
            cli_grow(table->rows, &reader->row_capacity, table->row_count + 1, sizeof *table->rows);
        table->rows[table->row_count++] = reader->row;
    }
    reader->row = (cli_table_row){.first = reader->cell_count, .after_blank = blank};
    reader->in_row = reader->trimmed = false;
}

static int is_never_space(unsigned char byte)
{
    (void)byte;
    return 0;
}

/* The parser is given a line at a time, which numbers the rows and makes all line ends LF. */
static bool read_cells(table_reader *reader, cli_lines lines, char separator)
{
    cli_list *list = reader->list;
    struct csv_parser parser;
    csv_init(&parser, CSV_STRICT | CSV_STRICT_FINI | CSV_REPALL_NL);
    csv_set_delim(&parser, (unsigned char)separator);
    csv_set_blk_size(&parser, FIELD_STEP);
    if (list->format == CLI_LIST_LINES)
        csv_set_quote(&parser, NO_QUOTE);
    if (reader->options->style != CLI_LIST_TIDY)
        csv_set_space_func(&parser, is_never_space);

    bool good = true;
    while (good && cli_next_line(&lines)) {
        cli_chunk line = lines.line;
        if (!reader->in_row) {
            if (cli_list_skips_comment(list, reader->options, line))
                continue;
            reader->row.line = lines.number;
            reader->in_row = true;
        }
        good = csv_parse(&parser, line.bytes, line.length, on_cell, on_row_end, reader) ==
                   line.length &&
               csv_parse(&parser, "\n", 1, on_cell, on_row_end, reader) == 1;
    }
    if (!good && csv_error(&parser) != CSV_EPARSE)
        cli_out_of_memory();
    else if (!good)
        cli_list_fail(&list->file, reader->row.line,
                      "a stray quote: in CSV, a field with \" in it is quoted and has it doubled; "
                      "mend the row, or pass --separator or --list-format lines");
    else if (reader->in_row)
        cli_list_fail(&list->file, reader->row.line,
                      "a quote opens here and never closes; close it, or pass --list-format lines");
    csv_free(&parser);
    return !list->file.error;
}

/* A comma, unless another separator stands outside the quotes in most rows. 0 on an error. */
static char detect_separator(cli_list_file *file, cli_lines lines, bool comments)
{
    enum { TAB, SEMICOLON, COMMA, CANDIDATES };
    static const char candidates[CANDIDATES] = {'\t', ';', ','};
    size_t rows = 0, rows_with[CANDIDATES] = {0};
    uint32_t first_line = 0;
    unsigned seen = 0;
    bool quoted = false;
    while (rows < SAMPLE_ROWS && cli_next_line(&lines)) {
        cli_chunk line = lines.line, bare = cli_trim(line);
        if (!quoted && (bare.length == 0 || (comments && *bare.bytes == '#')))
            continue;
        first_line = first_line ? first_line : lines.number;
        for (size_t at = 0; at < line.length; at++) {
            quoted ^= line.bytes[at] == '"';
            for (unsigned i = 0; i < CANDIDATES; i++)
                seen |= (unsigned)(!quoted && line.bytes[at] == candidates[i]) << i;
        }
        if (quoted)
            continue;
        for (unsigned i = 0; i < CANDIDATES; i++)
            rows_with[i] += seen >> i & 1;
        rows++;
        seen = 0;
    }
    size_t commas = rows_with[COMMA], semicolons = rows_with[SEMICOLON];
    if (2 * rows_with[TAB] > rows && rows_with[TAB] >= commas && rows_with[TAB] >= semicolons)
        return '\t';
    if (2 * semicolons <= rows || semicolons < commas)
        return ',';
    if (semicolons > commas)
        return ';';
    cli_list_fail(file, first_line,
                  "the rows hold both , and ; so either may part the columns; pass --separator");
    return 0;
}

/* Passes over a first line such as "sep=;", which Excel honours, and returns that character. */
static char take_declared_separator(cli_list *list, cli_lines *lines)
{
    cli_lines next = *lines;
    if (!cli_next_line(&next) || next.line.length != 5 || !cli_starts_with(next.line, "sep="))
        return 0;
    *lines = next;
    list->changes.headings++;
    return next.line.bytes[4];
}

static char choose_separator(cli_list *list, const cli_list_options *options, cli_lines *lines)
{
    if (list->format == CLI_LIST_LINES)
        return '\t';
    char declared = take_declared_separator(list, lines);
    if (options->separator)
        return options->separator;
    if (declared)
        return declared;
    return detect_separator(&list->file, *lines, options->comments);
}

static void add_rows(cli_list *list, const cli_table *table, cli_table_layout layout)
{
    size_t empty = 0;
    uint32_t first_empty = 0;
    list->changes.headings += layout.start;
    for (size_t i = layout.start; i < table->row_count; i++) {
        cli_row row = {.pattern = cli_table_cell(table, i, layout.pattern),
                       .line = table->rows[i].line};
        cli_chunk label = cli_table_cell(table, i, layout.label);
        if (label.length > 0)
            row.label = label;
        if (row.pattern.length > 0)
            cli_list_add(list, &row);
        else if (empty++ == 0)
            first_empty = row.line;
    }
    list->changes.blank += empty;
    if (empty > 0)
        cli_list_warn(&list->file, first_empty,
                      "skipped %zu %s nothing in column %zu; --column picks another", empty,
                      empty == 1 ? "row that has" : "rows that have", layout.pattern + 1);
}

bool cli_list_parse_table(cli_list *list, const cli_list_options *options)
{
    cli_lines lines = cli_lines_of(&list->file);
    char separator = choose_separator(list, options, &lines);
    if (!separator)
        return false;

    table_reader reader = {.list = list, .options = options};
    cli_reserve(&reader.bytes, list->file.length + 1);
    cli_table_layout layout;
    if (read_cells(&reader, lines, separator) && reader.table.row_count > 0 &&
        cli_table_lay_out(&reader.table, options, list->format == CLI_LIST_CSV, &list->file,
                          &layout))
        add_rows(list, &reader.table, layout);
    cli_list_file_take(&list->file, &reader.bytes);
    free(reader.table.cells);
    free(reader.table.rows);
    return !list->file.error;
}
