#include "input/encoding/decode.h"

#include "base/status.h"
#include "base/thread.h"
#include "lists/utf8.h"
#include "options/common.h"

#include <stdatomic.h>
#include <stdlib.h>

enum {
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
    return hl_encoding_is(name, "none") || cli_encoding_check("text-encoding", name);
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
        hl_chunk pattern;
        pattern.bytes = hayrake_pattern(patterns, id, &pattern.length);
        if (hl_ascii_length(pattern) < pattern.length)
            kind = hl_utf8_length(pattern) == pattern.length ? UNICODE_PATTERNS : BINARY_PATTERNS;
    }
}

static pattern_kind kind_of_patterns(void)
{
    static cli_once once = CLI_ONCE_INITIALIZER;
    cli_do_once(&once, classify_patterns);
    return kind;
}

bool cli_patterns_are_beyond_ascii(void)
{
    return kind_of_patterns() == UNICODE_PATTERNS;
}

/* None unless the text seems to be UTF-16 without a mark, where even ASCII patterns are missed. */
static hl_guess apparent_utf16(hl_chunk head)
{
    hl_chunk sample = hl_first(head, SAMPLE_BYTES);
    if (sample.length < FEWEST_UTF16_BYTES || !hl_holds(sample, '\0') || hl_could_be_utf8(sample))
        return (hl_guess){0};
    return hl_unmarked_utf16(sample);
}

static void warn_once(const char *path, hl_guess guess)
{
    if (guess.name && !atomic_exchange(&warned, true))
        cli_warn(
            "%s: not UTF-8 (it looks like %s), so patterns may be missed; pass --text-encoding %s",
            path, guess.name, guess.argument);
}

/* Text in a legacy encoding is mostly invalid as UTF-8, and unlike binary data has no NUL. */
void cli_watch_for_legacy(cli_legacy_watch *watch, const char *path, hl_chunk chunk)
{
    if (!watch->active || chunk.length == 0 || atomic_load(&warned))
        return;
    for (size_t i = 0;
         watch->cut && i < 3 && chunk.length > 0 && hl_continues_character(*chunk.bytes); i++)
        chunk = hl_after(chunk, 1);
    size_t ascii = hl_ascii_length(chunk);
    hl_chunk sample = hl_first(hl_after(chunk, ascii), SAMPLE_BYTES);
    bool binary = hl_holds(hl_first(chunk, ascii + sample.length), '\0');
    watch->cut = chunk.length == 0 || (sample.length > 0 && sample.length < 4 &&
                                       (uint8_t)sample.bytes[sample.length - 1] >= 0x80);
    watch->active = !binary && (watch->cut || sample.length == 0);
    if (binary || watch->active)
        return;
    hl_utf8_census census = hl_utf8_census_of(sample);
    if (census.invalid > census.characters)
        warn_once(path, hl_guess_encoding(chunk, &(hl_front_end){.decode = cli_decode_whole}));
}

/* Its letters are partly composed, as ê with a tone mark after it, which is how no pattern is
 * typed.
 */
static void warn_of_tone_marks(const char *path)
{
    if (!cli_patterns_are_beyond_ascii() || atomic_exchange(&warned, true))
        return;
    hayrake_info info = {.size = sizeof info};
    cli_check(hayrake_describe(patterns, &info));
    if (!(info.flags & (HAYRAKE_NORMALIZE | HAYRAKE_IGNORE_ACCENTS)))
        cli_warn("%s: Windows-1258 stores tone marks apart from their letters, so patterns may be "
                 "missed; pass --normalize",
                 path);
}

cli_decoder *cli_decoder_new(const char *path, hl_chunk head, cli_legacy_watch *watch)
{
    if (given_encoding && hl_encoding_is(given_encoding, "none"))
        return NULL;
    hl_mark mark = hl_mark_of(head);
    if (!given_encoding && !mark.encoding) {
        if (kind_of_patterns() != BINARY_PATTERNS)
            warn_once(path, apparent_utf16(head));
        watch->active = cli_patterns_are_beyond_ascii();
        return NULL;
    }
    const char *encoding = mark.encoding ? mark.encoding : given_encoding;
    if (hl_encoding_is(hl_encoding_named(encoding).codec, "utf8") ||
        (!given_encoding && kind_of_patterns() == BINARY_PATTERNS))
        return NULL;

    if (hl_encoding_is(hl_encoding_named(encoding).codec, "cp1258"))
        warn_of_tone_marks(path);
    cli_decoder *decoder = cli_allocate(1, sizeof *decoder);
    decoder->charset = cli_charset_new(encoding);
    if (!decoder->charset)
        cli_fatal("%s: cannot read %s; %s", path, encoding, cli_converter_advice);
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

hl_chunk cli_decode(cli_decoder *decoder, hl_chunk bytes, bool last)
{
    size_t mark = hl_first(bytes, decoder->mark_left).length;
    decoder->mark_left -= mark;
    if (bytes.length > mark)
        cli_put(&decoder->pending, bytes.bytes + mark, bytes.length - mark);

    cli_clear(&decoder->text);
    size_t used = cli_charset_decode(decoder->charset, cli_collected(&decoder->pending), last,
                                     false, &decoder->text);
    cli_drop_front(&decoder->pending, used);
    return cli_collected(&decoder->text);
}
