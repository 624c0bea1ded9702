#include "commands/dna/heading.h"

#include "commands/dna/notation.h"
#include "input/list/list.h"

typedef enum { DATA, DOUBTFUL_DATA, DOUBTFUL_HEADING, HEADING } verdict;

enum { LONGEST_WORD = 10, LONGEST_KIND_OF_RNA = 7 };
enum { CAPITALS = 1, SMALL_LETTERS = 2, BOTH_CASES = 3 };

/* The motifs below a row. */
typedef struct {
    size_t count, shortest;
    unsigned cases_seen; /* a bit for each result of case_of */
    bool degenerate;
} rest;

bool dna_mentions(hl_chunk text, const char *const *words)
{
    for (; *words; words++)
        for (size_t at = 0; at < text.length; at++)
            if (hl_same_in_any_case(hl_first(hl_after(text, at), strlen(*words)), *words))
                return true;
    return false;
}

/* None of these could be a motif. */
static bool names_sequences(hl_chunk cell)
{
    static const char *const WORDS[] = {"seq",     "motif", "primer",  "adapter", "adaptor",
                                        "site",    "guide", "barcode", "spacer",  "target",
                                        "oligo",   "index", "pattern", "probe",   "forward",
                                        "reverse", "fwd",   "bases",   "mer",     NULL};
    return dna_mentions(cell, WORDS);
}

static bool names_other_columns(const hl_table *table, size_t row)
{
    static const char *const NAMES[] = {"name", "id", "gene", "enzyme", "sample", "well", "label"};
    for (size_t column = 0; column < hl_table_rows(table)[row].width; column++)
        for (size_t i = 0; i < sizeof NAMES / sizeof *NAMES; i++)
            if (hl_same_in_any_case(hl_table_cell(table, row, column), NAMES[i]))
                return true;
    return false;
}

/* An n is often small in a motif of capitals, so it does not count. */
static unsigned case_of(hl_chunk bases)
{
    unsigned cases = 0;
    for (size_t i = 0; i < bases.length; i++)
        if (hl_lower(bases.bytes[i]) != 'n')
            cases |= bases.bytes[i] & 0x20 ? SMALL_LETTERS : CAPITALS;
    return cases;
}

static rest survey_rest(const hl_table *table, size_t row, size_t column)
{
    rest below = {.shortest = SIZE_MAX};
    cli_output scratch = {0};
    while (++row < table->row_count && below.count < DNA_SAMPLE_ROWS) {
        hl_chunk bases = dna_strip_notation(hl_table_cell(table, row, column), &scratch);
        if (!dna_is_motif(bases))
            continue;
        below.count++;
        below.shortest = bases.length < below.shortest ? bases.length : below.shortest;
        below.cases_seen |= 1U << case_of(bases);
        below.degenerate |= dna_count_among(bases, "acgtu") < bases.length;
    }
    cli_output_free(&scratch);
    return below;
}

/* For a cell that is a motif as far as its letters go. */
static verdict judge_motif(const hl_table *table, size_t row, size_t column, hl_chunk word)
{
    if (word.length > LONGEST_WORD)
        return DATA;
    rest below = survey_rest(table, row, column);
    bool other_case = case_of(word) != 0 && !(below.cases_seen >> case_of(word) & 1);
    bool shorter = below.count > 0 && word.length < below.shortest;
    bool above_library = shorter && !below.degenerate && 2 * word.length <= below.shortest;
    bool is_kind_of_rna =
        word.length >= 3 && word.length <= LONGEST_KIND_OF_RNA &&
        dna_mentions(hl_after(word, word.length - 3), (const char *const[]){"rna", "dna", NULL});
    if (is_kind_of_rna && (case_of(word) == BOTH_CASES || above_library))
        return HEADING;
    if (shorter && names_other_columns(table, row))
        return HEADING;
    size_t plain = dna_count_among(word, "acgtun");
    bool is_wordy = 5 * plain < 4 * word.length || word.length <= 3;
    if (other_case && below.count > 0 &&
        (case_of(word) == BOTH_CASES ? shorter || is_wordy : above_library && is_wordy))
        return DOUBTFUL_HEADING;
    if (is_kind_of_rna && (shorter || other_case))
        return DOUBTFUL_HEADING;
    return above_library && (other_case || 2 * plain <= word.length || word.length <= 3)
               ? DOUBTFUL_DATA
               : DATA;
}

static bool has_long_motif(const hl_table *table, size_t row, cli_output *scratch)
{
    for (size_t column = 0; column < hl_table_rows(table)[row].width; column++) {
        hl_chunk cell = dna_strip_notation(hl_table_cell(table, row, column), scratch);
        if (dna_is_motif(cell) && dna_count_among(cell, "acgtu") >= 4 &&
            case_of(cell) != BOTH_CASES)
            return true;
    }
    return false;
}

static verdict judge_row(const hl_table *table, size_t row, size_t column, cli_output *scratch)
{
    hl_chunk cell = hl_table_cell(table, row, column);
    hl_chunk bases = dna_strip_notation(cell, scratch);
    if (dna_is_motif(bases))
        return bases.length < cell.length && !hl_holds(cell, ' ') && !hl_holds(cell, '_')
                   ? DATA
                   : judge_motif(table, row, column, bases);
    bool is_near = bases.length > 0 && dna_is_near_motif(bases);
    if (has_long_motif(table, row, scratch) || hl_is(cell, "?"))
        return DATA;
    if (names_sequences(cell) || names_other_columns(table, row))
        return HEADING;
    return is_near ? DATA : DOUBTFUL_HEADING;
}

static void warn_of_doubt(const hl_table *table, size_t row, size_t column, verdict doubt)
{
    hl_chunk cell = hl_table_cell(table, row, column);
    uint32_t line = hl_table_rows(table)[row].line;
    if (doubt == DOUBTFUL_HEADING)
        hl_warn(&table->list->file, HL_HEADER, line,
                "\"%.*s\" is taken for a heading; pass {header=0} if it is a motif, or "
                "{header=%u} if not",
                HL_EXCERPT(cell), line);
    else if (doubt == DOUBTFUL_DATA)
        hl_warn(&table->list->file, HL_HEADER, line,
                "\"%.*s\" is taken for a motif; pass {header=%u} if it is a heading, or "
                "{header=0} if not",
                HL_EXCERPT(cell), line);
}

size_t dna_first_data_row(const hl_table *table, size_t column)
{
    enum { MOST_TITLES = 30 }; /* a sample sheet has about twenty rows above its table */
    cli_output scratch = {0};
    size_t row = 0;
    verdict last = DATA;
    verdict next = DATA;
    for (; row < table->row_count && row < MOST_TITLES; row++, last = next) {
        next = judge_row(table, row, column, &scratch);
        /* Below a heading there is data, unless that was a title with fewer cells. */
        bool below_heading =
            row > 0 && last == HEADING &&
            hl_table_rows(table)[row - 1].filled >= hl_table_rows(table)[row].filled;
        if (next <= DOUBTFUL_DATA || below_heading)
            break;
    }
    cli_output_free(&scratch);
    bool has_data = row < table->row_count && row < MOST_TITLES;
    if (!has_data && (row > 1 || last != HEADING))
        return 0; /* so that the first row is refused, with its reason */
    if (row > 0)
        warn_of_doubt(table, row - 1, column, last);
    else
        warn_of_doubt(table, 0, column, next);
    return row;
}
