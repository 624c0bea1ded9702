#include "input/decode.h"

#include "input/encoding.h"
#include "options/common.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

enum {
    HEAD_BYTES = 1 << 20,    /* looked through for a byte beyond ASCII: every input pays for this */
    FEWEST_UTF16_BYTES = 16, /* shorter binary data often passes for it */
    SAMPLE_BYTES = 4096      /* that are judged */
};

typedef enum { ASCII_PATTERNS, UNICODE_PATTERNS, BINARY_PATTERNS } pattern_kind;

static const char *given_encoding;
static const hayrake_matcher *patterns;
static pattern_kind kind;
static atomic_bool warned;

static bool set_encoding(const char *name)
{
    given_encoding = name;
    return cli_encoding_is(name, "none") || cli_encoding_check("text-encoding", name);
}

const cli_option_group cli_decode_options = {
    CLI_TITLE_INPUT,
    (const cli_option[]){
        {.name = "text-encoding",
         .value = "NAME",
         .help = "the encoding of texts without a byte-order mark; none never decodes",
         .call = set_encoding},
        {0},
    },
};

void cli_decode_for(const hayrake_matcher *matcher, bool hex)
{
    patterns = matcher;
    kind = hex ? BINARY_PATTERNS : ASCII_PATTERNS;
}

static void classify_patterns(void)
{
    size_t count = patterns ? hayrake_pattern_count(patterns) : 0;
    for (uint32_t id = 0; id < count && kind != BINARY_PATTERNS; id++) {
        cli_chunk pattern;
        pattern.bytes = hayrake_pattern(patterns, id, &pattern.length);
        if (cli_ascii_length(pattern) < pattern.length)
            kind = cli_utf8_length(pattern) == pattern.length ? UNICODE_PATTERNS : BINARY_PATTERNS;
    }
}

static pattern_kind kind_of_patterns(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, classify_patterns);
    return kind;
}

/* Text in a legacy encoding is mostly invalid as UTF-8, and unlike binary data has no NUL. */
static bool looks_legacy(cli_chunk head)
{
    size_t ascii = cli_ascii_length(cli_first(head, HEAD_BYTES));
    cli_chunk sample = cli_first(cli_after(head, ascii), SAMPLE_BYTES);
    /* A first character that the end of the chunk cuts short tells nothing. */
    if (sample.length == 0 ||
        (sample.length < 4 && (uint8_t)sample.bytes[sample.length - 1] >= 0x80))
        return false;
    cli_utf8_census census = cli_utf8_census_of(sample);
    return census.invalid > 2 * census.characters &&
           !cli_holds(cli_first(head, ascii + sample.length), '\0');
}

/* NULL unless the text seems to be UTF-16 without a mark, where even ASCII patterns are missed. */
static const char *apparent_utf16(cli_chunk head)
{
    cli_chunk sample = cli_first(head, SAMPLE_BYTES);
    if (sample.length < FEWEST_UTF16_BYTES || !cli_holds(sample, '\0') || cli_could_be_utf8(sample))
        return NULL;
    return cli_unmarked_utf16(sample);
}

static void warn_if_undecoded(const char *path, cli_chunk head)
{
    if (atomic_load(&warned) || kind_of_patterns() == BINARY_PATTERNS)
        return;
    const char *utf16 = apparent_utf16(head);
    bool suspect = utf16 || (kind_of_patterns() == UNICODE_PATTERNS && looks_legacy(head));
    if (!suspect || atomic_exchange(&warned, true))
        return;
    cli_guess guess = utf16 ? cli_guess_of(utf16) : cli_guess_encoding(head);
    cli_warn("%s: not UTF-8 (it looks like %s), so patterns may be missed; pass --text-encoding %s",
             path, guess.name, guess.argument);
}

bool cli_decode_needs_more(cli_chunk head)
{
    return cli_mark_is_open(head);
}

cli_decoder *cli_decoder_new(const char *path, cli_chunk head)
{
    if (given_encoding && cli_encoding_is(given_encoding, "none"))
        return NULL;
    cli_mark mark = cli_mark_of(head);
    if (!given_encoding && !mark.encoding) {
        warn_if_undecoded(path, head);
        return NULL;
    }
    const char *encoding = mark.encoding ? mark.encoding : given_encoding;
    if (cli_encoding_is(encoding, "utf8") ||
        (!given_encoding && kind_of_patterns() == BINARY_PATTERNS))
        return NULL;

    cli_decoder *decoder = cli_allocate(1, sizeof *decoder);
    decoder->charset = cli_charset_new(encoding);
    if (!decoder->charset)
        cli_fatal("%s: this system's iconv cannot read %s", path, encoding);
    decoder->mark_length = decoder->mark_left = mark.length;
    return decoder;
}

void cli_decoder_free(cli_decoder *decoder)
{
    if (!decoder)
        return;
    cli_charset_free(decoder->charset);
    cli_output_free(&decoder->pending);
    cli_output_free(&decoder->text);
    free(decoder);
}

void cli_drop_front(cli_output *buffer, size_t length)
{
    if (length == 0)
        return;
    memmove(buffer->start, buffer->start + length, cli_output_length(buffer) - length);
    buffer->cursor -= length;
}

cli_chunk cli_decode(cli_decoder *decoder, cli_chunk bytes, bool last)
{
    size_t mark = cli_first(bytes, decoder->mark_left).length;
    decoder->mark_left -= mark;
    if (bytes.length > mark)
        cli_put(&decoder->pending, bytes.bytes + mark, bytes.length - mark);

    decoder->text.cursor = decoder->text.start;
    size_t used = cli_charset_decode(decoder->charset, cli_collected(&decoder->pending), last,
                                     false, &decoder->text);
    cli_drop_front(&decoder->pending, used);
    return cli_collected(&decoder->text);
}
