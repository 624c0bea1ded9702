#include "commands/dna/cells.h"

#include "commands/dna/notation.h"
#include "lists/options.h"

enum { SAMPLE_LINES = 100 };

static void add_row(hl_table *table, const hl_chunk *cells, size_t count, uint32_t line)
{
    for (size_t i = 0; i < count; i++)
        if (!hl_table_add_cell(table, cells[i]))
            cli_out_of_memory();
    if (!hl_table_end_row(table, line))
        cli_out_of_memory();
}

/* ---- Columns that blanks part ---------------------------------------------------------------- */

/* Vendors print a sequence in threes: ACG TAC GT. */
static bool starts_in_threes(hl_chunk rest)
{
    for (int i = 0; i < 3; i++) {
        hl_chunk field = hl_take_blank_parted(&rest);
        if (field.length == 0 || field.length > 3 || (i < 2 && field.length < 3) ||
            dna_count_among(field, "acgtun") < field.length - (i > 0))
            return false;
    }
    return true;
}

static hl_chunk take_field(hl_chunk *rest)
{
    bool in_threes = starts_in_threes(*rest);
    hl_chunk field = hl_take_blank_parted(rest);
    for (hl_chunk last = field; in_threes && last.length == 3;) {
        hl_chunk after = *rest;
        last = hl_take_blank_parted(&after);
        if (last.length > 3 || !dna_is_motif(last))
            break;
        field = hl_between(field.bytes, last.bytes + last.length);
        *rest = after;
    }
    return field;
}

/* The number of fields that all the rows of one cell have, or 0 if they differ. */
static size_t common_field_count(const hl_table *table)
{
    size_t common = 0;
    for (size_t row = 0; row < table->row_count; row++) {
        size_t count = 0;
        for (hl_chunk rest = hl_table_cell(table, row, 0); take_field(&rest).length > 0;)
            count++;
        if (hl_table_rows(table)[row].width > 1 || (row > 0 && count != common))
            return 0;
        common = count;
    }
    return common;
}

static void add_fields(hl_table *table, hl_chunk rest, uint32_t line)
{
    for (hl_chunk field; (field = take_field(&rest)).length > 0;)
        if (!hl_table_add_cell(table, field))
            cli_out_of_memory();
    add_row(table, NULL, 0, line);
}

/* Where the rows differ in their fields, the names have blanks too. The field that is most like
 * bases is then the sequence, and its name is what precedes it, or else what follows. */
static void add_name_and_sequence(hl_table *table, hl_chunk text, uint32_t line, bool first_word,
                                  cli_output *scratch)
{
    hl_chunk sequence = text;
    int64_t best = INT64_MIN;
    for (hl_chunk rest = text, field; (field = take_field(&rest)).length > 0;) {
        int64_t likeness = hl_is(field, "?") ? 8 : dna_likeness(dna_strip_notation(field, scratch));
        if (likeness > best) {
            best = likeness;
            sequence = field;
        }
    }
    hl_chunk name = hl_between(text.bytes, sequence.bytes);
    if (name.length == 0)
        name = hl_after(text, sequence.length);
    /* REBASE adds the prototype or the place of the cut, and marks an isoschizomer with a ; */
    if (first_word || hl_ends_with(hl_trim(name), "I)"))
        name = hl_take_blank_parted(&name);
    add_row(table, (hl_chunk[]){hl_after(name, hl_starts_with(name, ";")), sequence}, 2, line);
}

/* ---- Plain lists ----------------------------------------------------------------------------- */

static bool has_blank(hl_chunk cell)
{
    return hl_holds(cell, ' ');
}

/* A list of two columns may be aligned with any number of TABs, or with blanks. */
static bool needs_realigning(const hl_table *table)
{
    bool needs = false;
    for (size_t i = 0; i < table->row_count; i++) {
        const hl_table_row *row = &hl_table_rows(table)[i];
        if (row->filled > 2)
            return false;
        needs |=
            row->filled < row->width || (row->width == 1 && has_blank(*hl_table_cells(table, i)));
    }
    return needs;
}

static void realign(hl_table *table)
{
    hl_table old = *table;
    *table = (hl_table){old.list, .options = old.options};
    bool by_position = common_field_count(&old) > 0 || old.options->column;
    cli_output scratch = {0};
    for (size_t i = 0; i < old.row_count; i++) {
        const hl_table_row *row = &hl_table_rows(&old)[i];
        hl_chunk cells[2] = {{0}};
        for (size_t column = 0, count = 0; column < row->width; column++)
            if (hl_table_cell(&old, i, column).length > 0)
                cells[count++] = hl_table_cell(&old, i, column);
        if (row->filled == 2)
            add_row(table, cells, 2, row->line);
        else if (by_position || !has_blank(*cells))
            add_fields(table, *cells, row->line);
        else
            add_name_and_sequence(table, *cells, row->line, false, &scratch);
    }
    cli_output_free(&scratch);
    hl_table_clear(&old);
}

/* A library is often CSV under the name .txt or .tsv. */
static hl_format guess_format(hl_chunk text, const hl_options *options)
{
    size_t rows = 0;
    size_t with_commas = 0;
    for (hl_lines lines = hl_lines_of(text); rows < SAMPLE_LINES && hl_next_line(&lines);) {
        if (hl_trim(lines.line).length == 0 || hl_is_comment(options, lines.line))
            continue;
        if (hl_holds(lines.line, '\t'))
            return HL_TSV;
        rows++;
        with_commas += !hl_holds(lines.line, '(') &&
                       (hl_holds(lines.line, ',') || hl_holds(hl_after(lines.line, 1), ';'));
    }
    return 2 * with_commas > rows ? HL_CSV : HL_TSV;
}

/* ---- REBASE ---------------------------------------------------------------------------------- */

/* Moves past the preface of a file from REBASE, which ends with its editor's name, or in the format
 * of GCG with two dots. False for any other file; that for EMBOSS has its preface as comments. */
static bool skip_preface(hl_lines *lines)
{
    enum { LONGEST_PREFACE = 300 };
    bool named = false;
    hl_lines ahead = *lines;
    while (hl_next_line(&ahead) && ahead.number < LONGEST_PREFACE) {
        hl_chunk line = hl_trim(ahead.line);
        if (!named && line.length > 0 && !hl_starts_with(line, "REBASE version"))
            return false;
        named |= line.length > 0;
        if (hl_starts_with(line, "Rich Roberts") || hl_is(line, ".."))
            *lines = ahead;
    }
    return named;
}

/* A line for each enzyme, or one for each field: <1> is the name, and <3> or <5> the site. */
static void read_rebase(hl_lines lines, hl_table *table)
{
    cli_output scratch = {0};
    bool tagged = hl_mentions(hl_text(&table->list->file), "<1>");
    hl_chunk name = {0};
    while (hl_next_line(&lines)) {
        hl_chunk line = hl_trim(lines.line);
        hl_chunk value = hl_after(line, hl_first(line, 3).length);
        bool has_site = hl_starts_with(line, "<3>") || hl_starts_with(line, "<5>");
        if (!tagged && line.length > 0) {
            add_name_and_sequence(table, line, lines.number, true, &scratch);
        } else if (hl_starts_with(line, "<1>")) {
            name = value;
        } else if (has_site && name.length > 0 &&
                   (hl_is(value, "?") || dna_is_near_motif(dna_strip_notation(value, &scratch)))) {
            add_row(table, (hl_chunk[]){name, value}, 2, lines.number);
            name.length = 0;
        }
    }
    cli_output_free(&scratch);
}

/* ---- The whole ------------------------------------------------------------------------------- */

/* JSON has no cells, so lists/ has chosen its fields. */
static void take_rows(hl_list *list, hl_options *options, hl_table *table)
{
    for (size_t i = 0; i < list->count; i++) {
        hl_row row = hl_row_at(list, i);
        add_row(table, (hl_chunk[]){row.pattern, row.label}, row.label.bytes ? 2 : 1, row.line);
    }
    *options = (hl_options){.header_given = true,
                            .column = options->column ? "1" : NULL,
                            .label_column = options->column && list->labels.items ? "2" : NULL};
}

bool dna_read_cells(hl_list *list, hl_options *options, hl_table *table)
{
    *table = (hl_table){list, .options = options};
    hl_chunk text = hl_text(&list->file);
    hl_format format = options->format != HL_AUTO ? options->format : hl_format_of(list->file.path);
    bool plain = format == HL_LINES && !options->separator && !hl_is_workbook(text);
    hl_lines lines = hl_lines_of(text);
    if (plain && skip_preface(&lines)) {
        read_rebase(lines, table);
        return true;
    }
    hl_options asked = *options;
    asked.cells = table;
    if (plain || format == HL_TSV)
        asked.format = options->format == HL_AUTO && !options->separator
                           ? guess_format(text, options)
                           : HL_TSV;
    if (!hl_parse(list, &asked))
        return false;
    table->options = options;
    if (plain)
        list->format = HL_LINES;
    if (list->count > 0)
        take_rows(list, options, table);
    else if (asked.format == HL_TSV && options->format != HL_TSV && needs_realigning(table))
        realign(table);
    return true;
}
