#include "commands/dna/motif_file.h"

#include "commands/dna/cells.h"
#include "commands/dna/layout.h"
#include "commands/dna/notation.h"
#include "lists/options.h"

bool dna_add_typed_motif(dna_motifs *motifs, const char *typed)
{
    cli_output scratch = {0};
    hl_chunk bases = dna_strip_notation(hl_chunk_of(typed), &scratch);
    bool is_motif = dna_is_motif(bases);
    dna_begin_source(motifs, NULL);
    if (is_motif)
        dna_add_motif(motifs, hl_chunk_of(typed), bases, 0);
    else if (bases.length == 0)
        cli_error("-e: the motif is empty");
    else
        cli_error("-e %s: %s", typed, dna_fault_of(bases).text);
    cli_output_free(&scratch);
    return is_motif;
}

/* ---- FASTA ----------------------------------------------------------------------------------- */

typedef struct {
    dna_motifs *motifs;
    hl_file *file;
    hl_chunk name;
    uint32_t line; /* of the header; 0 before the first */
    cli_output bases, scratch;
} fasta_reader;

static bool is_passed_over(hl_chunk line)
{
    return line.length == 0 || *line.bytes == '#' || *line.bytes == ';';
}

static bool is_fasta(const hl_file *file)
{
    for (hl_lines lines = hl_lines_of(hl_text(file)); hl_next_line(&lines);)
        if (!is_passed_over(hl_trim(lines.line)))
            return *hl_trim(lines.line).bytes == '>';
    return false;
}

static void end_record(fasta_reader *self)
{
    if (cli_output_length(&self->bases) > 0)
        dna_add_motif(self->motifs, self->name, cli_collected(&self->bases), self->line);
    else if (self->line > 0)
        hl_fail(self->file, HL_SYNTAX, self->line, "the motif has no bases");
    cli_clear(&self->bases);
}

/* Adapters often differ only after the first word, so the whole header names a motif. */
static void read_fasta_line(fasta_reader *self, hl_chunk line, uint32_t number)
{
    if (*line.bytes == '>') {
        end_record(self);
        self->name = hl_trim(hl_after(line, 1));
        self->line = number;
        if (self->name.length == 0)
            hl_fail(self->file, HL_SYNTAX, number, "the record has no name after its '>'");
        return;
    }
    hl_chunk bases = dna_strip_notation(line, &self->scratch);
    if (dna_first_non_base(bases))
        hl_fail(self->file, HL_SYNTAX, number, "%s", dna_fault_of(bases).text);
    else
        cli_put(&self->bases, bases.bytes, bases.length);
}

static bool parse_fasta(dna_motifs *motifs, hl_file *file)
{
    fasta_reader self = {motifs, .file = file};
    for (hl_lines lines = hl_lines_of(hl_text(file)); hl_is_good(file) && hl_next_line(&lines);) {
        hl_chunk line = hl_trim(lines.line);
        if (!is_passed_over(line))
            read_fasta_line(&self, line, lines.number);
    }
    if (hl_is_good(file))
        end_record(&self);
    cli_output_free(&self.bases);
    cli_output_free(&self.scratch);
    return hl_is_good(file);
}

/* ---- Tables ---------------------------------------------------------------------------------- */

typedef struct {
    dna_motifs *motifs;
    const hl_table *table;
    dna_layout layout;
    cli_output scratch, name;
    size_t skipped; /* rows without a sequence */
    uint32_t first_skipped;
} table_reader;

/* The primers of a row that has one name are told apart by their columns: amp1_forward, amp1_2. */
static hl_chunk full_name(table_reader *self, size_t pair, hl_chunk name)
{
    const dna_layout *layout = &self->layout;
    const char *separator = hl_separator_of(self->table->options->split_label);
    name = separator ? hl_trim(hl_take_until(&name, separator)) : name;
    if (name.length == 0 || layout->count == 1 || layout->pairs[0].name != layout->pairs[1].name)
        return name;
    size_t column = layout->pairs[pair].sequence;
    cli_clear(&self->name);
    cli_put(&self->name, name.bytes, name.length);
    cli_put_char(&self->name, '_');
    if (column < layout->heading_count && layout->headings[column].length > 0)
        cli_put(&self->name, layout->headings[column].bytes, layout->headings[column].length);
    else
        cli_put_number(&self->name, pair + 1);
    return cli_collected(&self->name);
}

/* Lists that were joined together may have their two columns either way round. */
static bool is_turned_round(table_reader *self, hl_chunk cell, hl_chunk name)
{
    if (self->layout.width != 2 || self->table->options->column || name.length == 0 ||
        hl_is(cell, "?"))
        return false;
    hl_chunk bases = dna_strip_notation(cell, &self->scratch);
    if (dna_is_motif(bases))
        return false;
    int64_t likeness = dna_likeness(bases);
    bases = dna_strip_notation(name, &self->scratch);
    if (cell.length == 0)
        return dna_is_near_motif(bases);
    return dna_is_motif(bases) && dna_likeness(bases) > likeness;
}

static bool refuse_cell(const table_reader *self, size_t row, hl_chunk bases)
{
    const char *advice = row > self->layout.start ? ""
                         : self->layout.width > 1 ? " (no column is more like sequences; "
                                                    "--column picks another)"
                                                  : " (for a table, pass --column or --separator)";
    return hl_fail(&self->table->list->file, HL_SYNTAX, hl_table_rows(self->table)[row].line,
                   "%s%s", bases.length > 0 ? dna_fault_of(bases).text : "the motif has no bases",
                   advice);
}

/* A cell may have several sequences, as REBASE gives for a few enzymes. */
static bool read_cell(table_reader *self, size_t row, size_t pair)
{
    const hl_table *table = self->table;
    hl_chunk cell = hl_table_cell(table, row, self->layout.pairs[pair].sequence);
    hl_chunk name = hl_table_cell(table, row, self->layout.pairs[pair].name);
    if (is_turned_round(self, cell, name)) {
        name = cell;
        cell = hl_table_cell(table, row, self->layout.pairs[pair].name);
    }
    name = full_name(self, pair, name);
    const char *separator = table->options->split ? hl_separator_of(table->options->split) : ",";
    while (cell.length > 0 && !hl_is(cell, "?")) {
        hl_chunk written = hl_trim(hl_take_until(&cell, separator ? separator : "\n"));
        hl_chunk bases = dna_strip_notation(written, &self->scratch);
        if (dna_is_motif(bases))
            dna_add_motif(self->motifs, name.length > 0 ? name : written, bases,
                          hl_table_rows(table)[row].line);
        else if (written.length > 0)
            return refuse_cell(self, row, bases);
    }
    return true;
}

static bool read_rows(table_reader *self)
{
    for (size_t row = self->layout.start; row < self->table->row_count; row++) {
        size_t before = self->motifs->count;
        for (size_t pair = 0; pair < self->layout.count; pair++)
            if (!read_cell(self, row, pair))
                return false;
        if (self->motifs->count == before && self->skipped++ == 0)
            self->first_skipped = hl_table_rows(self->table)[row].line;
    }
    if (self->skipped > 0)
        hl_warn(&self->table->list->file, HL_PATTERN, self->first_skipped,
                "skipped %zu row%s without a sequence", self->skipped, cli_plural(self->skipped));
    return true;
}

static bool parse_table(dna_motifs *motifs, hl_list *list, hl_options options, bool names_matter)
{
    hl_table table;
    table_reader self = {motifs, .table = &table};
    options.encoding = NULL;
    options.comments = options.keep_repeats = true;
    bool good = dna_read_cells(list, &options, &table) &&
                (table.row_count == 0 ||
                 (dna_lay_out(&table, names_matter, &self.layout) && read_rows(&self)));
    hl_table_clear(&table);
    cli_output_free(&self.scratch);
    cli_output_free(&self.name);
    return good;
}

/* ---- Files ----------------------------------------------------------------------------------- */

bool dna_parse_motifs(dna_motifs *motifs, hl_list *list, hl_options options, bool names_matter)
{
    if (hl_is_workbook(hl_text(&list->file)))
        return parse_table(motifs, list, options, names_matter);
    if (!hl_decode(&list->file, options.encoding))
        return false;
    return is_fasta(&list->file) ? parse_fasta(motifs, &list->file)
                                 : parse_table(motifs, list, options, names_matter);
}

bool dna_read_motifs(dna_motifs *motifs, const char *path, hl_options options, bool names_matter)
{
    hl_list list = {0};
    dna_begin_source(motifs, path);
    if (cli_list_file_read(&list.file, path))
        dna_parse_motifs(motifs, &list, options, names_matter);
    bool good = cli_list_file_report(&list.file);
    hl_free(&list);
    return good;
}
