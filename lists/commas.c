#include "commas.h"

#include "utf8.h"

/* The length of the comma that `field` ends in, after something else; or 0. */
static size_t comma_length(hl_chunk field)
{
    size_t length = hl_ends_with(field, ",") ? 1 : hl_ends_with(field, "，") ? 3 : 0;
    return length < field.length ? length : 0;
}

/* The column of a row's pattern, or of its last field. */
static hl_column column_of(const hl_list *list, size_t row, bool last_field)
{
    return last_field && hl_cell(list->labels, row).bytes ? list->labels : list->patterns;
}

static bool has_commas(const hl_list *list, bool last_field)
{
    for (size_t row = 0; row < list->count; row++)
        if (!comma_length(hl_cell(column_of(list, row, last_field), row)) &&
            (row == 0 || row + 1 < list->count))
            return false;
    return list->count > 0;
}

bool hl_has_commas(const hl_list *list)
{
    return has_commas(list, false);
}

void hl_drop_commas(hl_list *list)
{
    bool last_field = has_commas(list, true);
    if (!last_field && !has_commas(list, false))
        return;
    for (size_t row = 0; row < list->count; row++) {
        hl_column column = column_of(list, row, last_field);
        hl_chunk field = hl_cell(column, row);
        size_t comma = comma_length(field);
        column.lengths[row] = hl_trim(hl_first(field, field.length - comma)).length;
        list->changes.commas += comma > 0;
    }
}

void hl_warn_of_stray_commas(hl_list *list)
{
    if (!hl_holds(hl_text(&list->file), ',') && !hl_holds(hl_text(&list->file), *"，"))
        return;
    size_t with = 0, first_without = 0;
    for (size_t row = list->count; row-- > 0;) {
        if (comma_length(hl_cell(list->patterns, row)))
            with++;
        else
            first_without = row;
    }
    if (with >= 2 && 2 * with > list->count)
        hl_warn(&list->file, HL_FORMAT, list->lines[first_without],
                "most entries end in a comma but this one does not, so the commas are kept in the "
                "patterns; add it here, or pass {format:lines}");
}
