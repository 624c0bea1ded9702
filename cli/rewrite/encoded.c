/* Rewrites a text that is not UTF-8. Decoding and encoding again would change what is invalid, and
 * every character that has two codes. So the scanner gets the UTF-8 form, while a second reader
 * follows it through the source and copies the bytes between the matches. */
#include "lists/utf8.h"
#include "rewrite/rewrite.h"
#include "search/scanner.h"

/* The UTF-8 form never holds this byte. The library is asked to write it as the mask, and on either
 * side of each replacement. */
static const char placeholder = '\xff';

typedef struct {
    const rewrite_job *job;
    cli_input *input;
    cli_charset *charset;
    cli_output *out;
    cli_output mask; /* encoded */

    cli_output chosen;      /* the latest replacement, between placeholders */
    cli_output lengths;     /* a uint32_t for each match that the library has yet to write ... */
    size_t lengths_used;    /* ... from this byte on */
    cli_output replacement; /* as much as it has written of one */
    bool in_replacement;

    cli_output source; /* the bytes read; those before `used` are dealt with */
    size_t used;
    uint64_t offset;       /* in the UTF-8 form */
    cli_character current; /* the last one taken from the source */
    size_t left;           /* how many of its UTF-8 bytes lie after `offset` */
} follower;

static void take_character(follower *self)
{
    hl_chunk rest = hl_after(cli_collected(&self->source), self->used);
    self->current = *cli_charset_next(self->charset, rest, true);
    self->used += self->current.source_length;
    self->left = self->current.length;
}

/* Moves on by `length` bytes of the UTF-8 form, and gives the source of the characters begun. */
static hl_chunk advance(follower *self, uint64_t length)
{
    size_t start = self->used;
    self->offset += length;
    while (length > self->left) {
        length -= self->left;
        take_character(self);
    }
    self->left -= (size_t)length;
    return hl_first(hl_after(cli_collected(&self->source), start), self->used - start);
}

static void copy_until(follower *self, uint64_t offset)
{
    if (offset <= self->offset)
        return;
    hl_chunk source = advance(self, offset - self->offset);
    cli_put(self->out, source.bytes, source.length);
}

static void mask_character(follower *self)
{
    while (self->left == 0)
        take_character(self);
    const char *character = self->current.utf8 + self->current.length - self->left;
    advance(self, hl_first_character((hl_chunk){character, self->left}).length);
    cli_put(self->out, self->mask.start, cli_output_length(&self->mask));
}

static int on_masked_text(const void *bytes, size_t length, void *context)
{
    follower *self = context;
    for (hl_chunk rest = {bytes, length}; rest.length > 0;) {
        const char *masked = memchr(rest.bytes, placeholder, rest.length);
        size_t kept = masked ? (size_t)(masked - rest.bytes) : rest.length;
        copy_until(self, self->offset + kept);
        if (masked)
            mask_character(self);
        rest = hl_after(rest, kept + (masked != NULL));
    }
    return self->out->error;
}

static bool encode(follower *self, hl_chunk text, cli_output *out)
{
    bool exact = cli_charset_encode(self->charset, text, out);
    if (!exact)
        cli_input_fail(self->input, "\"%.*s\" cannot be written in %s; choose another with --with",
                       HL_EXCERPT(text), self->charset->name);
    return exact;
}

static int choose(const hayrake_match *match, const char **bytes, size_t *length, void *context)
{
    follower *self = context;
    hl_chunk replacement = rewrite_replacement(self->job, match->pattern);
    cli_put(&self->lengths, (const char *)&match->length, sizeof match->length);
    cli_clear(&self->chosen);
    cli_put_char(&self->chosen, placeholder);
    cli_put(&self->chosen, replacement.bytes, replacement.length);
    cli_put_char(&self->chosen, placeholder);
    *bytes = self->chosen.start;
    *length = cli_output_length(&self->chosen);
    if (!hl_holds(replacement, placeholder))
        return 0;
    encode(self, replacement, &self->replacement); /* it is no text, which this reports */
    return 1;
}

static bool put_replacement(follower *self)
{
    uint32_t length;
    memcpy(&length, self->lengths.start + self->lengths_used, sizeof length);
    self->lengths_used += sizeof length;
    advance(self, length);
    bool exact = encode(self, cli_collected(&self->replacement), self->out);
    cli_clear(&self->replacement);
    return exact;
}

static int on_replaced_text(const void *bytes, size_t length, void *context)
{
    follower *self = context;
    for (hl_chunk rest = {bytes, length}; rest.length > 0;) {
        const char *border = memchr(rest.bytes, placeholder, rest.length);
        size_t part = border ? (size_t)(border - rest.bytes) : rest.length;
        if (self->in_replacement)
            cli_put(&self->replacement, rest.bytes, part);
        else
            copy_until(self, self->offset + part);
        if (border && self->in_replacement && !put_replacement(self))
            return 1;
        self->in_replacement ^= border != NULL;
        rest = hl_after(rest, part + (border != NULL));
    }
    return self->out->error;
}

static void follow(follower *self, hayrake_scanner *scanner, cli_decoder *decoder, hl_chunk chunk)
{
    cli_put(self->out, chunk.bytes, decoder->mark_length);
    self->used = decoder->mark_length;
    do {
        cli_put(&self->source, chunk.bytes, chunk.length);
        hl_chunk text = cli_decode(decoder, chunk, false);
        hayrake_status status = hayrake_feed(scanner, text.bytes, text.length);
        cli_check(status);
        if (status == HAYRAKE_STOPPED)
            return;
        cli_drop_front(&self->source, self->used);
        cli_drop_front(&self->lengths, self->lengths_used);
        self->used = self->lengths_used = 0;
    } while (cli_input_read(self->input, &chunk));

    hl_chunk text = cli_decode(decoder, (hl_chunk){0}, true);
    hayrake_status status = hayrake_finish(scanner, text.bytes, text.length);
    cli_check(status);
    hl_chunk rest = hl_after(cli_collected(&self->source), self->used);
    if (status == HAYRAKE_OK)
        cli_put(self->out, rest.bytes, rest.length);
}

void rewrite_encoded(const rewrite_job *job, hayrake_scanner *scanner, cli_input *input,
                     hl_chunk head, cli_output *out)
{
    follower self = {.job = job, .input = input, .charset = input->decoder->charset, .out = out};
    if (self.charset->shifts) {
        cli_input_fail(input,
                       "%s has shift states, so a match cannot be changed alone; convert the text "
                       "with iconv first",
                       self.charset->name);
    } else if (!job->masks || encode(&self, job->with, &self.mask)) {
        cli_check(job->masks
                      ? hayrake_begin_mask(scanner, &placeholder, 1, on_masked_text, &self)
                      : hayrake_begin_replace(scanner, job->mode, choose, on_replaced_text, &self));
        follow(&self, scanner, input->decoder, head);
        hayrake_reset(scanner);
    }
    cli_output_free(&self.mask);
    cli_output_free(&self.chosen);
    cli_output_free(&self.lengths);
    cli_output_free(&self.replacement);
    cli_output_free(&self.source);
}
