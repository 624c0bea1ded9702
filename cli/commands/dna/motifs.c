#include "commands/dna/motifs.h"

#include "commands/dna/records.h"
#include "input/list/list.h"

#include <stdlib.h>

#define NOT_A_BASE "%s is not a base; a motif has only ACGTU and the IUPAC codes RYSWKMBDHVN"

/* The IUPAC code for the complements of a code's bases, in upper case; 0 for any other byte. */
static char complement(char code)
{
    static const char COMPLEMENTS[256] = {
        ['a'] = 'T', ['c'] = 'G', ['g'] = 'C', ['t'] = 'A', ['u'] = 'A', ['r'] = 'Y',
        ['y'] = 'R', ['s'] = 'S', ['w'] = 'W', ['k'] = 'M', ['m'] = 'K', ['b'] = 'V',
        ['v'] = 'B', ['d'] = 'H', ['h'] = 'D', ['n'] = 'N'};
    return COMPLEMENTS[(uint8_t)code | 0x20];
}

static const char *first_non_base(cli_chunk text)
{
    for (size_t i = 0; i < text.length; i++)
        if (!complement(text.bytes[i]))
            return text.bytes + i;
    return NULL;
}

/* ---- Adding one ------------------------------------------------------------------------------ */

static void begin_motif(cli_motifs *motifs, cli_chunk name, const char *path, uint64_t line)
{
    motifs->items =
        cli_grow(motifs->items, &motifs->capacity, motifs->count + 1, sizeof *motifs->items);
    size_t at = cli_output_length(&motifs->text);
    motifs->items[motifs->count++] = (cli_motif){at, name.length, at + name.length, 0, path, line};
    cli_put(&motifs->text, name.bytes, name.length);
}

static void add_bases(cli_motifs *motifs, cli_chunk bases)
{
    for (size_t i = 0; i < bases.length; i++)
        cli_put_char(&motifs->text, complement(complement(bases.bytes[i])));
    motifs->items[motifs->count - 1].length += bases.length;
}

static void end_motif(cli_motifs *motifs)
{
    const cli_motif *motif = &motifs->items[motifs->count - 1];
    for (size_t i = motif->length; i-- > 0;)
        cli_put_char(&motifs->text, complement(motifs->text.start[motif->bases + i]));
}

static void add_motif(cli_motifs *motifs, cli_chunk name, cli_chunk bases, const char *path,
                      uint64_t line)
{
    begin_motif(motifs, name, path, line);
    add_bases(motifs, bases);
    end_motif(motifs);
}

bool cli_motifs_add(cli_motifs *motifs, const char *typed)
{
    cli_chunk bases = cli_chunk_of(typed);
    const char *fault = first_non_base(bases);
    if (bases.length == 0)
        cli_error("-e: the motif is empty");
    else if (fault)
        cli_error("-e %s: " NOT_A_BASE, typed, cli_name_byte(*fault).text);
    else
        add_motif(motifs, bases, bases, NULL, 0);
    return bases.length > 0 && !fault;
}

/* ---- FASTA ----------------------------------------------------------------------------------- */

typedef struct {
    cli_motifs *motifs;
    hl_file *file;
    const char *path;
    cli_records records;
    cli_chunk line;
} fasta_reader;

/* Adapters often differ only after the first word, so the whole header names a motif. */
static void on_name(void *context, cli_chunk first_word)
{
    (void)first_word;
    fasta_reader *reader = context;
    cli_chunk name = hl_trim(cli_after(reader->line, 1));
    begin_motif(reader->motifs, name, reader->path, reader->records.record_line);
}

static void on_letters(void *context, cli_chunk letters)
{
    fasta_reader *reader = context;
    const char *fault = first_non_base(letters);
    if (fault)
        hl_fail(reader->file, HL_SYNTAX, (size_t)reader->records.lines + 1, NOT_A_BASE,
                cli_name_byte(*fault).text);
    else
        add_bases(reader->motifs, letters);
}

static void on_end(void *context)
{
    fasta_reader *reader = context;
    if (reader->records.length == 0)
        hl_fail(reader->file, HL_SYNTAX, (size_t)reader->records.record_line,
                "the motif has no bases");
    end_motif(reader->motifs);
}

static bool is_fasta(const hl_file *file)
{
    for (hl_lines lines = hl_lines_of(hl_text(file)); hl_next_line(&lines);) {
        cli_chunk line = hl_trim(lines.line);
        if (line.length > 0 && line.bytes[0] != '#' && line.bytes[0] != ';')
            return line.bytes[0] == '>';
    }
    return false;
}

static bool parse_fasta(cli_motifs *motifs, hl_file *file, const char *path)
{
    fasta_reader reader = {motifs, file, path,
                           .records = {on_name, on_letters, on_end, .context = &reader}};
    for (hl_lines lines = hl_lines_of(hl_text(file)); hl_next_line(&lines);) {
        reader.line = hl_trim(lines.line);
        cli_records_feed(&reader.records, reader.line);
        cli_records_feed(&reader.records, (cli_chunk){"\n", 1});
    }
    if (!cli_records_finish(&reader.records))
        hl_fail(file, HL_SYNTAX, (size_t)reader.records.error_line, "%s", reader.records.error);
    cli_records_free(&reader.records);
    return hl_is_good(file);
}

/* ---- Lists ----------------------------------------------------------------------------------- */

static cli_chunk field(const hl_list *list, size_t row, bool second)
{
    return hl_cell(second ? list->labels : list->patterns, row);
}

/* How much a field looks like bases. Names such as Dam and rRNA are IUPAC codes too. */
static int64_t likeness(cli_chunk text)
{
    int64_t score = 0;
    for (size_t i = 0; i < text.length; i++) {
        char letter = text.bytes[i];
        if (!complement(letter))
            score -= 4;
        else
            score += (strchr("acgtun", letter | 0x20) ? 2 : 1) * (letter & 0x20 ? 1 : 2);
    }
    return score;
}

/* None of these could be a motif. */
static bool is_heading(cli_chunk text)
{
    static const char *const HEADINGS[] = {"sequence", "seq", "motif", "primer", "adapter", "site"};
    for (size_t i = 0; i < sizeof HEADINGS / sizeof *HEADINGS; i++)
        if (cli_same_in_any_case(text, HEADINGS[i]))
            return true;
    return false;
}

/* Whether the rows are NAME TAB SEQUENCE. */
static bool names_come_first(hl_list *list)
{
    int64_t scores[2] = {0, 0};
    bool all_bases = true;
    if (list->count > 0 && first_non_base(field(list, 0, false)) &&
        is_heading(field(list, 0, true)))
        return true;
    for (size_t row = 0; row < list->count; row++) {
        for (int second = 0; second < 2 && field(list, row, true).length > 0; second++) {
            scores[second] += likeness(field(list, row, second));
            all_bases &= !first_non_base(field(list, row, second));
        }
    }
    if (!all_bases)
        return scores[1] > scores[0];
    if (scores[1] <= 2 * scores[0])
        return false;
    hl_warn(&list->file, HL_COLUMN, 0,
            "both columns could be motifs, and the second is taken; --column settles it");
    return true;
}

static bool parse_rows(cli_motifs *motifs, hl_list *list, const char *path, bool column_given)
{
    bool names_first = !column_given && names_come_first(list);
    for (size_t row = 0; row < list->count; row++) {
        bool named = field(list, row, true).length > 0;
        bool second = named && names_first;
        cli_chunk bases = field(list, row, second);
        cli_chunk name = named ? field(list, row, !second) : bases;
        if (row == 0 && is_heading(bases))
            continue;
        /* Lists that were joined together may have rows of either kind. */
        if (!column_given && first_non_base(bases) && !first_non_base(name) &&
            likeness(name) > likeness(bases)) {
            name = bases;
            bases = field(list, row, !second);
        }
        const char *fault = first_non_base(bases);
        if (fault)
            return hl_fail(&list->file, HL_SYNTAX, list->lines[row], NOT_A_BASE "%s",
                           cli_name_byte(*fault).text,
                           row == 0 ? " (for a table, pass --column or --list-format)" : "");
        add_motif(motifs, name, bases, path, list->lines[row]);
    }
    return true;
}

bool cli_motifs_parse(cli_motifs *motifs, hl_list *list, const char *path, hl_options options)
{
    bool workbook = hl_is_workbook(hl_text(&list->file));
    if (!workbook && !hl_decode(&list->file, options.encoding))
        return false;
    if (!workbook && is_fasta(&list->file))
        return parse_fasta(motifs, &list->file, path);
    options.encoding = NULL;
    options.comments = options.keep_repeats = true;
    return hl_parse(list, &options) && parse_rows(motifs, list, path, options.column);
}

bool cli_motifs_read(cli_motifs *motifs, const char *path, hl_options options)
{
    hl_list list = {0};
    if (cli_list_file_read(&list.file, path))
        cli_motifs_parse(motifs, &list, path, options);
    bool good = cli_list_file_report(&list.file);
    hl_free(&list);
    return good;
}

/* ---- Repeats --------------------------------------------------------------------------------- */

/* A motif's name and bases lie side by side. */
static int compare_contents(const cli_motif *a, const cli_motif *b, const char *text)
{
    if (a->name_length != b->name_length)
        return a->name_length < b->name_length ? -1 : 1;
    if (a->length != b->length)
        return a->length < b->length ? -1 : 1;
    return memcmp(text + a->name, text + b->name, a->name_length + a->length);
}

static int by_position(const void *left, const void *right)
{
    const cli_motif *a = left;
    const cli_motif *b = right;
    return (a->name > b->name) - (a->name < b->name);
}

static int by_contents(const void *left, const void *right, void *text)
{
    int order = compare_contents(left, right, text);
    return order ? order : by_position(left, right);
}

void cli_motifs_merge(cli_motifs *motifs)
{
    if (motifs->count == 0)
        return;
    cli_motif *items = motifs->items;
    qsort_r(items, motifs->count, sizeof *items, by_contents, motifs->text.start);
    size_t kept = 1;
    for (size_t i = 1; i < motifs->count; i++)
        if (compare_contents(&items[kept - 1], &items[i], motifs->text.start) != 0)
            items[kept++] = items[i];
    motifs->count = kept;
    qsort(items, kept, sizeof *items, by_position);
}

void cli_motifs_free(cli_motifs *motifs)
{
    free(motifs->items);
    cli_output_free(&motifs->text);
}
