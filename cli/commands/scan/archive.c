#include "commands/scan/archive.h"

#include "base/memory.h"

#include <stdlib.h>

/* Of an archive that is read at any offset: more saves calls, less suits small members. */
enum { READ_BYTES = 32 << 10 };

/* libarchive holds a name of cpio or ar in memory, however long its header says that it is. */
enum { MOST_HEADER_BYTES = 64 << 20 };

struct scan_archive {
    const scan_format *format;
    scan_content *content;
    char *fault;
    struct archive *reader; /* NULL after the last member */
    uint64_t offset;        /* in the content, if the format seeks */
    uint64_t header_limit;  /* the offset by which such a header must end, or 0 */
    char *buffer;
    uint32_t members_due; /* that the archive has said are still to come */

    /* The current member. A sparse one has holes, which read as zeros. */
    struct archive_entry *entry;
    uint64_t given, block_start;
    hl_chunk block;
    bool member_ended;
};

static CLI_PRINTF(2) void fail(scan_archive *self, const char *format, ...)
{
    if (self->fault)
        return;
    va_list arguments;
    va_start(arguments, format);
    self->fault = cli_format_list(format, arguments);
    va_end(arguments);
}

#ifdef CLI_HAS_ARCHIVE
#include <archive.h>
#include <archive_entry.h>
#include <stdio.h>

/* Only the one reader is ever enabled: some of the others open files or run programs. */
static int (*const ENABLE[SCAN_NO_READER])(struct archive *) = {
    [SCAN_ZIP] = archive_read_support_format_zip_seekable,
    [SCAN_7Z] = archive_read_support_format_7zip,
    [SCAN_TAR] = archive_read_support_format_tar,
    [SCAN_CPIO] = archive_read_support_format_cpio,
    [SCAN_AR] = archive_read_support_format_ar,
    [SCAN_RAR] = archive_read_support_format_rar,
    [SCAN_RAR5] = archive_read_support_format_rar5,
    [SCAN_CAB] = archive_read_support_format_cab,
    [SCAN_LHA] = archive_read_support_format_lha,
    [SCAN_XAR] = archive_read_support_format_xar,
    [SCAN_ISO] = archive_read_support_format_iso9660,
    [SCAN_RPM] = archive_read_support_filter_rpm,
    [SCAN_LZ4] = archive_read_support_filter_lz4,
    [SCAN_LZIP] = archive_read_support_filter_lzip,
    [SCAN_LZMA] = archive_read_support_filter_lzma,
    [SCAN_COMPRESS] = archive_read_support_filter_compress,
};

static void fail_as_encrypted(scan_archive *self)
{
    fail(self, "it is encrypted; unpack it with its password, and scan that");
}

static void fail_as_damaged(scan_archive *self, const char *cause)
{
    fail(self, "truncated, damaged or unsupported %s data (%.*s)", self->format->name,
         (int)strcspn(cause, "\n"), cause);
}

static void fail_as_the_reader_says(scan_archive *self)
{
    const char *cause = archive_error_string(self->reader);
    if (cause && strstr(cause, "ncrypt"))
        fail_as_encrypted(self);
    else
        fail_as_damaged(self, cause ? cause : "it cannot be read to its end");
}

/* ---- The archive's own bytes ----------------------------------------------------------------- */

static la_ssize_t read_content(struct archive *reader, void *context, const void **bytes)
{
    (void)reader;
    scan_archive *self = context;
    if (self->header_limit && self->offset > self->header_limit) {
        fail_as_damaged(self, "a member's header has more than 64 MiB");
        return ARCHIVE_FATAL;
    }
    hl_chunk chunk = {self->buffer, 0};
    if (self->format->seeks)
        chunk.length = scan_content_read_at(self->content, self->offset, self->buffer, READ_BYTES);
    else
        chunk = scan_content_next(self->content);
    self->offset += chunk.length;
    *bytes = chunk.bytes;
    return (la_ssize_t)chunk.length;
}

static la_int64_t seek_content(struct archive *reader, void *context, la_int64_t offset, int whence)
{
    (void)reader;
    scan_archive *self = context;
    uint64_t base = whence == SEEK_END   ? scan_content_size(self->content)
                    : whence == SEEK_CUR ? self->offset
                                         : 0;
    uint64_t target = base + (uint64_t)offset;
    if (target > INT64_MAX)
        return ARCHIVE_FATAL;
    self->offset = target;
    return (la_int64_t)target;
}

static void close_reader(scan_archive *self)
{
    archive_read_free(self->reader);
    self->reader = NULL;
}

static void open_with(scan_archive *self, int (*enable)(struct archive *))
{
    self->reader = archive_read_new();
    if (!self->reader)
        cli_out_of_memory();
    self->offset = 0;
    /* A warning means that libarchive would run a program in place of a library that it lacks. */
    if (enable(self->reader) != ARCHIVE_OK) {
        fail(self, "this is %s data, and libarchive was built without its reader; unpack it first",
             self->format->name);
        close_reader(self);
        return;
    }
    if (self->format->is_compression)
        archive_read_support_format_raw(self->reader);
    /* Without these, members would be passed over. Each is refused by the other formats. */
    (void)archive_read_set_format_option(self->reader, "tar", "read_concatenated_archives", "1");
    (void)archive_read_set_format_option(self->reader, "zip", "mac-ext", NULL);
    archive_clear_error(self->reader);
    archive_read_set_callback_data(self->reader, self);
    archive_read_set_read_callback(self->reader, read_content);
    if (self->format->seeks)
        archive_read_set_seek_callback(self->reader, seek_content);
    if (archive_read_open1(self->reader) != ARCHIVE_OK) {
        if (self->format->reader == SCAN_ZIP)
            fail_as_damaged(self, "it does not end in a list of its members");
        fail_as_the_reader_says(self);
        close_reader(self);
    } else if (self->format->is_compression && archive_filter_count(self->reader) < 2) {
        /* The bytes would come out as they went in. */
        fail_as_damaged(self, "its header is not valid");
        close_reader(self);
    }
}

/* libarchive takes a damaged list of members for a shorter one, so the list is held against the
 * record that follows it. */
static void open_zip(scan_archive *self)
{
    uint64_t size = scan_content_size(self->content);
    uint64_t start = size > READ_BYTES ? size - READ_BYTES : 0;
    size_t length = scan_content_read_at(self->content, start, self->buffer, READ_BYTES);
    scan_zip_end end = scan_find_zip_end((hl_chunk){self->buffer, length}, size);
    self->members_due = end.members;
    if (end.has_prefix && hl_starts_with(scan_content_head(self->content), "PK\3\4"))
        fail_as_damaged(self, "its list of members leaves out the first ones");
    open_with(self, ENABLE[SCAN_ZIP]);
    /* The members before a cut can still be found by their own headers. */
    if (!self->reader)
        open_with(self, archive_read_support_format_zip_streamable);
}

static void open_reader(scan_archive *self)
{
    if (self->format->seeks)
        self->buffer = cli_resize(NULL, READ_BYTES, 1);
    if (self->format->reader == SCAN_ZIP)
        open_zip(self);
    else
        open_with(self, ENABLE[self->format->reader]);
}

/* ---- Members --------------------------------------------------------------------------------- */

const char *scan_archive_next(scan_archive *archive)
{
    if (!archive->reader)
        return NULL;
    if (archive->format->reader == SCAN_CPIO || archive->format->reader == SCAN_AR)
        archive->header_limit = archive->offset + MOST_HEADER_BYTES;
    /* A warning is about a name, a time or the like, and the bytes can still be read. */
    int result = archive_read_next_header(archive->reader, &archive->entry);
    archive->header_limit = 0;
    if (result != ARCHIVE_OK && result != ARCHIVE_WARN) {
        if (result != ARCHIVE_EOF)
            fail_as_the_reader_says(archive);
        else if (archive->members_due > 0)
            fail_as_damaged(archive, "it has fewer members than it says");
        close_reader(archive);
        return NULL;
    }
    archive->members_due -= archive->members_due > 0;
    archive->given = archive->block_start = 0;
    archive->block.length = 0;
    archive->member_ended = false;
    /* libarchive gives a zip's member that is marked as a link only as the link's target. */
    const char *target = archive_entry_symlink(archive->entry);
    if (target && archive->format->reader == SCAN_ZIP) {
        archive->block = (hl_chunk){target, strlen(target)};
        archive->member_ended = true;
    }
    const char *name = archive_entry_pathname(archive->entry);
    name = name ? name : archive_entry_pathname_utf8(archive->entry);
    return name && *name ? name : "(no name)";
}

static void read_block(scan_archive *self)
{
    self->member_ended = true;
    if (archive_entry_is_data_encrypted(self->entry)) {
        fail_as_encrypted(self);
        return;
    }
    const void *bytes = NULL;
    size_t length = 0;
    la_int64_t start = 0;
    int result = archive_read_data_block(self->reader, &bytes, &length, &start);
    /* A wrong checksum is a warning, and comes with the last block. */
    if (result == ARCHIVE_OK || result == ARCHIVE_WARN)
        self->block = (hl_chunk){bytes, bytes ? length : 0};
    bool sparse = archive_entry_sparse_count(self->entry) > 0;
    if (sparse && start > 0 && (result == ARCHIVE_OK || result == ARCHIVE_EOF))
        self->block_start = (uint64_t)start;
    self->member_ended = result != ARCHIVE_OK;
    if (result == ARCHIVE_OK)
        return;
    /* In a zip, libarchive passes over the bytes of what is no file, and fails on an empty file
     * that is packed by LZMA. */
    bool nothing_from_zip =
        self->format->reader == SCAN_ZIP && self->given == 0 && self->block.length == 0;
    bool said_empty =
        archive_entry_size_is_set(self->entry) && archive_entry_size(self->entry) == 0;
    if (result != ARCHIVE_EOF && !(nothing_from_zip && said_empty))
        fail_as_the_reader_says(self);
    else if (nothing_from_zip && archive_entry_size(self->entry) > 0)
        fail_as_damaged(self, "it has bytes, but is marked as a folder or a device");
}

size_t scan_archive_read(scan_archive *archive, char *buffer, size_t capacity)
{
    while (archive->block.length == 0 && archive->given >= archive->block_start &&
           !archive->member_ended)
        read_block(archive);
    size_t length = hl_first(archive->block, capacity).length;
    if (archive->given < archive->block_start) {
        uint64_t hole = archive->block_start - archive->given;
        length = hole < capacity ? (size_t)hole : capacity;
        memset(buffer, 0, length);
    } else if (length > 0) {
        memcpy(buffer, archive->block.bytes, length);
        archive->block = hl_after(archive->block, length);
    }
    archive->given += length;
    return length;
}

#else

static void open_reader(scan_archive *self)
{
    fail(self,
         "this is %s data, and hayrake was built without libarchive; unpack it first, or install "
         "that library and build again",
         self->format->name);
}

static void close_reader(scan_archive *self)
{
    (void)self;
}

const char *scan_archive_next(scan_archive *archive)
{
    (void)archive;
    return NULL;
}

size_t scan_archive_read(scan_archive *archive, char *buffer, size_t capacity)
{
    (void)archive;
    (void)buffer;
    (void)capacity;
    return 0;
}

#endif

scan_archive *scan_archive_open(const scan_format *format, scan_content *content)
{
    scan_archive *self = cli_allocate(1, sizeof *self);
    self->format = format;
    self->content = content;
    if (format->reader == SCAN_NO_READER)
        fail(self, "this is %s data, which hayrake cannot read; unpack it first", format->name);
    else
        open_reader(self);
    return self;
}

void scan_archive_close(scan_archive *archive)
{
    close_reader(archive);
    free(archive->buffer);
    free(archive->fault);
    free(archive);
}

const char *scan_archive_fault(const scan_archive *archive)
{
    return archive->fault;
}
