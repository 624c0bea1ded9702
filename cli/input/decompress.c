#include "input/decompress.h"

#include <archive.h>
#include <endian.h>
#include <stdlib.h>
#include <zlib.h>

typedef struct {
    const char *name;
    const char *magic;
    size_t magic_length;
    int (*support)(struct archive *archive);
} format;

#define MAGIC(bytes) bytes, sizeof(bytes) - 1

static const format formats[] = {
    {"gzip", MAGIC("\x1f\x8b\x08"), archive_read_support_filter_gzip},
    {"zstd", MAGIC("\x28\xb5\x2f\xfd"), archive_read_support_filter_zstd},
    {"zstd", MAGIC("\x50\x2a\x4d\x18"), archive_read_support_filter_zstd}, /* as pzstd writes it */
    {"xz", MAGIC("\xfd\x37zXZ\0"), archive_read_support_filter_xz},
    {"bzip2", MAGIC("BZh?1AY&SY"), archive_read_support_filter_bzip2},
    {"bzip2", MAGIC("BZh?\x17\x72\x45\x38\x50\x90"), archive_read_support_filter_bzip2}, /* empty */
};

struct cli_decompressor {
    cli_source *source;
    const format *format;
    struct archive *archive; /* opened by the first read */
    bool ended;
    const char *block; /* decompressed, and not yet handed on */
    size_t block_length;
    bool gzip;
    uint32_t trailer[2]; /* the last bytes read; of gzip, a member's checksum and length */
    uint32_t checksum;   /* of gzip, all that was decompressed */
    uint64_t total;
    uint64_t supplied;
    size_t last_supplied; /* bytes of `compressed` */
    char compressed[64 << 10];
};

cli_decompressor *cli_decompressor_new(cli_source *source)
{
    for (size_t i = 0; i < sizeof formats / sizeof *formats; i++) {
        if (cli_source_starts_with(source, formats[i].magic, formats[i].magic_length)) {
            cli_decompressor *self = cli_allocate(1, sizeof *self);
            self->source = source;
            self->format = &formats[i];
            return self;
        }
    }
    return NULL;
}

void cli_decompressor_free(cli_decompressor *decompressor)
{
    if (decompressor && decompressor->archive)
        archive_read_free(decompressor->archive);
    free(decompressor);
}

static la_ssize_t supply(struct archive *archive, void *context, const void **bytes)
{
    (void)archive;
    cli_decompressor *self = context;
    *bytes = self->compressed;
    size_t length = cli_source_read(self->source, self->compressed, sizeof self->compressed);
    char *trailer = (char *)self->trailer;
    size_t fresh = length < sizeof self->trailer ? length : sizeof self->trailer;
    size_t kept = sizeof self->trailer - fresh;
    memmove(trailer, trailer + fresh, kept);
    memcpy(trailer + kept, self->compressed + length - fresh, fresh);
    self->supplied += length;
    self->last_supplied = length > 0 ? length : self->last_supplied;
    return (la_ssize_t)length;
}

static void fail(cli_decompressor *self)
{
    const char *detail = archive_error_string(self->archive);
    cli_input_fail(self->source->input, "truncated or damaged %s data%s%s%s", self->format->name,
                   detail ? " (" : "", detail ? detail : "", detail ? ")" : "");
    self->ended = true;
}

/* libarchive ends quietly where no further member begins, which may be a member that is cut or
 * damaged in its header. Padding with zeros is harmless. */
static void check_leftover(cli_decompressor *self)
{
    uint64_t leftover = self->supplied - (uint64_t)archive_filter_bytes(self->archive, -1);
    size_t first = leftover < self->last_supplied ? self->last_supplied - (size_t)leftover : 0;
    if (leftover > 0 && self->compressed[first] != '\0')
        cli_input_fail(self->source->input, "truncated or damaged %s data (stray bytes at its end)",
                       self->format->name);
}

static void open_archive(cli_decompressor *self)
{
    struct archive *archive = self->archive = archive_read_new();
    if (!archive)
        cli_fatal("out of memory");
    self->format->support(archive);
    archive_read_support_format_raw(archive);
    archive_read_support_format_empty(archive);

    struct archive_entry *entry;
    int status = archive_read_open(archive, self, NULL, supply, NULL);
    /* Cut off inside its header, the data is not recognised and would pass for plain text. */
    if (status == ARCHIVE_OK && archive_filter_count(archive) < 2)
        status = ARCHIVE_FATAL;
    self->gzip = status == ARCHIVE_OK && archive_filter_count(archive) == 2 &&
                 archive_filter_code(archive, 0) == ARCHIVE_FILTER_GZIP;
    if (status == ARCHIVE_OK)
        status = archive_read_next_header(archive, &entry);
    self->ended = status == ARCHIVE_EOF;
    if (self->ended)
        check_leftover(self);
    else if (status < ARCHIVE_OK)
        fail(self);
}

/* libarchive ignores gzip's checksums, and does not tell where members end. A last member that is
 * as long as the whole is the only one, and that much can be checked here. */
static void check_gzip_trailer(cli_decompressor *self)
{
    if (le32toh(self->trailer[1]) == self->total && le32toh(self->trailer[0]) != self->checksum)
        cli_input_fail(self->source->input, "damaged gzip data (the checksum is wrong)");
}

static void read_block(cli_decompressor *self)
{
    const void *block;
    size_t length;
    la_int64_t offset;
    int status = archive_read_data_block(self->archive, &block, &length, &offset);
    if (status == ARCHIVE_OK) {
        self->block = block;
        self->block_length = length;
        self->total += length;
        if (self->gzip && length > 0)
            self->checksum = (uint32_t)crc32_z(self->checksum, block, length);
    } else if (status == ARCHIVE_EOF) {
        self->ended = true;
        check_leftover(self);
        if (self->gzip)
            check_gzip_trailer(self);
    } else {
        fail(self);
    }
}

size_t cli_decompress(cli_decompressor *decompressor, char *buffer, size_t capacity)
{
    cli_decompressor *self = decompressor;
    if (!self->archive)
        open_archive(self);
    size_t filled = 0;
    const cli_input *input = self->source->input;
    while (filled < capacity && !self->ended && !input->error && !(filled > 0 && input->live)) {
        if (self->block_length == 0) {
            read_block(self);
            continue;
        }
        size_t room = capacity - filled;
        size_t length = self->block_length < room ? self->block_length : room;
        memcpy(buffer + filled, self->block, length);
        self->block += length;
        self->block_length -= length;
        filled += length;
    }
    return filled;
}
