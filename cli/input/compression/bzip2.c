/* bzip2 through libbz2. */
#include "input/compression/codec.h"

#ifdef CLI_HAS_BZ2

#include "base/memory.h"

#include <bzlib.h>

static void release(void *state)
{
    BZ2_bzDecompressEnd(state);
}

static void begin_member(void *state)
{
    bz_stream *stream = state;
    if (stream->state)
        release(stream); /* libbz2 has no reset */
    if (BZ2_bzDecompressInit(stream, 0, 0) != BZ_OK)
        cli_out_of_memory();
}

static cli_codec_result step(void *state, cli_codec_buffers *buffers)
{
    bz_stream *stream = state;
    stream->next_in = buffers->in;
    stream->avail_in = (unsigned)buffers->in_left;
    stream->next_out = buffers->out;
    stream->avail_out = (unsigned)buffers->out_left;
    int status = BZ2_bzDecompress(stream);
    cli_codec_leave(buffers, stream->avail_in, stream->avail_out);
    if (status == BZ_MEM_ERROR)
        cli_out_of_memory();
    if (status == BZ_OK)
        return CLI_IN_MEMBER;
    if (status == BZ_STREAM_END)
        return CLI_MEMBER_ENDED;
    return cli_codec_damaged(buffers, status == BZ_DATA_ERROR_MAGIC
                                          ? "stray bytes after a stream"
                                          : "an invalid block or a wrong checksum");
}

const cli_codec cli_bzip2_codec = {sizeof(bz_stream), begin_member, step, release};

#else
const cli_codec cli_bzip2_codec = {.step = NULL};
#endif
