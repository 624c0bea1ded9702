#include "input/decompress.h"

#include "input/gzip.h"

#include <archive.h>
#include <errno.h>
#include <stdlib.h>

typedef struct {
    const char *name;
    cli_chunk magic;
    int (*support)(struct archive *archive); /* NULL for gzip */
} format;

static const format formats[] = {
    {"gzip", CLI_LITERAL("\x1f\x8b\x08"), NULL},
    {"zstd", CLI_LITERAL("\x28\xb5\x2f\xfd"), archive_read_support_filter_zstd},
    {"zstd", CLI_LITERAL("\x50\x2a\x4d\x18"),
     archive_read_support_filter_zstd}, /* as pzstd writes it */
    {"xz", CLI_LITERAL("\xfd\x37zXZ\0"), archive_read_support_filter_xz},
    {"bzip2", CLI_LITERAL("BZh?1AY&SY"), archive_read_support_filter_bzip2},
    {"bzip2", CLI_LITERAL("BZh?\x17\x72\x45\x38\x50\x90"),
     archive_read_support_filter_bzip2}, /* empty */
};

struct cli_decompressor {
    cli_source *source;
    const format *format;
    cli_gzip *gzip;          /* if set, it stands in for all that follows */
    struct archive *archive; /* opened by the first read */
    bool ended;
    cli_chunk block; /* decompressed, and not yet handed on */
    uint64_t supplied;
    size_t last_supplied; /* bytes of `compressed` */
    char compressed[64 << 10];
};

cli_decompressor *cli_decompressor_new(cli_source *source)
{
    for (size_t i = 0; i < sizeof formats / sizeof *formats; i++) {
        if (cli_source_starts_with(source, formats[i].magic)) {
            cli_decompressor *self = cli_allocate(1, sizeof *self);
            self->source = source;
            self->format = &formats[i];
            self->gzip = formats[i].support ? NULL : cli_gzip_new(source);
            return self;
        }
    }
    return NULL;
}

void cli_decompressor_free(cli_decompressor *decompressor)
{
    if (!decompressor)
        return;
    cli_gzip_free(decompressor->gzip);
    if (decompressor->archive)
        archive_read_free(decompressor->archive);
    free(decompressor);
}

static la_ssize_t supply(struct archive *archive, void *context, const void **bytes)
{
    (void)archive;
    cli_decompressor *self = context;
    *bytes = self->compressed;
    size_t length = cli_source_read(self->source, self->compressed, sizeof self->compressed);
    self->supplied += length;
    self->last_supplied = length > 0 ? length : self->last_supplied;
    return (la_ssize_t)length;
}

static void fail(cli_decompressor *self)
{
    const char *detail = archive_error_string(self->archive);
    cli_input_fail(self->source->input, "truncated or damaged %s data%s%s%s", self->format->name,
                   detail ? " (" : "", detail ? detail : "", detail ? ")" : "");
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

static void end(cli_decompressor *self, int status)
{
    self->ended = true;
    if (status == ARCHIVE_EOF)
        check_leftover(self);
    else if (archive_errno(self->archive) == ENOMEM)
        cli_out_of_memory();
    else
        fail(self);
}

static void open_archive(cli_decompressor *self)
{
    struct archive *archive = self->archive = archive_read_new();
    if (!archive)
        cli_out_of_memory();
    self->format->support(archive);
    archive_read_support_format_raw(archive);
    archive_read_support_format_empty(archive);

    struct archive_entry *entry;
    int status = archive_read_open(archive, self, NULL, supply, NULL);
    /* Cut off inside its header, the data is not recognised and would pass for plain text. */
    if (status == ARCHIVE_OK && archive_filter_count(archive) < 2)
        status = ARCHIVE_FATAL;
    if (status == ARCHIVE_OK)
        status = archive_read_next_header(archive, &entry);
    if (status != ARCHIVE_OK)
        end(self, status);
}

/* As cli_gzip_read. */
static size_t read_archive(cli_decompressor *self, char *buffer, size_t capacity)
{
    if (!self->archive)
        open_archive(self);
    while (self->block.length == 0 && !self->ended) {
        const void *bytes;
        size_t length;
        la_int64_t offset;
        int status = archive_read_data_block(self->archive, &bytes, &length, &offset);
        if (status == ARCHIVE_OK)
            self->block = (cli_chunk){bytes, length};
        else
            end(self, status);
    }
    if (self->ended)
        return 0;
    size_t length = cli_first(self->block, capacity).length;
    memcpy(buffer, self->block.bytes, length);
    self->block = cli_after(self->block, length);
    return length;
}

size_t cli_decompress(cli_decompressor *decompressor, char *buffer, size_t capacity)
{
    const cli_input *input = decompressor->source->input;
    size_t filled = 0;
    while (filled < capacity && !input->error) {
        size_t length = decompressor->gzip
                            ? cli_gzip_read(decompressor->gzip, buffer + filled, capacity - filled)
                            : read_archive(decompressor, buffer + filled, capacity - filled);
        filled += length;
        if (length == 0 || input->live)
            break;
    }
    return filled;
}
