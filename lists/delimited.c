/* Text whose columns a separator parts: CSV as in RFC 4180 and as spreadsheets save it, TSV, and
 * dictionaries and hosts files, where a run of blanks is one separator. */
#include "formats.h"
#include "header.h"
#include "layout.h"
#include "lines.h"
#include "options.h"
#include "utf8.h"

enum { SAMPLE_ROWS = 200 }; /* that decide the separator */

typedef enum { NO_FAULT, STRAY_QUOTE, OPEN_QUOTE, NO_MEMORY } fault;

typedef struct {
    hl_table table;
    hl_lines lines;
    hl_chunk rest;     /* of the current line */
    uint32_t row_line; /* where the current row starts */
    const char *separator;
    bool by_blanks;
    bool counted; /* it is a dictionary by blanks, whose second field is a number */
    bool quotes;
} reader;

/* Spaces may stand around quotes, unless the list is verbatim. */
static void skip_padding(reader *self)
{
    if (self->table.options->style != HL_TIDY && !self->by_blanks)
        return;
    while (self->rest.length > 0 && (*self->rest.bytes == ' ' || *self->rest.bytes == '\t') &&
           (self->by_blanks || !hl_starts_with(self->rest, self->separator)))
        self->rest = hl_after(self->rest, 1);
}

/* Makes each doubled quote one, and each line end LF. */
static bool unquote(hl_file *file, hl_chunk *field)
{
    char *bytes = hl_keep(file, field->length);
    size_t length = 0;
    for (size_t at = 0; bytes && at < field->length; at++) {
        char byte = field->bytes[at];
        at += byte == '"' || hl_starts_with(hl_after(*field, at), "\r\n");
        bytes[length++] = (char)(byte == '\r' ? '\n' : byte);
    }
    *field = (hl_chunk){bytes, length};
    return bytes != NULL;
}

/* The rest of the line starts with a quote. */
static fault take_quoted(reader *self, hl_chunk *field)
{
    const char *start = self->rest.bytes + 1;
    bool escaped = false;
    for (self->rest = hl_after(self->rest, 1);; escaped = true) {
        size_t quote = hl_find(self->rest, "\"");
        if (quote == self->rest.length) {
            if (!hl_next_line(&self->lines))
                return OPEN_QUOTE;
            self->rest = self->lines.line;
            continue;
        }
        *field = hl_between(start, self->rest.bytes + quote);
        self->rest = hl_after(self->rest, quote + 1);
        if (!hl_starts_with(self->rest, "\""))
            break;
        self->rest = hl_after(self->rest, 1);
    }
    size_t left = self->rest.length;
    skip_padding(self);
    bool parted =
        self->by_blanks ? self->rest.length < left : hl_starts_with(self->rest, self->separator);
    if (self->rest.length > 0 && !parted)
        return STRAY_QUOTE;
    return !escaped || unquote(&self->table.list->file, field) ? NO_FAULT : NO_MEMORY;
}

/* An entry of a dictionary may have blanks of its own, as in "New York 300 ns". */
static hl_chunk take_entry(reader *self)
{
    hl_chunk first = hl_take_blank_parted(&self->rest), rest = self->rest;
    for (hl_chunk before = rest, next; (next = hl_take_blank_parted(&rest)).length > 0;
         before = rest) {
        if (hl_is_number(next)) {
            self->rest = before;
            return hl_between(first.bytes, before.bytes);
        }
    }
    return first;
}

/* Takes a field off the rest of the line, up to its separator. */
static fault take_field(reader *self, hl_chunk *field)
{
    skip_padding(self);
    if (self->quotes && hl_starts_with(self->rest, "\""))
        return take_quoted(self, field);
    if (self->by_blanks) {
        bool entry = self->counted && self->table.open.count == 0;
        *field = entry ? take_entry(self) : hl_take_blank_parted(&self->rest);
        skip_padding(self);
    } else {
        *field = hl_first(self->rest, hl_find(self->rest, self->separator));
        self->rest = hl_after(self->rest, field->length);
    }
    return self->quotes && hl_holds(*field, '"') ? STRAY_QUOTE : NO_FAULT;
}

static fault read_row(reader *self)
{
    self->rest = self->lines.line;
    self->row_line = self->lines.number;
    for (bool more = true; more;) {
        hl_chunk field;
        fault result = take_field(self, &field);
        if (result != NO_FAULT)
            return result;
        if (!hl_table_add_cell(&self->table, field))
            return NO_MEMORY;
        more = self->rest.length > 0;
        if (self->by_blanks)
            more &= !hl_is_comment(self->table.options, self->rest);
        else if (more)
            self->rest = hl_after(self->rest, strlen(self->separator));
    }
    return hl_table_end_row(&self->table, self->row_line) ? NO_FAULT : NO_MEMORY;
}

static fault read_rows(reader *self, hl_lines lines, size_t most)
{
    fault result = NO_FAULT;
    for (self->lines = lines;
         result == NO_FAULT && self->table.row_count < most && hl_next_line(&self->lines);) {
        if (hl_is_comment(self->table.options, self->lines.line))
            self->table.list->changes.comments++;
        else
            result = read_row(self);
    }
    return result;
}

/* Outside CSV no standard says that quotes are special, so they are only if all of them fit. */
static bool read_cells(reader *self, hl_lines lines, size_t most, bool must_be_csv)
{
    hl_list *list = self->table.list;
    hl_changes changes = list->changes;
    fault result = read_rows(self, lines, most);
    if (!must_be_csv && (result == STRAY_QUOTE || result == OPEN_QUOTE)) {
        hl_table_clear(&self->table);
        list->changes = changes;
        self->quotes = false;
        result = read_rows(self, lines, most);
    }
    if (result == STRAY_QUOTE)
        hl_fail(&list->file, HL_SYNTAX, self->row_line,
                "a stray quote: in CSV, a field with \" in it is quoted and has it doubled; mend "
                "the row, or pass {separator} or {format:lines}");
    else if (result == OPEN_QUOTE)
        hl_fail(&list->file, HL_SYNTAX, self->row_line,
                "a quote opens here and never closes; close it, or pass {format:lines}");
    return result == NO_FAULT;
}

/* A comma, unless another separator stands outside the quotes in most rows. NULL on an error. */
static const char *detect_separator(hl_file *file, hl_lines lines, const hl_options *options)
{
    enum { TAB, SEMICOLON, COMMA, CANDIDATES };
    static const char candidates[CANDIDATES] = {'\t', ';', ','};
    size_t rows = 0, rows_with[CANDIDATES] = {0};
    uint32_t first_line = 0;
    unsigned seen = 0;
    bool quoted = false;
    while (rows < SAMPLE_ROWS && hl_next_line(&lines)) {
        hl_chunk line = lines.line;
        if (!quoted && (hl_trim(line).length == 0 || hl_is_comment(options, line)))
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
        return "\t";
    if (2 * semicolons <= rows || semicolons < commas)
        return ",";
    if (semicolons > commas)
        return ";";
    hl_fail(file, HL_COLUMN, first_line,
            "the rows hold both , and ; so either may part the columns; pass {separator}");
    return NULL;
}

/* Passes over a first line such as "sep=;", which Excel honours, and returns that character. */
static char take_declared_separator(hl_list *list, hl_lines *lines)
{
    hl_lines next = *lines;
    if (!hl_next_line(&next) || next.line.length != 5 || !hl_starts_with(next.line, "sep="))
        return 0;
    *lines = next;
    list->changes.headings++;
    return next.line.bytes[4];
}

/* Whether most rows that have a second field have a word and then a number. */
static bool is_counted(hl_lines lines, const hl_options *options)
{
    size_t rows = 0, counted = 0;
    while (rows < SAMPLE_ROWS && hl_next_line(&lines)) {
        hl_chunk rest = lines.line, first = hl_take_blank_parted(&rest);
        hl_chunk second = hl_take_blank_parted(&rest);
        if (second.length > 0 && !hl_is_comment(options, lines.line)) {
            rows++;
            counted += !hl_is_number(first) && hl_is_number(second);
        }
    }
    return 2 * counted > rows;
}

bool hl_tsv_has_header(hl_list *list, const hl_options *options)
{
    hl_changes changes = list->changes;
    reader self = {.table = {.list = list, .options = options}, .separator = "\t", .quotes = true};
    bool headed = read_cells(&self, hl_lines_of(hl_text(&list->file)), HL_HEADER_SAMPLE, false) &&
                  hl_likely_header(&self.table) != HL_NO_ROW;
    hl_table_clear(&self.table);
    list->changes = changes;
    return headed;
}

bool hl_parse_delimited(hl_list *list, const hl_options *options)
{
    hl_lines lines = hl_lines_of(hl_text(&list->file));
    bool must_be_csv = list->format == HL_CSV;
    if (options->separator)
        list->format = HL_CSV;
    reader self = {.table = {.list = list, .options = options},
                   .separator = "\t",
                   .quotes = list->format != HL_LINES};
    char declared[2] = "";
    if (list->format == HL_CSV) {
        *declared = take_declared_separator(list, &lines);
        self.separator = options->separator ? hl_separator_of(options->separator)
                         : *declared        ? declared
                                            : detect_separator(&list->file, lines, options);
    }
    if (!self.separator)
        return false;
    self.by_blanks = strcmp(self.separator, " ") == 0;
    self.counted = self.by_blanks && is_counted(lines, options);
    self.table.from_spreadsheet = list->format == HL_CSV && !self.by_blanks;
    self.table.headless = list->format == HL_LINES;
    self.table.ragged = list->format != HL_CSV || options->separator;

    if (read_cells(&self, lines, SIZE_MAX, must_be_csv) && self.table.row_count > 0)
        hl_add_table(&self.table, &(hl_layout){0});
    hl_table_clear(&self.table);
    return hl_is_good(&list->file);
}
