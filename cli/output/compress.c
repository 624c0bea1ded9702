/* The levels are low ones: these files are mostly read once by the next tool, and at a usual level
 * compressing takes ten times as long as searching. */
#include "output/compress.h"

#include <stdlib.h>

#if defined(CLI_HAS_ISAL)
#include <isa-l/igzip_lib.h>
#elif defined(CLI_HAS_ZLIB)
#include <zlib.h>
#endif
#ifdef CLI_HAS_ZSTD
#include <zstd.h>
#endif
#ifdef CLI_HAS_LZMA
#include <lzma.h>
#endif
#ifdef CLI_HAS_BZ2
#include <bzlib.h>
#endif

/* The libraries count in 32 bits. */
enum { LONGEST_PART = 16 << 20 };

void cli_compress(cli_compressor compressor, hl_chunk bytes, cli_output *out)
{
    do {
        hl_chunk part = hl_first(bytes, LONGEST_PART);
        size_t room = part.length + part.length / 8 + 1024; /* above the bound of each library */
        size_t length = compressor(part, cli_reserve(out, room), room);
        if (length == 0)
            cli_out_of_memory();
        out->cursor += length;
        bytes = hl_after(bytes, part.length);
    } while (bytes.length > 0);
}

#if defined(CLI_HAS_ISAL)
static size_t gzip(hl_chunk bytes, char *to, size_t room)
{
    struct isal_zstream *stream = cli_resize(NULL, 1, sizeof *stream);
    isal_deflate_stateless_init(stream);
    stream->level = 2;
    stream->level_buf_size = ISAL_DEF_LVL2_DEFAULT;
    stream->level_buf = cli_resize(NULL, stream->level_buf_size, 1);
    stream->gzip_flag = IGZIP_GZIP;
    stream->end_of_stream = 1;
    stream->next_in = (uint8_t *)bytes.bytes;
    stream->avail_in = (uint32_t)bytes.length;
    stream->next_out = (uint8_t *)to;
    stream->avail_out = (uint32_t)room;
    size_t length = isal_deflate_stateless(stream) == COMP_OK ? stream->total_out : 0;
    free(stream->level_buf);
    free(stream);
    return length;
}
#elif defined(CLI_HAS_ZLIB)
static size_t gzip(hl_chunk bytes, char *to, size_t room)
{
    enum { LEVEL = 2, GZIP_WINDOW = 16 + MAX_WBITS, MEMORY_LEVEL = 8 };
    z_stream stream = {.next_in = (Bytef *)bytes.bytes, .avail_in = (uInt)bytes.length};
    stream.next_out = (Bytef *)to;
    stream.avail_out = (uInt)room;
    if (deflateInit2(&stream, LEVEL, Z_DEFLATED, GZIP_WINDOW, MEMORY_LEVEL, Z_DEFAULT_STRATEGY))
        return 0;
    size_t length = deflate(&stream, Z_FINISH) == Z_STREAM_END ? stream.total_out : 0;
    deflateEnd(&stream);
    return length;
}
#else
#define gzip NULL
#endif

#ifdef CLI_HAS_ZSTD
static size_t zstd(hl_chunk bytes, char *to, size_t room)
{
    ZSTD_CCtx *context = ZSTD_createCCtx();
    if (!context)
        return 0;
    ZSTD_CCtx_setParameter(context, ZSTD_c_checksumFlag, 1);
    size_t length = ZSTD_compress2(context, to, room, bytes.bytes, bytes.length);
    ZSTD_freeCCtx(context);
    return ZSTD_isError(length) ? 0 : length;
}

#else
#define zstd NULL
#endif

#ifdef CLI_HAS_LZMA
static size_t xz(hl_chunk bytes, char *to, size_t room)
{
    enum { LEVEL = 1 };
    size_t length = 0;
    return lzma_easy_buffer_encode(LEVEL, LZMA_CHECK_CRC64, NULL, (const uint8_t *)bytes.bytes,
                                   bytes.length, (uint8_t *)to, &length, room) == LZMA_OK
               ? length
               : 0;
}

#else
#define xz NULL
#endif

#ifdef CLI_HAS_BZ2
static size_t bzip2(hl_chunk bytes, char *to, size_t room)
{
    enum { LEVEL = 9 }; /* only the size of a block; none is much faster */
    unsigned length = (unsigned)room;
    return BZ2_bzBuffToBuffCompress(to, &length, (char *)bytes.bytes, (unsigned)bytes.length, LEVEL,
                                    0, 0) == BZ_OK
               ? length
               : 0;
}

#else
#define bzip2 NULL
#endif

cli_compressor cli_compression_of(const char *path, const char **refusal)
{
    static const char OTHER[] = "only .gz, .zst, .xz and .bz2 can be written";
    static const struct {
        const char *suffix;
        cli_compressor compressor;
        const char *refusal; /* if that is NULL */
    } formats[] = {
        {".gz", gzip, "this build cannot write gzip, since it lacks zlib"},
        {".zst", zstd, "this build cannot write zstd, since it lacks libzstd"},
        {".xz", xz, "this build cannot write xz, since it lacks liblzma"},
        {".bz2", bzip2, "this build cannot write bzip2, since it lacks libbz2"},
        {".bgz", NULL, OTHER},
        {".gzip", NULL, OTHER},
        {".zstd", NULL, OTHER},
        {".lz4", NULL, OTHER},
        {".zip", NULL, OTHER},
        {".7z", NULL, OTHER},
    };
    const char *suffix = strrchr(path, '.');
    *refusal = NULL;
    for (size_t i = 0; suffix && i < sizeof formats / sizeof *formats; i++) {
        if (hl_same_in_any_case(hl_chunk_of(suffix), formats[i].suffix)) {
            *refusal = formats[i].compressor ? NULL : formats[i].refusal;
            return formats[i].compressor;
        }
    }
    return NULL;
}
