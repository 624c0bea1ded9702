#include "shapes.h"

#include "columns.h"
#include "lines.h"
#include "options.h"
#include "utf8.h"

enum {
    SAMPLE_ROWS = 256, /* spread over the list; more are slower and hardly surer */
    TELLING_ROWS = 3   /* fewer rows of one shape may have it by chance */
};

typedef struct {
    hl_list *list;
    const char *comment_prefix; /* of comments that were read as rows; or NULL */
    hl_notice comment_option;   /* to be added to advice; empty if there are no such rows */
    size_t count;
    hl_row rows[SAMPLE_ROWS]; /* other than those */
} sample;

/* ---- Comments -------------------------------------------------------------------------------- */

/* A hashtag, #include and a lone sign are words of real lists. A comment has a blank after its
 * prefix, or is a ruler, or is a sentence. */
static bool is_comment(hl_chunk row, const char *prefix)
{
    enum { RULER_BYTES = 8, SENTENCE_FIELDS = 4 };
    if (!hl_starts_with(row, prefix))
        return false;
    size_t signs = 0, fields = 0;
    while (signs < row.length && (row.bytes[signs] == *prefix || strchr("-=", row.bytes[signs])))
        signs++;
    hl_chunk rest = hl_after(row, signs);
    if (signs >= RULER_BYTES || (rest.length > 1 && *rest.bytes == ' '))
        return true;
    for (hl_chunk field; (field = hl_take_blank_parted(&rest)).length > 0; fields++)
        if (hl_starts_with(field, prefix))
            return false;
    return fields >= SENTENCE_FIELDS;
}

/* Patterns for code may start with ; or !, so those count only at the top. */
static size_t first_comment(const hl_list *list, const char **prefix)
{
    static const char *const prefixes[] = {"#", "//", ";", "!"};
    for (size_t i = 0; i < sizeof prefixes / sizeof *prefixes; i++) {
        size_t rows = i < 2 ? list->count : 1;
        if (!hl_holds(hl_text(&list->file), *prefixes[i]))
            continue;
        for (size_t row = 0; row < rows; row++) {
            if (*list->patterns.items[row] == *prefixes[i] &&
                is_comment(hl_cell(list->patterns, row), prefixes[i])) {
                *prefix = prefixes[i];
                return row;
            }
        }
    }
    return list->count;
}

/* ---- Hosts files ----------------------------------------------------------------------------- */

static bool is_address(hl_chunk field)
{
    size_t dots = 0, colons = 0;
    for (size_t at = 0; at < field.length; at++) {
        dots += field.bytes[at] == '.';
        colons += field.bytes[at] == ':';
    }
    return (dots == 3 && hl_is_number(field)) ||
           (colons >= 2 && (hl_starts_with(field, "::") || hl_hex_value(field, 4) >= 0));
}

/* A list of addresses with a TAB and a label is a plain list, unless they lead nowhere. */
static bool is_hosts_row(hl_row row)
{
    hl_chunk rest = row.pattern, address = hl_take_blank_parted(&rest);
    hl_chunk name = rest.length > 0 ? hl_take_blank_parted(&rest) : row.label;
    bool nowhere = hl_is(address, "0.0.0.0") || hl_starts_with(address, "127.0.") ||
                   hl_starts_with(address, "::");
    return is_address(address) && name.length > 0 && *name.bytes != '#' &&
           (nowhere || (hl_holds(name, '.') && !hl_is_number(name)) ||
            hl_starts_with(name, "ip6-"));
}

static bool has_several_names_in_a_row(hl_chunk text)
{
    for (hl_lines lines = hl_lines_of(text); hl_next_line(&lines);) {
        hl_chunk rest = hl_take_until(&lines.line, "#");
        hl_take_blank_parted(&rest);
        hl_take_blank_parted(&rest);
        if (hl_trim(rest).length > 0)
            return true;
    }
    return false;
}

static bool warn_of_hosts(const sample *self)
{
    size_t hosts = 0;
    for (size_t i = 0; i < self->count; i++)
        hosts += is_hosts_row(self->rows[i]);
    if (2 * hosts <= self->count)
        return false;
    hl_file *file = &self->list->file;
    hl_notice column = has_several_names_in_a_row(hl_text(file)) ? hl_phrase(file, "{column:2-}")
                                                                 : hl_phrase(file, "{column=2}");
    hl_warn(file, HL_FORMAT, self->rows[0].line,
            "this looks like a hosts file, whose addresses are read as part of the patterns; pass "
            "{separator:space}{+}%s%s to take the names, or else {format:lines}",
            column.message,
            hl_holds(hl_text(file), '#') ? hl_phrase(file, "{+}{comments!}").message : "");
    return true;
}

/* ---- Dictionaries ---------------------------------------------------------------------------- */

static bool is_tag(hl_chunk field, size_t longest)
{
    for (size_t at = 0; at < field.length; at++)
        if (!hl_is_letter(field.bytes[at]))
            return false;
    return field.length > 0 && field.length <= longest;
}

typedef enum { PHRASE, MAYBE_ENTRY, SURELY_ENTRY } entry_kind;

/* An entry is a word, then a frequency or a part of speech or both. Among words with capitals a
 * short number is more likely part of a name: Windows 11, Euro 2024. */
static entry_kind kind_of_row(hl_chunk row)
{
    enum { SHORT_TAG = 2, LONG_TAG = 6, LONG_NUMBER = 5 };
    hl_chunk word = hl_take_blank_parted(&row), second = hl_take_blank_parted(&row);
    hl_chunk third = hl_take_blank_parted(&row);
    bool cjk = hl_starts_with_cjk(word), more = hl_trim(row).length > 0;
    if (!hl_is_number(second))
        return cjk && !more && is_tag(second, SHORT_TAG) && (!third.length || hl_is_number(third))
                   ? MAYBE_ENTRY
                   : PHRASE;
    if (more || hl_is_number(word) ||
        (third.length && !is_tag(third, LONG_TAG) && !hl_is_number(third)))
        return PHRASE;
    if (cjk)
        return third.length > 0 ? SURELY_ENTRY : MAYBE_ENTRY;
    return hl_lower(*word.bytes) == *word.bytes || second.length >= LONG_NUMBER ? MAYBE_ENTRY
                                                                                : PHRASE;
}

/* Returns the first entry, or NULL. Rows such as "gate 1" and "gate 2" are no dictionary. */
static const hl_row *find_dictionary(const sample *self)
{
    size_t with_blanks = 0, entries = 0;
    bool sure = false;
    const hl_row *first = NULL;
    hl_chunk previous = {0};
    for (size_t i = 0; i < self->count; i++) {
        hl_chunk rest = self->rows[i].pattern, word = hl_take_blank_parted(&rest);
        if (rest.length == 0 || self->rows[i].label.bytes)
            continue;
        entry_kind kind = hl_same(word, previous) ? PHRASE : kind_of_row(self->rows[i].pattern);
        previous = word;
        with_blanks++;
        entries += kind != PHRASE;
        sure |= kind == SURELY_ENTRY;
        first = first || kind == PHRASE ? first : &self->rows[i];
    }
    bool enough = sure || (entries >= 2 && 4 * entries >= self->count);
    return enough && 3 * entries >= 2 * with_blanks ? first : NULL;
}

/* Whether each row is a number and a word, and the numbers fall as `sort -rn` leaves them. */
static bool has_counts_first(const sample *self)
{
    hl_chunk previous = {0};
    for (size_t i = 0; i < self->count; i++) {
        hl_chunk rest = self->rows[i].pattern, count = hl_take_blank_parted(&rest);
        hl_chunk word = hl_take_blank_parted(&rest);
        bool rises = i > 0 && (count.length != previous.length
                                   ? count.length > previous.length
                                   : memcmp(count.bytes, previous.bytes, count.length) > 0);
        if (!hl_is_number(count) || word.length == 0 || hl_is_number(word) || rest.length > 0 ||
            rises)
            return false;
        previous = count;
    }
    return self->count > TELLING_ROWS;
}

static bool warn_of_dictionary(const sample *self)
{
    bool counts_first = has_counts_first(self);
    const hl_row *row = counts_first ? &self->rows[0] : find_dictionary(self);
    if (row)
        hl_warn(&self->list->file, HL_FORMAT, row->line,
                "\"%.*s\" is read as one pattern; pass {separator:space}{+}{column=%d}%s if blanks "
                "part its columns, or else {format:lines}",
                HL_EXCERPT(row->pattern), 1 + counts_first, self->comment_option.message);
    return row != NULL;
}

/* ---- Other separators ------------------------------------------------------------------------ */

/* The signs in http://, 12:30, std::map and <|token|> part no fields. */
static bool parts_fields(hl_chunk row, const char *separator)
{
    hl_chunk before = hl_take_until(&row, separator);
    if (before.length == 0 || row.length == 0)
        return false;
    char last = before.bytes[before.length - 1], next = *row.bytes;
    if (*separator == ':' && (hl_holds(row, ':') || (hl_is_digit(last) && hl_is_digit(next))))
        return false;
    return last != '<' && next != '/';
}

/* Sentences have commas too, so that sign needs a second column of numbers or repeated labels. */
static bool has_label_column(const sample *self, const char *separator)
{
    size_t alike = 0;
    hl_chunk previous = {0};
    for (size_t i = 0; i < self->count; i++) {
        hl_chunk rest = self->rows[i].pattern;
        hl_take_until(&rest, separator);
        alike += hl_is_number(hl_trim(rest)) || hl_same(rest, previous);
        previous = rest;
    }
    return 4 * alike >= self->count;
}

static const char *find_separator(const sample *self)
{
    static const char *const separators[] = {"||", "|", "=>", "->", "→",
                                             "=",  ":", "：", "｜", "，"};
    for (size_t i = 0; self->count > 1 && i < sizeof separators / sizeof *separators; i++) {
        size_t parted = 0;
        for (size_t row = 0; row < self->count; row++)
            parted += parts_fields(self->rows[row].pattern, separators[i]);
        if (4 * parted >= 3 * self->count &&
            (strcmp(separators[i], "，") != 0 || has_label_column(self, separators[i])))
            return separators[i];
    }
    return NULL;
}

static bool warn_of_separator(const sample *self)
{
    const char *separator = self->list->labels.items ? NULL : find_separator(self);
    if (!separator)
        return false;
    hl_file *file = &self->list->file;
    hl_chunk names[8], rest = self->rows[0].pattern;
    size_t count = 0;
    while (rest.length > 0 && count < sizeof names / sizeof *names)
        names[count++] = hl_trim(hl_take_until(&rest, separator));
    bool headed = hl_usual_name_count(names, count) >= 2;
    hl_notice columns = hl_phrase(file, "{+}{header=0}{+}{column=1}{+}{label_column=2}");
    hl_warn(
        file, HL_FORMAT, self->rows[0].line,
        "\"%.*s\" is read as one pattern; pass {separator'%s}%s%s if it has columns, {split'%s} "
        "if it is several patterns, or else {format:lines}",
        HL_EXCERPT(self->rows[0].pattern), separator, headed ? "" : columns.message,
        self->comment_option.message, separator);
    return true;
}

/* ---- JSON and CSV ---------------------------------------------------------------------------- */

static bool looks_like_json(hl_chunk text)
{
    text = hl_trim(text);
    bool bracketed = (hl_starts_with(text, "[") && hl_ends_with(text, "]")) ||
                     (hl_starts_with(text, "{") && hl_ends_with(text, "}"));
    if (!bracketed)
        return false;
    hl_chunk inside = hl_trim(hl_after(text, 1));
    return hl_starts_with(inside, "\"") || hl_starts_with(inside, "{");
}

static bool looks_like_csv(const sample *self)
{
    size_t commas = 0, semicolons = 0, quoted = 0;
    for (size_t i = 0; i < self->count; i++) {
        hl_row row = self->rows[i];
        commas += !row.label.bytes && hl_holds(row.pattern, ',');
        semicolons += !row.label.bytes && hl_holds(row.pattern, ';');
        quoted += hl_starts_with(row.pattern, "\"") && hl_ends_with(row.pattern, "\"");
    }
    return self->count > 1 &&
           (commas == self->count || semicolons == self->count || quoted == self->count);
}

static bool warn_of_other_format(const sample *self)
{
    hl_file *file = &self->list->file;
    const char *other = looks_like_json(hl_text(file)) ? "json"
                        : looks_like_csv(self)         ? "csv"
                                                       : NULL;
    if (other)
        hl_warn(file, HL_FORMAT, self->rows[0].line,
                "\"%.*s\" is read as one pattern; pass {format:%s}%s if the list is that, or else "
                "{format:lines}",
                HL_EXCERPT(self->rows[0].pattern), other, self->comment_option.message);
    return other != NULL;
}

static void take_sample(sample *self)
{
    const hl_list *list = self->list;
    size_t step = list->count / SAMPLE_ROWS + 1;
    for (size_t i = 0; i < list->count; i += step) {
        hl_row row = hl_row_at(list, i);
        if (!self->comment_prefix || !hl_starts_with(row.pattern, self->comment_prefix))
            self->rows[self->count++] = row;
    }
}

bool hl_warn_of_shape(hl_list *list, const hl_options *options)
{
    hl_file *file = &list->file;
    sample self = {.list = list};
    size_t comment =
        hl_comment_prefix(options) ? list->count : first_comment(list, &self.comment_prefix);
    hl_notice option = {0};
    if (self.comment_prefix) {
        option = *self.comment_prefix == '#'
                     ? hl_phrase(file, "{comments!}")
                     : hl_phrase(file, "{comment_prefix'%s}", self.comment_prefix);
        self.comment_option = hl_phrase(file, "{+}%s", option.message);
    }
    bool lines = list->format == HL_LINES || list->format == HL_TSV;
    if (lines && !hl_asks_for_table(options) && !hl_separator_of(options->split))
        take_sample(&self);
    if (self.count > 0 &&
        (warn_of_hosts(&self) ||
         (options->style == HL_TIDY &&
          (warn_of_other_format(&self) || warn_of_dictionary(&self) || warn_of_separator(&self)))))
        return true;
    if (self.comment_prefix)
        hl_warn(file, HL_COMMENTS, list->lines[comment],
                "\"%.*s\" is read as a pattern; pass %s to skip such lines, or else {format:%s}",
                HL_EXCERPT(hl_cell(list->patterns, comment)), option.message,
                hl_format_name(list->format));
    return false;
}
