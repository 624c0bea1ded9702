#include "input/encoding/charset.h"

#include "lists/utf8.h"

#include <stdlib.h>

enum { LONGEST_SEQUENCE = 8 }; /* of source bytes, shifts included */

/* The double-byte encodings of the WHATWG Encoding Standard, and where it has more than iconv. */
struct cli_superset {
    const char *standard;
    uint8_t leads[2][2]; /* the ranges of the bytes that start a pair */
    const char *second;  /* an encoding that has the missing pairs */
    bool jis;            /* which is CP932: it has the same rows of JIS X 0208 under other bytes */
};

static const struct cli_superset supersets[] = {
    {"gb18030", {{0x81, 0xfe}, {0x81, 0xfe}}, NULL, false},
    {"EUC-KR", {{0x81, 0xfe}, {0x81, 0xfe}}, NULL, false},
    {"Shift_JIS", {{0x81, 0x9f}, {0xe0, 0xfc}}, NULL, false},
    {"Big5", {{0x81, 0xfe}, {0x81, 0xfe}}, "BIG5-HKSCS", false},
    {"EUC-JP", {{0x8e, 0x8f}, {0xa1, 0xfe}}, "CP932", true},
    {"ISO-2022-JP", {{0x21, 0x7e}, {0x21, 0x7e}}, "CP932", true},
};

bool cli_encoding_check(const char *option, const char *name)
{
    cli_charset *charset = cli_charset_new(name);
    bool known = charset || hl_encoding_is(hl_encoding_named(name).codec, "utf8");
    if (!known)
        cli_error("--%s: unknown encoding \"%s\"; %s", option, name, cli_converter_advice);
    cli_charset_free(charset);
    return known;
}

typedef struct {
    size_t length;  /* of the encoded text; 0 if it cannot be encoded */
    size_t closing; /* of the bytes that then return to the initial state */
} probe;

static probe probe_encoder(cli_converter *encoder, const char *text)
{
    char buffer[32], *out = buffer;
    hl_chunk source = hl_chunk_of(text);
    cli_convert(encoder, &source, &out, buffer + sizeof buffer);
    size_t length = (size_t)(out - buffer);
    cli_converter_flush(encoder, &out, buffer + sizeof buffer);
    return (probe){length, (size_t)(out - buffer) - length};
}

static void add_superset(cli_charset *charset, const char *standard)
{
    for (size_t i = 0; i < sizeof supersets / sizeof *supersets; i++)
        if (strcmp(standard, supersets[i].standard) == 0)
            charset->superset = &supersets[i];
    const struct cli_superset *superset = charset->superset;
    if (superset && superset->second) {
        charset->second_decoder = cli_converter_new("UTF-8", superset->second);
        if (!superset->jis)
            charset->second_encoder = cli_converter_new(superset->second, "UTF-8");
    }
}

/* musl's iconv knows Shift_JIS and TIS-620, but not their code pages. It cannot write the Chinese
 * and Korean encodings, of which ASCII is a part. */
static void open_converters(cli_charset *charset, hl_encoding encoding)
{
    const char *names[] = {encoding.codec,
                           strcmp(encoding.codec, "CP874") == 0 ? "TIS-620" : encoding.standard};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        charset->decoder = cli_converter_new("UTF-8", names[i]);
        if (!charset->decoder)
            continue;
        charset->encoder = cli_converter_new(names[i], "UTF-8");
        if (!charset->encoder)
            charset->encoder = cli_converter_new("ASCII", "UTF-8");
        return;
    }
}

cli_charset *cli_charset_new(const char *name)
{
    /* An empty name would mean the locale's, and a suffix such as //IGNORE would lose text. */
    if (!*name || strchr(name, '/'))
        return NULL;
    hl_encoding encoding = hl_encoding_named(name);
    cli_charset *charset = cli_allocate(1, sizeof *charset);
    charset->name = cli_format("%s", name);
    open_converters(charset, encoding);
    if (!charset->decoder || !charset->encoder) {
        cli_charset_free(charset);
        return NULL;
    }
    add_superset(charset, encoding.standard);
    /* Every encoding that shifts has this ideograph, outside its initial state. */
    probe ideograph = probe_encoder(charset->encoder, "日");
    charset->shifts = ideograph.closing > 0 || ideograph.length > 4; /* musl shifts back at once */
    size_t space = probe_encoder(charset->encoder, " ").length;
    charset->unit = !charset->shifts && (space == 2 || space == 4) ? space : 1;
    return charset;
}

void cli_charset_free(cli_charset *charset)
{
    if (!charset)
        return;
    cli_converter_free(charset->decoder);
    cli_converter_free(charset->encoder);
    cli_converter_free(charset->second_decoder);
    cli_converter_free(charset->second_encoder);
    free(charset->name);
    free(charset);
}

static cli_character invalid_bytes(size_t length)
{
    return (cli_character){"\xef\xbf\xbd", 3, (uint8_t)length, true};
}

/* Decodes all of `sequence`; a source length of 0 means that it is incomplete. */
static cli_character convert(const cli_charset *charset, cli_converter *decoder, hl_chunk sequence)
{
    cli_character character = {0};
    char *out = character.utf8, *end = out + sizeof character.utf8;
    hl_chunk rest = sequence;
    bool invalid = cli_convert(decoder, &rest, &out, end) == CLI_INVALID;
    /* CP1255 and CP1258 hold a letter back, to compose it with a mark that may follow. */
    if (!charset->shifts)
        cli_converter_flush(decoder, &out, end);
    if (invalid)
        return invalid_bytes(charset->unit);
    character.length = (uint8_t)(out - character.utf8);
    character.source_length = (uint8_t)(sequence.length - rest.length);
    return character;
}

static bool starts_pair(const struct cli_superset *superset, uint8_t byte)
{
    return superset && ((byte >= superset->leads[0][0] && byte <= superset->leads[0][1]) ||
                        (byte >= superset->leads[1][0] && byte <= superset->leads[1][1]));
}

/* Invalid if the second decoder has no such pair either. */
static cli_character convert_by_second(const cli_charset *charset, hl_chunk sequence)
{
    uint8_t pair[] = {(uint8_t)sequence.bytes[0], (uint8_t)sequence.bytes[1]};
    if (charset->superset->jis) {
        unsigned row = (pair[0] & 0x7fu) - 0x21, cell = (pair[1] & 0x7fu) - 0x21;
        if (row >= 94 || cell >= 94 || (pair[0] ^ pair[1]) & 0x80)
            return invalid_bytes(1);
        cell += row % 2 * 94;
        pair[0] = (uint8_t)(row / 2 + (row < 62 ? 0x81 : 0xc1));
        pair[1] = (uint8_t)(cell + (cell < 63 ? 0x40 : 0x41));
    }
    cli_character character =
        convert(charset, charset->second_decoder, (hl_chunk){(char *)pair, 2});
    return character.source_length == 2 ? character : invalid_bytes(1);
}

static bool is_for_private_use(const cli_character *character)
{
    uint8_t first = (uint8_t)character->utf8[0], second = (uint8_t)character->utf8[1];
    return first == 0xee || (first == 0xef && second < 0xa4);
}

/* A byte that Windows reads as a control of the same value, or GBK as the euro sign. */
static cli_character fill_gap(const cli_charset *charset, uint8_t byte)
{
    const char *standard = hl_encoding_named(charset->name).standard;
    bool euro = byte == 0x80 && strcmp(standard, "gb18030") == 0;
    bool control = byte == 0x80 && strcmp(standard, "Shift_JIS") == 0;
    control |= byte >= 0x80 && byte < 0xa0 && hl_starts_with(hl_chunk_of(standard), "windows-");
    if (!euro && !control)
        return invalid_bytes(charset->unit);
    cli_character character = {.source_length = 1};
    character.length =
        (uint8_t)(hl_put_character(character.utf8, euro ? 0x20ac : byte) - character.utf8);
    return character;
}

/* From the lead byte 0x90 on, GB18030 counts the characters past U+FFFF in order. musl's iconv
 * miscounts them. */
static cli_character count_gb18030(const uint8_t bytes[4])
{
    uint32_t number = (bytes[0] - 0x90u) * 10 + bytes[1] - '0';
    number = (number * 126 + bytes[2] - 0x81) * 10 + bytes[3] - '0';
    if (number > 0xfffff)
        return invalid_bytes(4);
    cli_character character = {.length = 4, .source_length = 4};
    hl_put_character(character.utf8, 0x10000 + number);
    return character;
}

/* As `convert`, with what browsers read beyond iconv. A pair that is no character is passed over
 * whole, or its second byte would pair with the next and garble the words that follow. Only if
 * that byte is ASCII is it read by itself. */
static cli_character decode_sequence(const cli_charset *charset, hl_chunk sequence)
{
    cli_character character = convert(charset, charset->decoder, sequence);
    uint8_t first = (uint8_t)sequence.bytes[0], last = (uint8_t)sequence.bytes[sequence.length - 1];
    if (!starts_pair(charset->superset, first))
        return character.invalid ? fill_gap(charset, first) : character;
    if (character.source_length == 4 && first >= 0x90 &&
        strcmp(charset->superset->standard, "gb18030") == 0)
        return count_gb18030((const uint8_t *)sequence.bytes);
    bool starts_triple = first == 0x8f && last > 0xa0 && charset->superset->jis;
    if (sequence.length == 1 || (sequence.length == 2 && starts_triple))
        return character.invalid ? (cli_character){0} : character;
    if (sequence.length == 2 && charset->second_decoder && character.source_length > 0 &&
        (character.invalid || charset->superset->jis || is_for_private_use(&character))) {
        cli_character second = convert_by_second(charset, sequence);
        if (!second.invalid)
            return second;
    }
    bool whole = charset->shifts ? starts_pair(charset->superset, last)
                                 : last >= 0x80 && (uint8_t)sequence.bytes[1] >= 0x80;
    return character.invalid && whole ? invalid_bytes(sequence.length) : character;
}

const cli_character *cli_charset_learn(cli_charset *charset, hl_chunk source, bool last)
{
    const uint8_t *bytes = (const uint8_t *)source.bytes;
    cli_character *slot = &charset->uncached;
    for (size_t length = charset->unit; length <= LONGEST_SEQUENCE; length += charset->unit) {
        if (length > source.length) {
            if (!last)
                return NULL;
            break;
        }
        cli_character character = decode_sequence(charset, hl_first(source, length));
        if (character.source_length == 0)
            continue;
        if (!charset->shifts && length == 1)
            slot = &charset->singles[bytes[0]];
        if (!charset->shifts && length == 2)
            slot = &charset->pairs[bytes[0] * CLI_CHARSET_ROW + bytes[1]];
        *slot = character;
        return slot;
    }
    *slot = invalid_bytes(hl_first(source, charset->unit).length);
    return slot;
}

size_t cli_charset_decode(cli_charset *charset, hl_chunk source, bool last, bool strict,
                          cli_output *out)
{
    enum { BATCH = 4096 }; /* characters between checks for room */
    size_t at = 0;
    for (bool going = true; going && at < source.length;) {
        char *cursor = cli_reserve(out, BATCH * sizeof(cli_character));
        for (size_t i = 0; i < BATCH && at < source.length; i++) {
            const cli_character *character = cli_charset_next(charset, hl_after(source, at), last);
            going = character && !(strict && character->invalid);
            if (!going)
                break;
            at += character->source_length;
            size_t length = character->length;
            memcpy(cursor, character, sizeof *character); /* one move; the excess is overwritten */
            cursor += length;
        }
        out->cursor = cursor;
    }
    return at;
}

static bool encode_with(cli_converter *encoder, hl_chunk utf8, cli_output *out)
{
    size_t room = 4 * utf8.length + LONGEST_SEQUENCE;
    char *cursor = cli_reserve(out, room), *end = cursor + room;
    bool exact = cli_convert(encoder, &utf8, &cursor, end) == CLI_CONVERTED;
    cli_converter_flush(encoder, &cursor, end);
    if (exact)
        out->cursor = cursor;
    return exact;
}

bool cli_charset_encode(cli_charset *charset, hl_chunk utf8, cli_output *out)
{
    return encode_with(charset->encoder, utf8, out) ||
           (charset->second_encoder && encode_with(charset->second_encoder, utf8, out));
}

hl_outcome cli_decode_whole(void *context, hl_encoding encoding, hl_chunk source, hl_buffer *utf8)
{
    (void)context;
    cli_charset *charset = cli_charset_new(encoding.codec);
    if (!charset)
        return HL_UNSUPPORTED;
    cli_output text = {0};
    bool valid = cli_charset_decode(charset, source, true, true, &text) == source.length;
    bool kept = hl_append(utf8, cli_collected(&text));
    cli_output_free(&text);
    cli_charset_free(charset);
    return !kept ? HL_NO_MEMORY : valid ? HL_DONE : HL_INVALID;
}
