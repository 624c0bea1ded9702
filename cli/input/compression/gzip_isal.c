/* gzip through Intel's ISA-L, which takes about a third of zlib's time. */
#include "input/compression/codec.h"

#ifdef CLI_HAS_ISAL

#include <isa-l/igzip_lib.h>
#include <stdbool.h>

/* isal_inflate could read the header too, but forgets its fields when a read ends inside them. */
typedef struct {
    struct inflate_state stream;
    struct isal_gzip_header header;
    bool in_header;
} member;

static void begin_member(void *state)
{
    member *self = state;
    isal_inflate_init(&self->stream);
    self->stream.crc_flag = ISAL_GZIP_NO_HDR_VER; /* no header, but verify the trailer */
    self->header = (struct isal_gzip_header){0};
    self->in_header = true;
}

static const char *damage_of(int status)
{
    if (status == ISAL_INCORRECT_CHECKSUM)
        return "a wrong checksum";
    bool bad_header = status == ISAL_INVALID_WRAPPER || status == ISAL_UNSUPPORTED_METHOD;
    return bad_header ? "stray bytes after a member" : "an invalid block";
}

static cli_codec_result step(void *state, cli_codec_buffers *buffers)
{
    member *self = state;
    struct inflate_state *stream = &self->stream;
    stream->next_in = (uint8_t *)buffers->in;
    stream->avail_in = (uint32_t)buffers->in_left;
    stream->next_out = (uint8_t *)buffers->out;
    stream->avail_out = (uint32_t)buffers->out_left;
    int status = self->in_header ? isal_read_gzip_header(stream, &self->header) : ISAL_DECOMP_OK;
    self->in_header = status != ISAL_DECOMP_OK;
    if (!self->in_header)
        status = isal_inflate(stream);
    cli_codec_leave(buffers, stream->avail_in, stream->avail_out);
    if (status < 0)
        return cli_codec_damaged(buffers, damage_of(status));
    return stream->block_state == ISAL_BLOCK_FINISH ? CLI_MEMBER_ENDED : CLI_IN_MEMBER;
}

const cli_codec cli_gzip_codec = {sizeof(member), begin_member, step, NULL};

#endif
