/* For a build without iconv: the forms of Unicode, and on Windows its code pages. */
#include "input/encoding/converter.h"

#ifndef CLI_HAS_ICONV
#include "base/memory.h"
#include "lists/utf8.h"
#include "platform/character_codec.h"

#include <stdlib.h>

#ifdef HR_WINDOWS
const char cli_converter_advice[] =
    "give a name such as gbk or windows-1251, or a code page such as cp850";
#else
const char cli_converter_advice[] =
    "this hayrake was built without iconv, and reads only UTF-8, UTF-16 and UTF-32";
#endif

enum { LITTLE_END_FIRST, BIG_END_FIRST };

struct cli_converter {
    cli_character_codec from, to;
};

static bool is_character(uint32_t value)
{
    return value <= 0x10FFFF && (value < 0xD800 || value > 0xDFFF);
}

static int decode_utf8(unsigned unused, const uint8_t *bytes, size_t length, uint32_t *character)
{
    (void)unused;
    size_t whole = hl_character_length((const char *)bytes, length);
    if (whole == 0) {
        size_t needed = bytes[0] < 0xC2 ? 0 : bytes[0] < 0xE0 ? 2 : bytes[0] < 0xF0 ? 3 : 4;
        return length < needed ? CLI_CUT_SHORT : CLI_NO_CHARACTER;
    }
    *character = hl_code_point((hl_chunk){(const char *)bytes, whole});
    return (int)whole;
}

static int encode_utf8(unsigned unused, uint32_t character, uint8_t bytes[CLI_MOST_CHARACTER_BYTES])
{
    (void)unused;
    return (int)(hl_put_character((char *)bytes, character) - (char *)bytes);
}

static uint32_t read_unit(unsigned order, const uint8_t *bytes, int size)
{
    uint32_t unit = 0;
    for (int i = 0; i < size; i++)
        unit = unit << 8 | bytes[order == BIG_END_FIRST ? i : size - 1 - i];
    return unit;
}

static int write_unit(unsigned order, uint32_t unit, uint8_t *bytes, int size)
{
    for (int i = 0; i < size; i++, unit >>= 8)
        bytes[order == BIG_END_FIRST ? size - 1 - i : i] = (uint8_t)unit;
    return size;
}

static int decode_utf16(unsigned order, const uint8_t *bytes, size_t length, uint32_t *character)
{
    if (length < 2)
        return CLI_CUT_SHORT;
    *character = read_unit(order, bytes, 2);
    if ((*character & 0xFC00) != 0xD800)
        return is_character(*character) ? 2 : CLI_NO_CHARACTER;
    if (length < 4)
        return CLI_CUT_SHORT;
    int32_t joined =
        hl_join_surrogates((int32_t)*character, (int32_t)read_unit(order, bytes + 2, 2));
    *character = (uint32_t)joined;
    return joined < 0 ? CLI_NO_CHARACTER : 4;
}

static int encode_utf16(unsigned order, uint32_t character, uint8_t bytes[CLI_MOST_CHARACTER_BYTES])
{
    if (character < 0x10000)
        return write_unit(order, character, bytes, 2);
    return write_unit(order, 0xD800 | (character - 0x10000) >> 10, bytes, 2) +
           write_unit(order, 0xDC00 | (character & 0x3FF), bytes + 2, 2);
}

static int decode_utf32(unsigned order, const uint8_t *bytes, size_t length, uint32_t *character)
{
    if (length < 4)
        return CLI_CUT_SHORT;
    *character = read_unit(order, bytes, 4);
    return is_character(*character) ? 4 : CLI_NO_CHARACTER;
}

static int encode_utf32(unsigned order, uint32_t character, uint8_t bytes[CLI_MOST_CHARACTER_BYTES])
{
    return write_unit(order, character, bytes, 4);
}

static bool find_codec(const char *name, cli_character_codec *codec)
{
    static const struct {
        const char *name;
        cli_character_codec codec;
    } unicode[] = {{"UTF-8", {decode_utf8, encode_utf8, 0}},
                   {"UTF-16LE", {decode_utf16, encode_utf16, LITTLE_END_FIRST}},
                   {"UTF-16BE", {decode_utf16, encode_utf16, BIG_END_FIRST}},
                   {"UTF-32LE", {decode_utf32, encode_utf32, LITTLE_END_FIRST}},
                   {"UTF-32BE", {decode_utf32, encode_utf32, BIG_END_FIRST}}};
    for (size_t i = 0; i < sizeof unicode / sizeof *unicode; i++) {
        if (strcmp(name, unicode[i].name) == 0) {
            *codec = unicode[i].codec;
            return true;
        }
    }
#ifdef HR_WINDOWS
    return cli_find_code_page(name, codec);
#else
    return false;
#endif
}

cli_converter *cli_converter_new(const char *to, const char *from)
{
    cli_converter *converter = cli_allocate(1, sizeof *converter);
    if (find_codec(from, &converter->from) && find_codec(to, &converter->to))
        return converter;
    free(converter);
    return NULL;
}

void cli_converter_free(cli_converter *converter)
{
    free(converter);
}

cli_conversion cli_convert(cli_converter *converter, hl_chunk *source, char **to, char *end)
{
    const cli_character_codec *reader = &converter->from, *writer = &converter->to;
    while (source->length > 0) {
        uint32_t character;
        int taken = reader->decode(reader->variant, (const uint8_t *)source->bytes, source->length,
                                   &character);
        if (taken <= 0)
            return taken == CLI_CUT_SHORT ? CLI_INCOMPLETE : CLI_INVALID;
        uint8_t bytes[CLI_MOST_CHARACTER_BYTES];
        int made = writer->encode(writer->variant, character, bytes);
        if (made <= 0 || made > end - *to)
            return CLI_INVALID;
        memcpy(*to, bytes, (size_t)made);
        *to += made;
        *source = hl_after(*source, (size_t)taken);
    }
    return CLI_CONVERTED;
}

/* None of these encodings has a state. */
void cli_converter_flush(cli_converter *converter, char **to, char *end)
{
    (void)converter, (void)to, (void)end;
}
#endif
