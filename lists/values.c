#include "values.h"

#include "options.h"
#include "utf8.h"

/* Turns the pattern from pairs of digits with optional spaces into bytes. */
static bool decode_hex(hl_file *file, hl_row *row)
{
    char *bytes = hl_keep(file, row->pattern.length / 2);
    if (!bytes)
        return false;
    hl_chunk rest = row->spelling = row->pattern;
    size_t length = 0;
    while (rest.length > 0) {
        int32_t value = hl_hex_value(rest, 2);
        if (value >= 0)
            bytes[length++] = (char)value;
        else if (*rest.bytes != ' ')
            break;
        rest = hl_after(rest, value >= 0 ? 2 : 1);
    }
    row->pattern = (hl_chunk){bytes, length};
    return (rest.length == 0 && length > 0) ||
           hl_fail(file, HL_SYNTAX, row->line,
                   "\"%.*s\" is not hexadecimal; {hex} needs two digits for each byte",
                   HL_EXCERPT(row->spelling));
}

static bool add_value(hl_list *list, const hl_options *options, hl_row row)
{
    hl_chunk written = row.pattern;
    if (options->stars)
        row.rules |= hl_take_stars(&row.pattern);
    if (row.pattern.length == 0)
        return hl_fail(&list->file, HL_PATTERN, row.line,
                       "\"%.*s\" is nothing but stars; delete it, or leave out {stars}",
                       HL_EXCERPT(written));
    return (!options->hex || decode_hex(&list->file, &row)) && hl_add(list, &row);
}

/* Takes the first value that is not empty off `*rest`, if there is one. */
static hl_chunk take_value(const hl_options *options, hl_chunk *rest, const char *separator)
{
    hl_chunk value = hl_first(*rest, 0);
    while (value.length == 0 && rest->length > 0)
        value = hl_field(options, hl_take_until(rest, separator), &(bool){false});
    return value;
}

/* A field of separators alone is one value: `|` may be in a list of signs. */
static bool add_values(hl_list *list, const hl_options *options, hl_row row, const char *split)
{
    hl_chunk rest = row.pattern, value = take_value(options, &rest, split);
    if (value.length == 0)
        return add_value(list, options, row);
    for (; value.length > 0; value = take_value(options, &rest, split)) {
        row.pattern = value;
        if (!add_value(list, options, row))
            return false;
    }
    return true;
}

bool hl_read_values(hl_list *list, const hl_options *options)
{
    const char *split = hl_separator_of(options->split);
    const char *split_label = hl_separator_of(options->split_label);
    if (!split && !split_label && !options->stars && !options->hex)
        return true;
    hl_list written = hl_take_rows(list);
    bool good = true;
    for (size_t i = 0; good && i < written.count; i++) {
        hl_row row = hl_row_at(&written, i);
        hl_chunk labels = row.label;
        hl_chunk first =
            split_label && labels.bytes ? take_value(options, &labels, split_label) : (hl_chunk){0};
        if (first.length > 0)
            row.label = first;
        good = split ? add_values(list, options, row, split) : add_value(list, options, row);
    }
    hl_free(&written);
    return good;
}

/* ---- Warnings -------------------------------------------------------------------------------- */

static bool is_in_word(char byte)
{
    return hl_is_letter(byte) || hl_is_digit(byte) || (uint8_t)byte >= 0x80;
}

/* Whether the first `separator` has words on both sides, as that of <|token|> has not. */
static bool parts_words(hl_chunk field, const char *separator)
{
    if (!hl_mentions(field, separator))
        return false;
    hl_chunk before = hl_trim(hl_take_until(&field, separator)), after = hl_trim(field);
    while (before.length > 0 && before.bytes[before.length - 1] == '*')
        before.length--;
    while (hl_starts_with(after, "*"))
        after = hl_after(after, 1);
    return before.length > 0 && after.length > 0 && is_in_word(before.bytes[before.length - 1]) &&
           is_in_word(*after.bytes);
}

static void warn_of_several_patterns(hl_list *list)
{
    bool table = list->format == HL_CSV || list->format == HL_TSV || list->format == HL_XLSX;
    if (list->format == HL_LINES && !hl_holds(hl_text(&list->file), '|'))
        return;
    for (size_t i = 0; i < list->count; i++) {
        hl_chunk field = hl_cell(list->patterns, i);
        const char *separator = parts_words(field, "|")             ? "|"
                                : table && parts_words(field, "\n") ? "newline"
                                : table && parts_words(field, "、") ? "、"
                                                                    : NULL;
        if (separator) {
            hl_warn(&list->file, HL_VALUES, list->lines[i],
                    "\"%.*s\" is read as one pattern; pass {split'%s} if it is several, or else "
                    "{split:none}",
                    HL_EXCERPT(field), separator);
            return;
        }
    }
}

/* Whether the label is like those of OpenCC's phrase tables: Chinese spellings parted by spaces.
 * Unless labels are known to be replacements, each must be as long as the pattern, and two must
 * have a character in the same place. */
static bool has_several_spellings(hl_row row, bool replacing)
{
    if (!hl_starts_with_cjk(row.label) || !hl_holds(row.label, ' ') || hl_holds(row.pattern, ' '))
        return false;
    bool alike = false;
    for (hl_chunk previous = row.pattern, rest = row.label; rest.length > 0;) {
        hl_chunk value = hl_take_until(&rest, " ");
        if (!hl_starts_with_cjk(value) || (!replacing && value.length != row.pattern.length))
            return false;
        for (size_t at = 0; !replacing && at + 3 <= value.length; at += 3)
            alike |= memcmp(value.bytes + at, previous.bytes + at, 3) == 0;
        previous = value;
    }
    return replacing || alike;
}

void hl_warn_of_several_labels(hl_list *list, bool replacing)
{
    for (size_t i = 0; list->labels.items && i < list->count; i++) {
        hl_row row = hl_row_at(list, i);
        bool barred = replacing && parts_words(row.label, "|");
        if (barred || has_several_spellings(row, replacing)) {
            hl_file *file = &list->file;
            hl_notice option = barred ? hl_phrase(file, "{split_label'|}")
                                      : hl_phrase(file, "{split_label:space}");
            hl_warn(file, HL_VALUES, row.line,
                    "\"%.*s\" is read as one label; pass %s to take the first of its values, or "
                    "else {split_label:none}",
                    HL_EXCERPT(row.label), option.message);
            return;
        }
    }
}

/* Whether the pattern is a word with one star at an end, or at both. */
static bool is_starred(hl_chunk pattern)
{
    return hl_take_stars(&pattern) != HAYRAKE_RULE_WORD && pattern.length > 1 &&
           is_in_word(*pattern.bytes) && is_in_word(pattern.bytes[pattern.length - 1]) &&
           !hl_holds(pattern, '*');
}

static void warn_of_stars(hl_list *list)
{
    if (list->format == HL_LINES && !hl_holds(hl_text(&list->file), '*'))
        return;
    size_t starred = 0, first = 0;
    for (size_t i = 0; i < list->count && starred < 2; i++)
        if (is_starred(hl_cell(list->patterns, i)) && starred++ == 0)
            first = i;
    if (starred == 2)
        hl_warn(
            &list->file, HL_RULE, list->lines[first],
            "the star in \"%.*s\" is read as itself; pass {stars!} if it stands for the rest of "
            "a word, or else {format:%s}",
            HL_EXCERPT(hl_cell(list->patterns, first)), hl_format_name(list->format));
}

void hl_warn_of_values(hl_list *list, const hl_options *options)
{
    if (!options->split)
        warn_of_several_patterns(list);
    if (!options->split_label)
        hl_warn_of_several_labels(list, options->replacing);
    if (!options->stars && options->format == HL_AUTO)
        warn_of_stars(list);
}
