#include "cells.h"

#include "utf8.h"
#include "zip.h"

enum {
    SHOWN_DIGITS = 15,  /* of a number; a sheet stores two more, which are noise from rounding */
    FARTHEST_POINT = 30 /* a number that needs more zeros than this keeps its exponent */
};

size_t hl_decimal(hl_chunk text)
{
    size_t value = 0;
    for (size_t at = 0; at < text.length; at++) {
        if (!hl_is_digit(text.bytes[at]) || at == 9)
            return SIZE_MAX;
        value = 10 * value + (size_t)(text.bytes[at] - '0');
    }
    return text.length > 0 ? value : SIZE_MAX;
}

/* The code unit of the _xHHHH_ that `text` starts with, or -1. */
static int32_t escaped_unit(hl_chunk text)
{
    bool escape = text.length >= 7 && hl_starts_with(text, "_x") && text.bytes[6] == '_';
    return escape ? hl_hex_value(hl_after(text, 2), 4) : -1;
}

/* Characters that XML cannot hold are written so. */
static hl_chunk without_escapes(char *start, char *end)
{
    char *to = start;
    for (hl_chunk rest = hl_between(start, end); rest.length > 0;) {
        int32_t code = *rest.bytes == '_' ? escaped_unit(rest) : -1;
        size_t length = 7;
        if (code >= 0xd800 && code <= 0xdfff) {
            code = hl_join_surrogates(code, escaped_unit(hl_after(rest, length)));
            length *= 2;
        }
        if (code < 0)
            *to++ = *rest.bytes;
        else if (code != '\r' || !hl_starts_with(hl_after(rest, length), "\n"))
            to = hl_put_character(to, (uint32_t)code);
        rest = hl_after(rest, code < 0 ? 1 : length);
    }
    return hl_between(start, to);
}

/* Joins the text of <t> and <v> up to the tag that closes `element`. That leaves out a formula,
 * and the <rPh> in which a Japanese sheet keeps the reading of a word. */
static hl_chunk take_text(hl_xml *xml, const char *element, bool *has_formula)
{
    char *start = xml->at, *end = start;
    bool wanted = false, in_reading = false;
    while (!(xml->closes && hl_is(xml->name, element)) &&
           hl_xml_take_text(xml, wanted ? &end : NULL)) {
        if (hl_is(xml->name, "rPh"))
            in_reading = !xml->closes;
        *has_formula |= hl_is(xml->name, "f");
        wanted = !xml->closes && !in_reading && (hl_is(xml->name, "t") || hl_is(xml->name, "v"));
    }
    return without_escapes(start, end);
}

void hl_read_strings(hl_cells *cells, hl_xml xml)
{
    while (hl_is_good(cells->file) && hl_xml_find(&xml, "si", "sst")) {
        hl_chunk text = take_text(&xml, "si", &(bool){false});
        hl_push(cells->file, &cells->strings, &text, sizeof text);
    }
}

void hl_read_styles(hl_cells *cells, hl_xml xml)
{
    enum { FORMATS = 1024, GENERAL = 0, INTEGER = 1, TEXT = 49 };
    bool plain[FORMATS] = {[GENERAL] = true, [INTEGER] = true, [TEXT] = true};
    while (hl_xml_next(&xml) && !hl_is(xml.name, "cellXfs")) {
        size_t format = hl_decimal(hl_xml_attribute(&xml, "numFmtId"));
        hl_chunk code = hl_xml_attribute(&xml, "formatCode");
        if (hl_is(xml.name, "numFmt") && format < FORMATS)
            plain[format] = hl_same_in_any_case(code, "general") || hl_is(code, "@") ||
                            hl_is(code, "0") || hl_is(code, "0_ ");
    }
    while (hl_is_good(cells->file) && hl_xml_find(&xml, "xf", "cellXfs")) {
        size_t format = hl_decimal(hl_xml_attribute(&xml, "numFmtId"));
        bool formatted = format < FORMATS ? !plain[format] : format != SIZE_MAX;
        hl_push(cells->file, &cells->formatted, &formatted, sizeof formatted);
    }
}

/* A number is its digits, with the point after the first `point` of them. */
typedef struct {
    char digits[SHOWN_DIGITS + 1];
    int count, point;
} decimal;

static void round_to_shown(decimal *number)
{
    if (number->count > SHOWN_DIGITS && number->digits[--number->count] >= '5') {
        while (number->count > 0 && number->digits[number->count - 1] == '9')
            number->count--;
        if (number->count == 0) {
            number->digits[number->count++] = '0';
            number->point++;
        }
        number->digits[number->count - 1]++;
    }
    while (number->count > 0 && number->digits[number->count - 1] == '0')
        number->count--;
}

/* By its text, since strtod and printf follow the locale of whatever program this runs in. */
static bool parse_number(hl_chunk text, decimal *number)
{
    hl_chunk mantissa = hl_take_until(&text, hl_holds(text, 'e') ? "e" : "E");
    bool shrinks = hl_starts_with(text, "-"), after_point = false;
    size_t exponent =
        text.length > 0 ? hl_decimal(hl_after(text, shrinks || hl_starts_with(text, "+"))) : 0;
    if (exponent > FARTHEST_POINT || mantissa.length > FARTHEST_POINT || !hl_is_number(mantissa))
        return false;
    *number = (decimal){.point = shrinks ? -(int)exponent : (int)exponent};
    for (size_t at = 0; at < mantissa.length; at++) {
        char byte = mantissa.bytes[at];
        after_point |= byte == '.';
        if (!hl_is_digit(byte))
            continue;
        bool leading_zero = byte == '0' && number->count == 0;
        number->point += leading_zero ? -after_point : !after_point;
        if (!leading_zero && number->count <= SHOWN_DIGITS)
            number->digits[number->count++] = byte;
    }
    round_to_shown(number);
    return true;
}

/* 1.3800138E10 is shown as 13800138000, and 1.1000000000000001 as 1.1. */
static hl_chunk as_shown(hl_file *file, hl_chunk stored, bool *doubtful)
{
    decimal number;
    if (hl_decimal(stored) != SIZE_MAX || !parse_number(stored, &number))
        return stored;
    *doubtful |= number.point > SHOWN_DIGITS;
    char text[4 * FARTHEST_POINT], *end = text;
    if (*stored.bytes == '-')
        *end++ = '-';
    int point = number.count > 0 ? number.point : 1;
    for (int place = point > 0 ? 0 : point - 1; place < number.count || place < point; place++) {
        if (place == point)
            *end++ = '.';
        *end++ = (char)(place >= 0 && place < number.count ? number.digits[place] : '0');
    }
    size_t length = (size_t)(end - text);
    char *kept = hl_keep(file, length);
    return kept ? (hl_chunk){memcpy(kept, text, length), length} : stored;
}

hl_chunk hl_take_cell(hl_cells *cells, hl_xml *xml, bool *doubtful)
{
    hl_chunk type = hl_xml_attribute(xml, "t");
    size_t style = hl_decimal(hl_xml_attribute(xml, "s"));
    bool has_formula = false;
    hl_chunk text = take_text(xml, "c", &has_formula);
    *doubtful = hl_is(type, "e") || hl_is(type, "d") ||
                (has_formula && text.length == 0 && !hl_is(type, "str"));
    if (text.length == 0 || hl_is(type, "e"))
        return hl_chunk_of("");
    if (hl_is(type, "b"))
        return hl_chunk_of(hl_is(text, "0") ? "FALSE" : "TRUE");
    if (type.length == 0 || hl_is(type, "n")) {
        *doubtful = style < cells->formatted.length && cells->formatted.bytes[style];
        return as_shown(cells->file, text, doubtful);
    }
    if (!hl_is(type, "s"))
        return text;
    size_t index = hl_decimal(hl_trim(text));
    if (index < cells->strings.length / sizeof text)
        return ((const hl_chunk *)(const void *)cells->strings.bytes)[index];
    hl_fail_as_damaged(cells->file, "the text of a cell is missing");
    return hl_chunk_of("");
}
