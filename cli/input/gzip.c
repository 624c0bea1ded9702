#include "input/gzip.h"

#include <limits.h>
#include <stdlib.h>
#include <zlib.h>

struct cli_gzip {
    cli_source *source;
    z_stream stream;
    enum { IN_MEMBER, AFTER_MEMBER, IN_PADDING } place;
    bool starved; /* zlib holds no output back, so only more input leads on */
    char compressed[64 << 10];
};

cli_gzip *cli_gzip_new(cli_source *source)
{
    enum { GZIP_WRAPPER = 16 };
    cli_gzip *self = cli_allocate(1, sizeof *self);
    self->source = source;
    self->starved = true;
    if (inflateInit2(&self->stream, MAX_WBITS + GZIP_WRAPPER) != Z_OK)
        cli_out_of_memory();
    return self;
}

void cli_gzip_free(cli_gzip *gzip)
{
    if (gzip)
        inflateEnd(&gzip->stream);
    free(gzip);
}

static void fail(const cli_gzip *self, const char *detail)
{
    cli_input_fail(self->source->input, "truncated or damaged gzip data (%s)", detail);
}

static bool supply(cli_gzip *self)
{
    z_stream *stream = &self->stream;
    stream->next_in = (Bytef *)self->compressed;
    stream->avail_in =
        (uInt)cli_source_read(self->source, self->compressed, sizeof self->compressed);
    if (stream->avail_in == 0 && self->place == IN_MEMBER)
        fail(self, "it ends too soon");
    return stream->avail_in > 0;
}

/* Another member may follow a member, and so may zeros up to the end. */
static void take_byte_after_member(cli_gzip *self)
{
    z_stream *stream = &self->stream;
    if (*stream->next_in == 0) {
        self->place = IN_PADDING;
        stream->next_in++;
        stream->avail_in--;
    } else if (self->place == IN_PADDING) {
        fail(self, "stray bytes at its end");
    } else {
        self->place = IN_MEMBER;
        inflateReset(stream);
    }
}

static void inflate_some(cli_gzip *self)
{
    int status = inflate(&self->stream, Z_NO_FLUSH);
    self->starved = status == Z_STREAM_END || self->stream.avail_out > 0;
    if (status == Z_STREAM_END)
        self->place = AFTER_MEMBER;
    else if (status == Z_MEM_ERROR)
        cli_out_of_memory();
    else if (status != Z_OK && status != Z_BUF_ERROR)
        fail(self, self->stream.msg ? self->stream.msg : zError(status));
}

size_t cli_gzip_read(cli_gzip *gzip, char *buffer, size_t capacity)
{
    z_stream *stream = &gzip->stream;
    uInt room = capacity < UINT_MAX ? (uInt)capacity : UINT_MAX;
    stream->next_out = (Bytef *)buffer;
    stream->avail_out = room;
    while (stream->avail_out == room && !gzip->source->input->error) {
        if (stream->avail_in == 0 && gzip->starved && !supply(gzip))
            break;
        if (gzip->place == IN_MEMBER)
            inflate_some(gzip);
        else
            take_byte_after_member(gzip);
    }
    return room - stream->avail_out;
}
