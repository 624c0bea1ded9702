#include "commands/dna/layout.h"

#include "commands/dna/heading.h"
#include "commands/dna/notation.h"
#include "input/list/list.h"

#include <stdlib.h>

enum { SHORTEST_SECOND_MOTIF = 6 }; /* genes such as GATA and CAT are names */

/* A sample of a column's cells. */
typedef struct {
    size_t filled, numbers, motifs;
    size_t letters, plain; /* of the motifs */
    int64_t likeness;
} survey;

typedef struct {
    const hl_table *table;
    hl_file *file;
    dna_layout *layout;
    survey surveys[DNA_MOST_COLUMNS];
} chooser;

/* ---- Looking at columns ---------------------------------------------------------------------- */

static void survey_cell(survey *column, hl_chunk cell, cli_output *scratch)
{
    if (cell.length == 0 || hl_is(cell, "?"))
        return;
    hl_chunk bases = dna_strip_notation(cell, scratch);
    column->filled++;
    column->numbers += hl_is_number(cell);
    column->likeness += dna_likeness(bases);
    if (dna_is_motif(bases)) {
        column->motifs++;
        column->letters += bases.length;
        column->plain += dna_count_among(bases, "acgtun");
    }
}

/* A row of one cell says nothing of which column is which. */
static void survey_columns(chooser *self, size_t first_row)
{
    const hl_table *table = self->table;
    cli_output scratch = {0};
    memset(self->surveys, 0, sizeof self->surveys);
    for (size_t row = first_row, rows = 0; row < table->row_count && rows < DNA_SAMPLE_ROWS;
         row++) {
        if (hl_table_rows(table)[row].filled == 1 && self->layout->width > 1)
            continue;
        for (size_t column = 0; column < self->layout->width; column++)
            survey_cell(&self->surveys[column], hl_table_cell(table, row, column), &scratch);
        rows++;
    }
    cli_output_free(&scratch);
}

static bool has_long_motifs(const survey *column)
{
    return column->motifs > 0 && 2 * column->motifs >= column->filled &&
           column->letters >= SHORTEST_SECOND_MOTIF * column->motifs &&
           3 * column->plain >= 2 * column->letters;
}

static bool has_only_motifs(const survey *column)
{
    return column->filled > 0 && column->motifs == column->filled;
}

/* One with a motif beats one without, since a heading counts against a column of few rows. */
static size_t likeliest_column(const chooser *self)
{
    size_t best = 0;
    for (size_t column = 1; column < self->layout->width; column++) {
        const survey *old = &self->surveys[best];
        const survey *new = &self->surveys[column];
        int64_t to_beat =
            has_only_motifs(old) && has_only_motifs(new) ? 2 * old->likeness : old->likeness;
        if (new->filled > 0 &&
            (old->filled == 0 || (has_long_motifs(new) != has_long_motifs(old) && new->likeness > 0
                                      ? has_long_motifs(new)
                                      : new->likeness > to_beat)))
            best = column;
    }
    return best;
}

static bool holds_sequences(const dna_layout *layout, size_t column)
{
    for (size_t i = 0; i < layout->count; i++)
        if (layout->pairs[i].sequence == column)
            return true;
    return false;
}

static bool holds_text(const chooser *self, size_t column)
{
    return column < self->layout->width && !holds_sequences(self->layout, column) &&
           2 * self->surveys[column].numbers < self->surveys[column].filled;
}

/* How many of the rows repeat an earlier one's cell. */
static size_t count_repeats(const chooser *self, size_t column)
{
    size_t count = self->table->row_count - self->layout->start;
    hl_list cells = {
        .count = count,
        .patterns = {cli_allocate(count, sizeof(char *)), cli_allocate(count, sizeof(size_t))}};
    for (size_t i = 0; i < count; i++) {
        hl_chunk cell = hl_table_cell(self->table, self->layout->start + i, column);
        cells.patterns.items[i] = cell.bytes;
        cells.patterns.lengths[i] = cell.length;
    }
    bool *repeats = cli_list_repeats(&cells, 0);
    size_t repeated = 0;
    for (size_t i = 0; i < count; i++)
        repeated += repeats[i];
    free(repeats);
    hl_free(&cells);
    return repeated;
}

/* Of the columns of text, the first with the fewest repeats; or HL_NO_COLUMN. */
static size_t most_telling_column(const chooser *self, size_t *fewest)
{
    size_t best = HL_NO_COLUMN;
    *fewest = SIZE_MAX;
    for (size_t column = 0; *fewest > 0 && column < self->layout->width; column++) {
        size_t repeats = holds_text(self, column) ? count_repeats(self, column) : SIZE_MAX;
        if (repeats < *fewest) {
            *fewest = repeats;
            best = column;
        }
    }
    return best;
}

/* ---- The heading ----------------------------------------------------------------------------- */

static void set_start(chooser *self, size_t start)
{
    dna_layout *layout = self->layout;
    layout->start = start;
    layout->headings = start > 0 ? hl_table_cells(self->table, start - 1) : NULL;
    layout->heading_count = start > 0 ? hl_table_rows(self->table)[start - 1].width : 0;
    if (layout->heading_count > layout->width)
        layout->heading_count = layout->width;
}

static const char *column_name_given(const hl_options *options)
{
    if (options->column && hl_column_number(options->column) == HL_NO_COLUMN)
        return options->column;
    bool named = options->label_column && hl_column_number(options->label_column) == HL_NO_COLUMN;
    return named ? options->label_column : NULL;
}

static size_t find_start(chooser *self)
{
    const hl_table *table = self->table;
    const hl_options *options = table->options;
    const hl_table_row *rows = hl_table_rows(table);
    size_t row = 0;
    if (options->header_given) {
        while (row < table->row_count && rows[row].line <= options->header)
            row++;
        return row;
    }
    const char *name = column_name_given(options);
    for (; name && row < table->row_count && row < DNA_SAMPLE_ROWS; row++)
        if (hl_column_named(hl_table_cells(table, row), rows[row].width, name) != HL_NO_COLUMN)
            return row + 1;
    size_t column = options->column ? hl_column_number(options->column) : HL_NO_COLUMN;
    survey_columns(self, 0);
    return dna_first_data_row(table,
                              column < self->layout->width ? column : likeliest_column(self));
}

/* ---- Sequences ------------------------------------------------------------------------------- */

static bool resolve(const chooser *self, const char *option, const char *value, size_t *column)
{
    const dna_layout *layout = self->layout;
    *column = hl_column_given(layout->headings, layout->heading_count, value);
    return !value || *column < layout->width ||
           hl_fail(
               self->file, HL_COLUMN, 0,
               "there is no column \"%.60s\"; give %s a name from the heading, or a number from "
               "1 to %zu",
               value, option, layout->width);
}

/* The one column that is headed `sequence`, or HL_NO_COLUMN. */
static size_t usual_sequence_column(const chooser *self)
{
    static const char *const NAMES[] = {"sequence", "sequences", "motif", "motifs", "pattern"};
    const dna_layout *layout = self->layout;
    size_t found = HL_NO_COLUMN;
    for (size_t column = 0; column < layout->heading_count; column++) {
        for (size_t i = 0; i < sizeof NAMES / sizeof *NAMES; i++) {
            if (!hl_same_in_any_case(layout->headings[column], NAMES[i]) ||
                self->surveys[column].motifs == 0)
                continue;
            if (found != HL_NO_COLUMN)
                return HL_NO_COLUMN;
            found = column;
        }
    }
    return found;
}

static bool looks_like_pairs(const dna_layout *layout)
{
    static const char *const SECOND[] = {"rev", "right", "_r", "antisense", NULL};
    size_t last = layout->pairs[layout->count - 1].sequence;
    return layout->count == 2 &&
           (last >= layout->heading_count || dna_mentions(layout->headings[last], SECOND));
}

static void choose_sequences(chooser *self, size_t label)
{
    dna_layout *layout = self->layout;
    if (label != HL_NO_COLUMN)
        self->surveys[label] = (survey){0};
    size_t usual = usual_sequence_column(self);
    size_t likeliest = usual != HL_NO_COLUMN ? usual : likeliest_column(self);
    for (size_t column = 0; column < layout->width; column++)
        if (column == likeliest ||
            (usual == HL_NO_COLUMN && has_long_motifs(&self->surveys[column])))
            layout->pairs[layout->count++].sequence = column;
    if (layout->count > 1 && !looks_like_pairs(layout))
        hl_warn(self->file, HL_COLUMN, 0, "%zu columns are read as motifs; {column} picks one",
                layout->count);
    else if (layout->width == 2 && layout->count == 1 && likeliest == 1 &&
             layout->heading_count == 0 && has_only_motifs(&self->surveys[0]))
        hl_warn(self->file, HL_COLUMN, 0,
                "both columns could be motifs, and the second is taken; {column} settles it");
}

/* ---- Names ----------------------------------------------------------------------------------- */

static size_t choose_name(const chooser *self)
{
    const dna_layout *layout = self->layout;
    size_t first = layout->pairs[0].sequence;
    if (layout->width == 2 && layout->count == 1)
        return 1 - first;
    /* In a table with a heading, they are where the other commands find the labels. */
    size_t usual = hl_usual_column(HL_LABELS, layout->headings, layout->heading_count, first);
    bool is_plain = self->table->list->format == HL_LINES;
    if (!is_plain && holds_text(self, usual))
        return usual;
    if (!is_plain && first + 2 == layout->width && usual_sequence_column(self) == first &&
        holds_text(self, first + 1))
        return first + 1;
    if (is_plain && first < 2 && holds_text(self, 1 - first))
        return 1 - first;
    size_t repeats;
    return most_telling_column(self, &repeats);
}

/* As in: name, forward primer, name, reverse primer. */
static bool each_has_its_name(const chooser *self)
{
    for (size_t i = 0; i < self->layout->count; i++)
        if (!holds_text(self, self->layout->pairs[i].sequence - 1))
            return false;
    return self->layout->count > 1;
}

/* A column's heading if that needs no quotes, or else its number. Free it. */
static char *option_value_of(const dna_layout *layout, size_t column)
{
    hl_chunk heading = column < layout->heading_count ? layout->headings[column] : hl_chunk_of("");
    bool is_word = heading.length > 0 && hl_is_letter(*heading.bytes);
    for (const char *at = heading.bytes; at < heading.bytes + heading.length; at++)
        is_word &= hl_is_letter(*at) || hl_is_digit(*at) || *at == '_';
    return is_word ? cli_format("%.*s", (int)heading.length, heading.bytes)
                   : cli_format("%zu", column + 1);
}

static void warn_of_shared_names(const chooser *self)
{
    const dna_layout *layout = self->layout;
    size_t name = layout->pairs[0].name;
    size_t shared = name != HL_NO_COLUMN && layout->width > 2 ? count_repeats(self, name) : 0;
    size_t fewest = shared;
    size_t better = shared > 0 ? most_telling_column(self, &fewest) : name;
    if (fewest > 0 && !holds_sequences(layout, 0) && count_repeats(self, 0) == 0)
        better = fewest = 0; /* the first column numbers the rows */
    if (fewest >= shared)
        return;
    char *value = option_value_of(layout, better);
    hl_warn(self->file, HL_COLUMN, 0,
            "several motifs share a name from column %zu, and cannot be told apart; pass "
            "{label_column} %s to give each its own",
            name + 1, value);
    free(value);
}

static bool choose_columns(chooser *self, bool names_matter)
{
    const hl_options *options = self->table->options;
    dna_layout *layout = self->layout;
    size_t given;
    size_t label;
    if (!resolve(self, "--column", options->column, &given) ||
        !resolve(self, "--label-column", options->label_column, &label))
        return false;
    survey_columns(self, layout->start);
    if (given == HL_NO_COLUMN)
        choose_sequences(self, label);
    else
        layout->pairs[layout->count++].sequence = given;
    while (hl_column_is_open(options->column) && ++given < layout->width)
        if (given != label)
            layout->pairs[layout->count++].sequence = given;

    bool chooses = !options->column && !options->label_column;
    bool own_names = chooses && each_has_its_name(self);
    label = chooses && !own_names ? choose_name(self) : label;
    for (size_t i = 0; i < layout->count; i++)
        layout->pairs[i].name = own_names ? layout->pairs[i].sequence - 1 : label;
    if (chooses && names_matter)
        warn_of_shared_names(self);
    return true;
}

bool dna_lay_out(const hl_table *table, bool names_matter, dna_layout *layout)
{
    chooser self = {table, &table->list->file, .layout = layout};
    layout->count = layout->width = 0;
    for (size_t row = 0; row < table->row_count; row++)
        if (hl_table_rows(table)[row].width > layout->width)
            layout->width = hl_table_rows(table)[row].width;
    if (layout->width > DNA_MOST_COLUMNS)
        return hl_fail(self.file, HL_LIMIT, 0,
                       "the table has %zu columns, and the limit is %d; put each motif on a row",
                       layout->width, DNA_MOST_COLUMNS);
    set_start(&self, find_start(&self));
    return choose_columns(&self, names_matter);
}
