/* An .xlsx file is a ZIP archive of XML parts. xl/workbook.xml names the sheets, and its part of
 * relationships says where each sheet, the shared strings and the styles are. */
#include "cells.h"
#include "columns.h"
#include "formats.h"
#include "layout.h"
#include "options.h"
#include "utf8.h"
#include "zip.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    MOST_COLUMNS = 16384, /* as in Excel */
    /* Empty cells take no room in the file, and do here. No sheet within the limit on bytes has
     * this many that are filled. */
    MOST_CELLS = 16 << 20
};

typedef struct {
    hl_zip zip;
    hl_xml relationships;
    hl_cells cells;
    hl_table table;
    uint64_t text_bytes;   /* of the cells, many of which may share one long string */
    uint32_t *first_doubt; /* for each column, the first row with a doubtful cell; or 0 */
} workbook;

static hl_xml open_part(workbook *self, hl_chunk path)
{
    bool absolute = hl_starts_with(path, "/");
    hl_zip_member part = hl_zip_unpack(&self->zip, absolute ? "" : "xl/", hl_after(path, absolute));
    if (!part.bytes)
        return (hl_xml){0};
    if (hl_utf8_length((hl_chunk){part.bytes, part.length}) < part.length) {
        hl_fail_as_damaged(self->zip.file, "a part is not UTF-8");
        return (hl_xml){0};
    }
    return (hl_xml){.at = part.bytes, .end = part.bytes + part.length};
}

/* The part of the relationship that has this id, or whose type ends so. */
static hl_xml open_related(workbook *self, hl_chunk id, const char *type)
{
    for (hl_xml xml = self->relationships; hl_xml_find(&xml, "Relationship", "Relationships");) {
        hl_chunk target = hl_xml_attribute(&xml, "Target");
        if (target.bytes && (type ? hl_ends_with(hl_xml_attribute(&xml, "Type"), type)
                                  : hl_same(hl_xml_attribute(&xml, "Id"), id)))
            return open_part(self, target);
    }
    return (hl_xml){0};
}

/* The id of the sheet that has `wanted` as its name or else its number, or of the first that is
 * not hidden. NULL bytes on an error. */
static hl_chunk choose_sheet(hl_file *file, hl_xml xml, const char *wanted)
{
    size_t number = wanted ? hl_column_number(wanted) : HL_NO_COLUMN, count = 0;
    hl_chunk numbered = {0};
    char names[256] = "";
    for (; hl_xml_find(&xml, "sheet", "sheets"); count++) {
        hl_chunk id = hl_xml_attribute(&xml, "id");
        bool hidden = hl_ends_with(hl_xml_attribute(&xml, "state"), "idden");
        hl_chunk name = hl_xml_unescape(hl_xml_attribute(&xml, "name"));
        if (id.bytes && (wanted ? hl_same_in_any_case(hl_trim(name), wanted) : !hidden))
            return id;
        numbered = count == number ? id : numbered;
        size_t used = strlen(names);
        if (name.bytes && used + name.length + 8 < sizeof names)
            (void)snprintf(names + used, sizeof names - used, "%s\"%.*s\"", used ? ", " : "",
                           HL_EXCERPT(name));
    }
    if (!numbered.bytes && wanted && count > 0)
        hl_fail(file, HL_COLUMN, 0,
                "there is no sheet \"%.60s\"; give {sheet} a number from 1 to %zu, or one of %s",
                wanted, count, names);
    else if (!numbered.bytes)
        hl_fail_as_damaged(file, "it has no sheet");
    return numbered;
}

typedef struct {
    size_t column, line; /* from 0 and from 1; SIZE_MAX where the reference lacks one */
} place;

/* A reference such as B12. */
static place place_of(hl_chunk reference)
{
    size_t column = 0, at = 0;
    for (; at < hl_first(reference, 4).length && hl_is_letter(reference.bytes[at]); at++)
        column = 26 * column + (size_t)(hl_lower(reference.bytes[at]) - 'a' + 1);
    return (place){column - 1, at > 0 ? hl_decimal(hl_after(reference, at)) : SIZE_MAX};
}

static bool add_cell(workbook *self, size_t column, hl_chunk text)
{
    hl_table *table = &self->table;
    if (table->open.first + column >= MOST_CELLS)
        return hl_fail(self->zip.file, HL_LIMIT, 0,
                       "the sheet spans more than the limit of %d cells; save it as CSV",
                       MOST_CELLS);
    while (table->open.count < column)
        if (!hl_table_add_cell(table, hl_chunk_of("")))
            return false;
    return hl_table_add_cell(table, text);
}

static bool read_row(workbook *self, hl_xml *xml, uint32_t line)
{
    const hl_options *options = self->table.options;
    bool comment = false;
    for (size_t next = 0; hl_is_good(self->zip.file) && hl_xml_find(xml, "c", "row");) {
        size_t column = place_of(hl_xml_attribute(xml, "r")).column;
        column = column == SIZE_MAX ? next : column;
        if (column < next || column >= MOST_COLUMNS)
            return hl_fail_as_damaged(self->zip.file, "its cells are out of order");
        next = column + 1;
        bool doubtful;
        hl_chunk text = hl_take_cell(&self->cells, xml, &doubtful);
        self->text_bytes += text.length;
        if (self->text_bytes > 4 * (uint64_t)HL_MAX_UNPACKED_BYTES)
            return hl_fail(self->zip.file, HL_LIMIT, 0,
                           "the cells come to more than the limit of 1 GiB; save the sheet as CSV");
        if (doubtful && !self->first_doubt[column])
            self->first_doubt[column] = line;
        comment |= column == 0 && hl_is_comment(options, text);
        if (!comment && hl_field(options, text, &self->table.trimmed).length > 0)
            add_cell(self, column, text);
    }
    self->table.list->changes.comments += comment;
    return hl_is_good(self->zip.file) && (comment || hl_table_end_row(&self->table, line));
}

static bool read_rows(workbook *self, hl_xml *xml)
{
    for (size_t previous = 0; hl_xml_find(xml, "row", "sheetData");) {
        size_t line = hl_decimal(hl_xml_attribute(xml, "r"));
        line = line == SIZE_MAX ? previous + 1 : line;
        if (line <= previous)
            return hl_fail_as_damaged(self->zip.file, "its rows are out of order");
        self->table.open.after_blank |= previous > 0 && line > previous + 1;
        previous = line;
        if (!read_row(self, xml, (uint32_t)line))
            return false;
    }
    return hl_is(xml->name, "sheetData") ||
           hl_fail_as_damaged(self->zip.file, "the sheet has no cells, or is cut short");
}

/* The first of `count` ascending lines, `stride` bytes apart, that is at least `line`. */
static size_t first_from(const uint32_t *lines, size_t stride, size_t count, size_t line)
{
    size_t low = 0;
    while (low < count) {
        size_t middle = low + (count - low) / 2;
        if (*(const uint32_t *)(const void *)((const char *)lines + middle * stride) < line)
            low = middle + 1;
        else
            count = middle;
    }
    return low;
}

/* A label in a cell that is merged over several rows is stored in the first alone. */
static void spread_merged_labels(const hl_table *table, hl_xml *xml, size_t column)
{
    hl_list *list = table->list;
    const hl_table_row *rows = hl_table_rows(table);
    while (list->labels.items && hl_xml_find(xml, "mergeCell", "mergeCells")) {
        hl_chunk range = hl_xml_attribute(xml, "ref");
        if (!range.bytes)
            continue;
        place top = place_of(hl_take_until(&range, ":")), bottom = place_of(range);
        size_t source = first_from(&rows->line, sizeof *rows, table->row_count, top.line);
        if (top.column != column || source == table->row_count || rows[source].line != top.line)
            continue;
        hl_chunk label = hl_table_cell(table, source, column);
        for (size_t row = first_from(list->lines, sizeof *list->lines, list->count, top.line + 1);
             label.length > 0 && row < list->count && list->lines[row] <= bottom.line &&
             !list->labels.items[row];
             row++) {
            list->labels.items[row] = label.bytes;
            list->labels.lengths[row] = label.length;
        }
    }
}

static void warn_of_doubt(const workbook *self, size_t column)
{
    if (column < MOST_COLUMNS && self->first_doubt[column])
        hl_warn(self->zip.file, HL_PATTERN, self->first_doubt[column],
                "column %zu has a date, a formatted or very long number, an error or a formula "
                "without its result, and is not read as it looks; make the column text and type "
                "that again",
                column + 1);
}

static void read_sheet(workbook *self, hl_chunk id)
{
    hl_file *file = self->zip.file;
    hl_xml sheet = open_related(self, id, NULL);
    hl_read_strings(&self->cells, open_related(self, id, "/sharedStrings"));
    hl_read_styles(&self->cells, open_related(self, id, "/styles"));
    self->first_doubt = hl_allocate(file, MOST_COLUMNS, sizeof *self->first_doubt);
    hl_layout layout;
    if (!hl_is_good(file) || !read_rows(self, &sheet) || self->table.row_count == 0 ||
        !hl_add_table(&self->table, &layout))
        return;
    spread_merged_labels(&self->table, &sheet, layout.label);
    warn_of_doubt(self, layout.pattern);
    warn_of_doubt(self, layout.label);
}

bool hl_parse_workbook(hl_list *list, const hl_options *options)
{
    hl_file *file = &list->file;
    workbook self = {.cells = {.file = file},
                     .table = {list, options, .from_spreadsheet = true, .ragged = true}};
    if (!hl_zip_open(&self.zip, file))
        return false;
    hl_chunk id = choose_sheet(file, open_part(&self, hl_chunk_of("workbook.xml")), options->sheet);
    self.relationships = open_part(&self, hl_chunk_of("_rels/workbook.xml.rels"));
    if (hl_is_good(file))
        read_sheet(&self, id);
    hl_table_clear(&self.table);
    free(self.cells.strings.bytes);
    free(self.cells.formatted.bytes);
    free(self.first_doubt);
    return hl_is_good(file);
}
