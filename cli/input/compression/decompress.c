#include "input/compression/decompress.h"

#include "base/memory.h"
#include "input/compression/codec.h"

#include <stdlib.h>

/* Compressed bytes to a read: more saves system calls, less leaves the cache to the output. */
enum { READ_SIZE = 64 << 10 };

typedef struct {
    const char *name;
    const cli_codec *codec;
    const char *library;
    bool pads_between_members; /* the others allow zeros only at the very end */
} format;

static const format gzip = {"gzip", &cli_gzip_codec, "zlib or ISA-L", false};
static const format zstd = {"zstd", &cli_zstd_codec, "libzstd", false};
static const format xz = {"xz", &cli_xz_codec, "liblzma", true};
static const format bzip2 = {"bzip2", &cli_bzip2_codec, "libbz2", false};

/* Each byte of a magic number lies between that of `lowest` and that of `highest`, if given. */
typedef struct {
    const format *format;
    hl_chunk lowest;
    const char *highest;
} magic;

static const magic magics[] = {
    {&gzip, CLI_LITERAL("\x1f\x8b\x08"), NULL},
    {&zstd, CLI_LITERAL("\x28\xb5\x2f\xfd"), NULL},
    {&zstd, CLI_LITERAL("\x50\x2a\x4d\x18"), "\x5f\x2a\x4d\x18"}, /* a skippable frame */
    {&xz, CLI_LITERAL("\xfd\x37zXZ\0"), NULL},
    {&bzip2, CLI_LITERAL("BZh11AY&SY"), "BZh91AY&SY"},
    {&bzip2, CLI_LITERAL("BZh1\x17rE8P\x90"), "BZh9\x17rE8P\x90"}, /* an empty stream */
};

struct cli_decompressor {
    cli_source *source;
    const format *format;
    void *state; /* the codec's; made with the first member */
    enum { BEFORE_MEMBER, IN_MEMBER, IN_PADDING, AT_END } place;
    bool output_was_full; /* the codec may then have more to give without more input */
    char *error;
    cli_codec_buffers buffers;
    char compressed[READ_SIZE];
};

/* Looks no further than the first byte that differs, so text from a pipe is not kept waiting. */
static bool begins_with(cli_source *source, const magic *wanted)
{
    const char *highest = wanted->highest ? wanted->highest : wanted->lowest.bytes;
    for (size_t i = 0; i < wanted->lowest.length; i++) {
        int byte = cli_source_peek(source, i);
        if (byte < (uint8_t)wanted->lowest.bytes[i] || byte > (uint8_t)highest[i])
            return false;
    }
    return true;
}

static cli_decompressor *new_for_format(cli_source *source, const format *found)
{
    cli_decompressor *self = cli_allocate(1, sizeof *self);
    self->source = source;
    self->format = found;
    if (!found->codec->step) {
        self->place = AT_END;
        self->error = cli_format("this is %s data, and hayrake was built without %s; pipe it "
                                 "through `%s -dc`, or install that library and build again",
                                 found->name, found->library, found->name);
    }
    return self;
}

cli_decompressor *cli_decompressor_new(cli_source *source)
{
    for (size_t i = 0; i < sizeof magics / sizeof *magics; i++)
        if (begins_with(source, &magics[i]))
            return new_for_format(source, magics[i].format);
    return NULL;
}

void cli_decompressor_free(cli_decompressor *decompressor)
{
    if (!decompressor)
        return;
    if (decompressor->state && decompressor->format->codec->release)
        decompressor->format->codec->release(decompressor->state);
    free(decompressor->state);
    free(decompressor->error);
    free(decompressor);
}

static void fail(cli_decompressor *self, const char *damage)
{
    self->error = cli_format("truncated or damaged %s data (%s)", self->format->name, damage);
    self->place = AT_END;
}

static void read_compressed(cli_decompressor *self)
{
    self->buffers.in = self->compressed;
    self->buffers.in_left = cli_source_read(self->source, self->compressed, READ_SIZE);
    if (self->buffers.in_left > 0)
        return;
    if (self->place == IN_MEMBER)
        fail(self, "it ends too soon");
    self->place = AT_END;
}

static void take_byte_between_members(cli_decompressor *self)
{
    const cli_codec *codec = self->format->codec;
    if (*self->buffers.in == '\0') {
        self->place = IN_PADDING;
        self->buffers.in++;
        self->buffers.in_left--;
    } else if (self->place == IN_PADDING && !self->format->pads_between_members) {
        fail(self, "stray bytes at its end");
    } else {
        if (!self->state)
            self->state = cli_allocate(1, codec->state_size);
        codec->begin_member(self->state);
        self->place = IN_MEMBER;
    }
}

static void decode_in_member(cli_decompressor *self)
{
    cli_codec_result result = self->format->codec->step(self->state, &self->buffers);
    self->output_was_full = result == CLI_IN_MEMBER && self->buffers.out_left == 0;
    if (result == CLI_MEMBER_ENDED)
        self->place = BEFORE_MEMBER;
    else if (result == CLI_DAMAGED)
        fail(self, self->buffers.damage);
}

size_t cli_decompress(cli_decompressor *decompressor, char *buffer, size_t capacity)
{
    cli_codec_buffers *buffers = &decompressor->buffers;
    buffers->out = buffer;
    buffers->out_left = capacity < UINT32_MAX ? capacity : UINT32_MAX;
    while (decompressor->place != AT_END && buffers->out_left > 0) {
        if (buffers->in_left == 0 && !decompressor->output_was_full) {
            if (decompressor->source->live && buffers->out > buffer)
                break;
            read_compressed(decompressor);
        } else if (decompressor->place == IN_MEMBER) {
            decode_in_member(decompressor);
        } else {
            take_byte_between_members(decompressor);
        }
    }
    return (size_t)(buffers->out - buffer);
}

const char *cli_decompressor_error(const cli_decompressor *decompressor)
{
    return decompressor->error;
}
