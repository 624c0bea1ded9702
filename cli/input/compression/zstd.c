/* zstd through libzstd, which passes over skippable frames by itself. */
#include "input/compression/codec.h"

#ifdef CLI_HAS_ZSTD

#include "base/memory.h"

#include <zstd.h>
#include <zstd_errors.h>

typedef struct {
    ZSTD_DCtx *stream;
} member;

static void begin_member(void *state)
{
    member *self = state;
    if (self->stream)
        return;
    self->stream = ZSTD_createDCtx();
    if (!self->stream)
        cli_out_of_memory();
    /* The default refuses what `zstd --long=28` and beyond write. */
    ZSTD_DCtx_setParameter(self->stream, ZSTD_d_windowLogMax,
                           ZSTD_dParam_getBounds(ZSTD_d_windowLogMax).upperBound);
}

static cli_codec_result step(void *state, cli_codec_buffers *buffers)
{
    member *self = state;
    ZSTD_inBuffer in = {buffers->in, buffers->in_left, 0};
    ZSTD_outBuffer out = {buffers->out, buffers->out_left, 0};
    size_t status = ZSTD_decompressStream(self->stream, &out, &in);
    cli_codec_leave(buffers, in.size - in.pos, out.size - out.pos);
    if (ZSTD_getErrorCode(status) == ZSTD_error_memory_allocation)
        cli_out_of_memory();
    if (ZSTD_isError(status))
        return cli_codec_damaged(buffers, ZSTD_getErrorName(status));
    return status == 0 ? CLI_MEMBER_ENDED : CLI_IN_MEMBER;
}

static void release(void *state)
{
    ZSTD_freeDCtx(((member *)state)->stream);
}

const cli_codec cli_zstd_codec = {sizeof(member), begin_member, step, release};

#else
const cli_codec cli_zstd_codec = {.step = NULL};
#endif
