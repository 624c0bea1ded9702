#include "input/encoding/detect.h"

#include "input/encoding/charset.h"

#include <ctype.h>
#include <uchardet.h>

enum {
    SAMPLE_BYTES = 16 << 10, /* for a guess: more is slower and hardly surer */
    TELLING_HANGUL = 10,     /* Chinese seldom has this many that all fall among the Korean codes */
    TELLING_BYTES = 64       /* with fewer beyond ASCII, uchardet's statistics are mostly noise */
};

/* Longest first, since UTF-16LE's mark starts UTF-32LE's. */
static const struct {
    const char *bytes;
    cli_mark mark;
} marks[] = {
    {"\xff\xfe\0\0", {"UTF-32LE", 4}}, {"\0\0\xfe\xff", {"UTF-32BE", 4}},
    {"\xef\xbb\xbf", {"UTF-8", 3}},    {"\xff\xfe", {"UTF-16LE", 2}},
    {"\xfe\xff", {"UTF-16BE", 2}},
};

cli_mark cli_mark_of(cli_chunk text)
{
    for (size_t i = 0; i < sizeof marks / sizeof *marks; i++) {
        size_t length = marks[i].mark.length;
        if (text.length >= length && memcmp(text.bytes, marks[i].bytes, length) == 0)
            return marks[i].mark;
    }
    return (cli_mark){0};
}

bool cli_mark_is_open(cli_chunk text)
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

const char *cli_unmarked_utf16(cli_chunk text)
{
    const uint8_t *bytes = (const uint8_t *)text.bytes;
    size_t units = cli_first(text, SAMPLE_BYTES).length / 2;
    unit_census as[] = {count_units(bytes, units, 0), count_units(bytes, units, 1)};
    for (size_t order = 0; order < 2; order++)
        if (!as[order].impossible && as[1 - order].line_ends == 0 &&
            (as[order].line_ends > 0 || 2 * as[order].latin > units))
            return order ? "UTF-16BE" : "UTF-16LE";
    return NULL;
}

bool cli_could_be_utf8(cli_chunk text)
{
    size_t low = 0;
    for (size_t at = 0; at < text.length; at++)
        low += (uint8_t)text.bytes[at] < '\t';
    return 4 * low < text.length && cli_utf8_length(text) == text.length;
}

/* What the characters beyond ASCII are, in one reading of a sample. */
typedef struct {
    size_t characters, bytes, invalid;
    size_t beside_letters; /* those next to an ASCII letter, as accented letters are */
    size_t beyond_hangul;  /* those of the next kind whose bytes are not Hangul in EUC-KR */
    size_t common_hanzi;   /* those whose bytes are in the first level of GB 2312 */
} reading;

static reading read_as(const char *encoding, cli_chunk sample)
{
    cli_charset *charset = cli_charset_new(encoding);
    reading result = {.invalid = !charset};
    for (size_t at = 0; charset && at < sample.length;) {
        const cli_character *character = cli_charset_next(charset, cli_after(sample, at), false);
        if (!character)
            break;
        uint8_t lead = (uint8_t)sample.bytes[at];
        size_t end = at + character->source_length;
        if (lead >= 0x80) {
            result.characters++;
            result.bytes += character->source_length;
            result.invalid += character->invalid;
            result.beside_letters += (at > 0 && cli_is_letter(sample.bytes[at - 1])) ||
                                     (end < sample.length && cli_is_letter(sample.bytes[end]));
            bool common = end == at + 2 && lead >= 0xb0 && lead <= 0xd7 &&
                          (uint8_t)sample.bytes[at + 1] > 0xa0;
            result.common_hanzi += common;
            result.beyond_hangul += common && lead > 0xc8;
        }
        at = end;
    }
    cli_charset_free(charset);
    return result;
}

/* Lists are often too short for statistics; two common kinds can be told by their shape. */
static const char *guess_by_shape(cli_chunk sample)
{
    reading western = read_as("WINDOWS-1252", sample);
    if (western.bytes >= TELLING_BYTES)
        return NULL;
    reading chinese = read_as("GB18030", sample);
    if (!chinese.invalid && 2 * chinese.common_hanzi > chinese.characters)
        return chinese.beyond_hangul == 0 && chinese.common_hanzi >= TELLING_HANGUL ? "EUC-KR"
                                                                                    : "GB18030";
    if (!western.invalid && 4 * western.beside_letters > 3 * western.characters)
        return "WINDOWS-1252";
    return NULL;
}

cli_guess cli_guess_of(const char *name)
{
    cli_guess guess = {0};
    for (size_t i = 0; name[i] && i + 1 < sizeof guess.name; i++) {
        guess.name[i] = name[i];
        guess.argument[i] = (char)tolower((uint8_t)name[i]);
    }
    return guess;
}

cli_guess cli_guess_encoding(cli_chunk text)
{
    /* The sample starts a little before the first byte that tells anything. */
    size_t ascii = cli_ascii_length(text);
    size_t start = ascii > TELLING_BYTES ? ascii - TELLING_BYTES : 0;
    cli_chunk sample = cli_first(cli_after(text, start), SAMPLE_BYTES);

    const char *guess = guess_by_shape(sample);
    uchardet_t detector = uchardet_new();
    if (!guess && uchardet_handle_data(detector, sample.bytes, sample.length) == 0) {
        uchardet_data_end(detector);
        guess = uchardet_get_charset(detector);
    }
    if (!guess || cli_encoding_is(guess, "utf8") || read_as(guess, sample).invalid) {
        reading chinese = read_as("GB18030", sample);
        guess = chinese.invalid || !chinese.characters ? "WINDOWS-1252" : "GB18030";
    }
    cli_guess result = cli_guess_of(guess);
    uchardet_delete(detector);
    return result;
}
