/* Converts between an encoding and UTF-8, through iconv. Decoding goes a character at a time, so
 * that each piece of the UTF-8 form can be traced to the bytes that it came from. */
#ifndef CLI_CHARSET_H
#define CLI_CHARSET_H

#include "input/encoding/converter.h"
#include "lists/encodings.h"
#include "output/output.h"

/* What the shortest complete sequence of source bytes stands for. */
typedef struct {
    char utf8[13]; /* a few encodings give several characters at once, and a shift gives none */
    uint8_t length;
    uint8_t source_length;
    bool invalid; /* bytes that are no character; they read as U+FFFD */
} cli_character;

/* A row of the cache is one longer than it needs to be, which spreads UTF-16 over the CPU's sets.
 */
enum { CLI_CHARSET_ROW = 257 };

typedef struct {
    char *name;
    bool shifts; /* the meaning of a byte depends on a state, as in ISO-2022 and UTF-7 */
    size_t unit;
    cli_converter *decoder, *encoder;
    const struct cli_superset *superset; /* what browsers read besides; or NULL */
    cli_converter *second_decoder, *second_encoder;
    cli_character uncached;
    cli_character singles[256], pairs[256 * CLI_CHARSET_ROW]; /* as they are met */
} cli_charset;

/* Whether iconv knows the encoding. If not, reports that as a fault of `--option`. */
bool cli_encoding_check(const char *option, const char *name);

/* NULL if the encoding is unknown. Names mean what hl_encoding_named says. */
cli_charset *cli_charset_new(const char *name);
void cli_charset_free(cli_charset *charset);

const cli_character *cli_charset_learn(cli_charset *charset, hl_chunk source, bool last);

/* The first character of `source`, which is not empty; it lasts until the next call. NULL if it is
 * incomplete and `source` is not the `last` of its text. */
static inline const cli_character *cli_charset_next(cli_charset *charset, hl_chunk source,
                                                    bool last)
{
    const uint8_t *bytes = (const uint8_t *)source.bytes;
    const cli_character *known = &charset->singles[bytes[0]];
    if (known->source_length == 0 && source.length > 1)
        known = &charset->pairs[bytes[0] * CLI_CHARSET_ROW + bytes[1]];
    return known->source_length ? known : cli_charset_learn(charset, source, last);
}

/* Appends the UTF-8 form of `source` to `out`, and returns how much of it was complete. If
 * `strict`, it stops before what is invalid. */
size_t cli_charset_decode(cli_charset *charset, hl_chunk source, bool last, bool strict,
                          cli_output *out);

/* Appends the encoded form of `utf8`. False if the encoding cannot express it. */
bool cli_charset_encode(cli_charset *charset, hl_chunk utf8, cli_output *out);

/* The `decode` of hl_front_end. */
hl_outcome cli_decode_whole(void *context, hl_encoding encoding, hl_chunk source, hl_buffer *utf8);

#endif
