#include "input/encoding/charset.h"

#include <errno.h>
#include <stdlib.h>

enum { LONGEST_SEQUENCE = 8 }; /* of source bytes, shifts included */

#define FAILED ((size_t)-1)

bool cli_encoding_check(const char *option, const char *name)
{
    cli_charset *charset = cli_charset_new(name);
    bool known = charset != NULL;
    if (!known)
        cli_error("--%s: unknown encoding \"%s\"; `iconv -l` lists them", option, name);
    cli_charset_free(charset);
    return known;
}

static bool is_open(iconv_t converter)
{
    return (intptr_t)converter != -1;
}

typedef struct {
    size_t length;  /* of the encoded text; 0 if it cannot be encoded */
    size_t closing; /* of the bytes that then return to the initial state */
} probe;

static probe probe_encoder(iconv_t encoder, const char *text)
{
    char buffer[32], *in = (char *)text, *out = buffer;
    size_t left = strlen(text), room = sizeof buffer;
    iconv(encoder, &in, &left, &out, &room);
    size_t length = sizeof buffer - room;
    iconv(encoder, NULL, NULL, &out, &room);
    return (probe){length, sizeof buffer - room - length};
}

cli_charset *cli_charset_new(const char *name)
{
    /* An empty name would mean the locale's, and a suffix such as //IGNORE would lose text. */
    if (!*name || strchr(name, '/'))
        return NULL;
    cli_charset *charset = cli_allocate(1, sizeof *charset);
    charset->name = cli_format("%s", name);
    name = hl_encoding_named(name).codec;
    charset->decoder = iconv_open("UTF-8", name);
    charset->encoder = iconv_open(name, "UTF-8");
    if (!is_open(charset->decoder) || !is_open(charset->encoder)) {
        cli_charset_free(charset);
        return NULL;
    }
    /* Every encoding that shifts has this ideograph, outside its initial state. */
    charset->shifts = probe_encoder(charset->encoder, "日").closing > 0;
    size_t space = probe_encoder(charset->encoder, " ").length;
    charset->unit = !charset->shifts && (space == 2 || space == 4) ? space : 1;
    return charset;
}

void cli_charset_free(cli_charset *charset)
{
    if (!charset)
        return;
    if (is_open(charset->decoder))
        iconv_close(charset->decoder);
    if (is_open(charset->encoder))
        iconv_close(charset->encoder);
    free(charset->name);
    free(charset);
}

static cli_character invalid_unit(size_t length)
{
    return (cli_character){"\xef\xbf\xbd", 3, (uint8_t)length, true};
}

/* Decodes all of `sequence`; a source length of 0 means that it is incomplete. */
static cli_character decode_sequence(cli_charset *charset, cli_chunk sequence)
{
    cli_character character = {0};
    char *in = (char *)sequence.bytes, *out = character.utf8;
    size_t left = sequence.length, room = sizeof character.utf8;
    bool invalid = iconv(charset->decoder, &in, &left, &out, &room) == FAILED && errno != EINVAL;
    /* Some decoders hold a letter back, to compose it with a mark that may follow. */
    if (!charset->shifts)
        iconv(charset->decoder, NULL, NULL, &out, &room);
    if (invalid)
        return invalid_unit(charset->unit);
    character.length = (uint8_t)(out - character.utf8);
    character.source_length = (uint8_t)(sequence.length - left);
    return character;
}

const cli_character *cli_charset_learn(cli_charset *charset, cli_chunk source, bool last)
{
    const uint8_t *bytes = (const uint8_t *)source.bytes;
    cli_character *slot = &charset->uncached;
    for (size_t length = charset->unit; length <= LONGEST_SEQUENCE; length += charset->unit) {
        if (length > source.length) {
            if (!last)
                return NULL;
            break;
        }
        cli_character character = decode_sequence(charset, cli_first(source, length));
        if (character.source_length == 0)
            continue;
        if (!charset->shifts && length == 1)
            slot = &charset->singles[bytes[0]];
        if (!charset->shifts && length == 2)
            slot = &charset->pairs[bytes[0] * CLI_CHARSET_ROW + bytes[1]];
        *slot = character;
        return slot;
    }
    *slot = invalid_unit(cli_first(source, charset->unit).length);
    return slot;
}

size_t cli_charset_decode(cli_charset *charset, cli_chunk source, bool last, bool strict,
                          cli_output *out)
{
    enum { STRETCH = 4096 }; /* characters between checks for room */
    size_t at = 0;
    for (bool going = true; going && at < source.length;) {
        char *cursor = cli_reserve(out, STRETCH * sizeof(cli_character));
        for (size_t i = 0; i < STRETCH && at < source.length; i++) {
            const cli_character *character = cli_charset_next(charset, cli_after(source, at), last);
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

bool cli_charset_encode(cli_charset *charset, cli_chunk utf8, cli_output *out)
{
    char *in = (char *)utf8.bytes;
    size_t left = utf8.length, room = 4 * utf8.length + LONGEST_SEQUENCE;
    char *cursor = cli_reserve(out, room);
    /* A positive result counts the characters that were only approximated. */
    bool exact = iconv(charset->encoder, &in, &left, &cursor, &room) == 0;
    iconv(charset->encoder, NULL, NULL, &cursor, &room);
    if (exact)
        out->cursor = cursor;
    return exact;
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
