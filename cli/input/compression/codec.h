/* This folder owns compressed inputs. decompress.c tells the format and reads member after member;
 * a codec adapts one library to it. Each library is optional when the command is built. */
#ifndef CLI_CODEC_H
#define CLI_CODEC_H

#include <stddef.h>

/* A step moves `in` and `out` on by what it takes and gives. Both lengths fit in 32 bits. */
typedef struct {
    char *in, *out;
    size_t in_left, out_left;
    const char *damage; /* what is wrong, once a step has given CLI_DAMAGED */
} cli_codec_buffers;

typedef enum { CLI_IN_MEMBER, CLI_MEMBER_ENDED, CLI_DAMAGED } cli_codec_result;

/* A member is the unit that may be concatenated: a frame of zstd, a stream of xz or bzip2. */
typedef struct {
    size_t state_size;
    void (*begin_member)(void *state); /* the state is zeroed before the first */

    /* Goes on until the input is used up, the output is full or the member ends. It may be called
     * without input, for what a full output has held back. NULL if the library is not built in. */
    cli_codec_result (*step)(void *state, cli_codec_buffers *buffers);

    void (*release)(void *state); /* NULL if the state holds no other memory */
} cli_codec;

extern const cli_codec cli_gzip_codec, cli_zstd_codec, cli_xz_codec, cli_bzip2_codec;

/* For a step: the library has left this much of the input unread, and of the output unwritten. */
static inline void cli_codec_leave(cli_codec_buffers *buffers, size_t in_left, size_t out_left)
{
    buffers->in += buffers->in_left - in_left;
    buffers->out += buffers->out_left - out_left;
    buffers->in_left = in_left;
    buffers->out_left = out_left;
}

static inline cli_codec_result cli_codec_damaged(cli_codec_buffers *buffers, const char *damage)
{
    buffers->damage = damage;
    return CLI_DAMAGED;
}

#endif
