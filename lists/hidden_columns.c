#include "hidden_columns.h"

#include "columns.h"
#include "lines.h"
#include "utf8.h"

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

bool hl_warn_of_hosts(const hl_sample *self)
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
static const hl_row *find_dictionary(const hl_sample *self)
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
static bool has_counts_first(const hl_sample *self)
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
    return self->count > HL_TELLING_ROWS;
}

bool hl_warn_of_dictionary(const hl_sample *self)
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

/* Phrases have commas and wide blanks too, so those need a second column of numbers or repeated
 * labels. */
static bool has_label_column(const hl_sample *self, const char *separator)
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

static const char *find_separator(const hl_sample *self)
{
    static const char *const separators[] = {"||", "|",  "=>", "->", "→",     "=",
                                             ":",  "：", "｜", "，", "\u3000"};
    for (size_t i = 0; self->count > 1 && i < sizeof separators / sizeof *separators; i++) {
        size_t parted = 0;
        for (size_t row = 0; row < self->count; row++)
            parted += parts_fields(self->rows[row].pattern, separators[i]);
        if (4 * parted >= 3 * self->count &&
            (!strstr("，\u3000", separators[i]) || has_label_column(self, separators[i])))
            return separators[i];
    }
    return NULL;
}

bool hl_warn_of_separator(const hl_sample *self)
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
