/* gzip through zlib, where the faster ISA-L is absent. */
#include "input/compression/codec.h"

#if defined CLI_HAS_ZLIB && !defined CLI_HAS_ISAL

#include "base/memory.h"

#include <zlib.h>

static void begin_member(void *state)
{
    enum { GZIP_WRAPPER = 16 };
    z_stream *stream = state;
    if (stream->state)
        inflateReset(stream);
    else if (inflateInit2(stream, MAX_WBITS + GZIP_WRAPPER) != Z_OK)
        cli_out_of_memory();
}

static cli_codec_result step(void *state, cli_codec_buffers *buffers)
{
    z_stream *stream = state;
    stream->next_in = (Bytef *)buffers->in;
    stream->avail_in = (uInt)buffers->in_left;
    stream->next_out = (Bytef *)buffers->out;
    stream->avail_out = (uInt)buffers->out_left;
    int status = inflate(stream, Z_NO_FLUSH);
    cli_codec_leave(buffers, stream->avail_in, stream->avail_out);
    if (status == Z_MEM_ERROR)
        cli_out_of_memory();
    if (status == Z_OK || status == Z_BUF_ERROR)
        return CLI_IN_MEMBER;
    if (status == Z_STREAM_END)
        return CLI_MEMBER_ENDED;
    return cli_codec_damaged(buffers, stream->msg ? stream->msg : zError(status));
}

static void release(void *state)
{
    inflateEnd(state);
}

const cli_codec cli_gzip_codec = {sizeof(z_stream), begin_member, step, release};

#elif !defined CLI_HAS_ISAL
const cli_codec cli_gzip_codec = {.step = NULL};
#endif
