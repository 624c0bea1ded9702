#include "shapes.h"

#include "hidden_columns.h"
#include "options.h"
#include "utf8.h"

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

static bool looks_like_csv(const hl_sample *self)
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

static bool warn_of_other_format(const hl_sample *self)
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

static void take_sample(hl_sample *self, const char *comment_prefix)
{
    const hl_list *list = self->list;
    size_t step = list->count / HL_SAMPLE_ROWS + 1;
    for (size_t i = 0; i < list->count; i += step) {
        hl_row row = hl_row_at(list, i);
        if (!comment_prefix || !hl_starts_with(row.pattern, comment_prefix))
            self->rows[self->count++] = row;
    }
}

bool hl_warn_of_shape(hl_list *list, const hl_options *options, bool whole_lines)
{
    hl_file *file = &list->file;
    hl_sample self = {.list = list};
    const char *prefix = NULL;
    size_t comment = hl_comment_prefix(options) ? list->count : first_comment(list, &prefix);
    hl_notice option = {0};
    if (prefix) {
        option = *prefix == '#' ? hl_phrase(file, "{comments!}")
                                : hl_phrase(file, "{comment_prefix'%s}", prefix);
        self.comment_option = hl_phrase(file, "{+}%s", option.message);
    }
    if (whole_lines && !hl_separator_of(options->split))
        take_sample(&self, prefix);
    if (self.count > 0 && hl_warn_of_hosts(&self))
        return true;
    if (self.count > 0 && options->style == HL_TIDY &&
        (warn_of_other_format(&self) || hl_warn_of_dictionary(&self) ||
         hl_warn_of_separator(&self)))
        return true;
    if (prefix)
        hl_warn(file, HL_COMMENTS, list->lines[comment],
                "\"%.*s\" is read as a pattern; pass %s to skip such lines, or else {format:%s}",
                HL_EXCERPT(hl_cell(list->patterns, comment)), option.message,
                hl_format_name(list->format));
    return false;
}
