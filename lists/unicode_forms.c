/* Tells the encodings of Unicode apart, by a byte-order mark or without one. */
#include "encodings.h"
#include "utf8.h"

enum { SAMPLE_BYTES = 16 << 10 }; /* more is slower and hardly surer */

/* Longest first, since UTF-16LE's mark starts UTF-32LE's. */
static const struct {
    const char *bytes;
    hl_mark mark;
} marks[] = {
    {"\xff\xfe\0\0", {"UTF-32LE", 4}}, {"\0\0\xfe\xff", {"UTF-32BE", 4}},
    {"\xef\xbb\xbf", {"UTF-8", 3}},    {"\xff\xfe", {"UTF-16LE", 2}},
    {"\xfe\xff", {"UTF-16BE", 2}},
};

hl_mark hl_mark_of(hl_chunk text)
{
    for (size_t i = 0; i < sizeof marks / sizeof *marks; i++) {
        size_t length = marks[i].mark.length;
        if (text.length >= length && memcmp(text.bytes, marks[i].bytes, length) == 0)
            return marks[i].mark;
    }
    return (hl_mark){0};
}

bool hl_mark_is_open(hl_chunk text)
{
    for (size_t i = 0; i < sizeof marks / sizeof *marks; i++)
        if (text.length < marks[i].mark.length &&
            (text.length == 0 || memcmp(text.bytes, marks[i].bytes, text.length) == 0))
            return true;
    return false;
}

/* What a sample holds when it is read as UTF-16 in one byte order. */
typedef struct {
    size_t line_ends, latin;
    bool impossible; /* it has U+0000 or half of a surrogate pair */
} unit_census;

static unit_census count_units(const uint8_t *bytes, size_t units, size_t big_endian)
{
    unit_census census = {0};
    bool pair_open = false;
    for (size_t i = 0; i < units; i++) {
        unsigned unit = (unsigned)bytes[2 * i + 1 - big_endian] << 8 | bytes[2 * i + big_endian];
        census.impossible |= unit == 0 || pair_open != ((unit & 0xfc00) == 0xdc00);
        pair_open = (unit & 0xfc00) == 0xd800;
        census.line_ends += unit == '\n' || unit == '\r';
        census.latin += unit == '\t' || (unit >= ' ' && unit < 0x100);
    }
    return census;
}

hl_guess hl_unmarked_utf16(hl_chunk text)
{
    const uint8_t *bytes = (const uint8_t *)text.bytes;
    size_t units = hl_first(text, SAMPLE_BYTES).length / 2;
    unit_census as[] = {count_units(bytes, units, 0), count_units(bytes, units, 1)};
    for (size_t order = 0; order < 2; order++)
        if (!as[order].impossible && as[1 - order].line_ends == 0 &&
            (as[order].line_ends > 0 || 2 * as[order].latin > units))
            return order ? (hl_guess){"UTF-16BE", "utf-16be"} : (hl_guess){"UTF-16LE", "utf-16le"};
    return (hl_guess){0};
}

bool hl_could_be_utf8(hl_chunk text)
{
    size_t low = 0;
    for (size_t at = 0; at < text.length; at++)
        low += (uint8_t)text.bytes[at] < '\t';
    return 4 * low < text.length && hl_utf8_length(text) == text.length;
}
