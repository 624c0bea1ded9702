/* xz through liblzma. */
#include "input/compression/codec.h"

#ifdef CLI_HAS_LZMA

#include "base/memory.h"

#include <lzma.h>

static void begin_member(void *state)
{
    if (lzma_stream_decoder(state, UINT64_MAX, 0) != LZMA_OK)
        cli_out_of_memory();
}

static const char *damage_of(lzma_ret status)
{
    if (status == LZMA_OPTIONS_ERROR)
        return "an option that this liblzma does not know";
    return status == LZMA_FORMAT_ERROR ? "stray bytes after a stream"
                                       : "an invalid block or a wrong checksum";
}

static cli_codec_result step(void *state, cli_codec_buffers *buffers)
{
    lzma_stream *stream = state;
    stream->next_in = (const uint8_t *)buffers->in;
    stream->avail_in = buffers->in_left;
    stream->next_out = (uint8_t *)buffers->out;
    stream->avail_out = buffers->out_left;
    lzma_ret status = lzma_code(stream, LZMA_RUN);
    cli_codec_leave(buffers, stream->avail_in, stream->avail_out);
    if (status == LZMA_MEM_ERROR)
        cli_out_of_memory();
    if (status == LZMA_OK || status == LZMA_BUF_ERROR)
        return CLI_IN_MEMBER;
    if (status == LZMA_STREAM_END)
        return CLI_MEMBER_ENDED;
    return cli_codec_damaged(buffers, damage_of(status));
}

static void release(void *state)
{
    lzma_end(state);
}

const cli_codec cli_xz_codec = {sizeof(lzma_stream), begin_member, step, release};

#else
const cli_codec cli_xz_codec = {.step = NULL};
#endif
