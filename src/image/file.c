/* Images in files: mapping or reading one, and replacing one atomically. */
#include "image/image.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    /* The first buffer for a pipe, whose length is unknown. */
    FIRST_READ_SIZE = 1 << 16,
    /* Names tried for a temporary file; others are taken only where killed programs left theirs. */
    MOST_TEMPORARY_NAMES = 1000,
    /* A message shows the end of a longer path, so that the reason still fits. */
    SHOWN_PATH_BYTES = 150
};

/* Reports errno, and leaves it as it is. */
static hayrake_status system_failure(hayrake_error *error, const char *action, const char *path)
{
    int number = errno;
    char reason[64] = "";
    (void)strerror_r(number, reason, sizeof reason);
    size_t hidden = strlen(path) - HR_MIN(strlen(path), (size_t)SHOWN_PATH_BYTES);
    hr_fail(error, HAYRAKE_ERROR_SYSTEM, HAYRAKE_NO_PATTERN, "cannot %s %s%s: %s", action,
            hidden ? "..." : "", path + hidden, reason);
    errno = number;
    return HAYRAKE_ERROR_SYSTEM;
}

/* ---- Loading ---- */

void hr_storage_free(hr_storage *storage, const hayrake_allocator *allocator)
{
    hr_free_array(allocator, &storage->copy);
    if (storage->mapping)
        (void)munmap(storage->mapping, storage->mapping_length);
    *storage = (hr_storage){0};
}

static bool map_file(int file, size_t length, bool read_soon, hr_storage *storage)
{
    int flags = MAP_PRIVATE;
#ifdef MAP_POPULATE
    flags |= read_soon ? MAP_POPULATE : 0;
#endif
    void *mapping = mmap(NULL, length, PROT_READ, flags, file, 0);
    if (mapping != MAP_FAILED)
        *storage = (hr_storage){.mapping = mapping, .mapping_length = length};
    return mapping != MAP_FAILED;
}

/* Whether it is worth reading on: an endless device must not fill the memory. */
static bool may_be_longer(const uint8_t *image, size_t length)
{
    hr_image_header header;
    if (length < sizeof header)
        return true;
    memcpy(&header, image, sizeof header);
    return memcmp(header.magic, HAYRAKE_MAGIC, sizeof header.magic) == 0 && length <= header.length;
}

/* Leaves the number of bytes in copy->count. `expected` is 0 if unknown. */
static hayrake_status read_file(int file, size_t expected, const hayrake_allocator *allocator,
                                hr_bytes *copy)
{
    size_t length = 0;
    for (ssize_t got = 1; got != 0 && may_be_longer(copy->at, length);) {
        size_t room = length ? 2 * length : expected ? expected + 1 : FIRST_READ_SIZE;
        if (length == copy->count && !HR_RESIZE(allocator, copy, room))
            return HAYRAKE_ERROR_MEMORY;
        got = read(file, copy->at + length, copy->count - length);
        if (got < 0 && errno != EINTR)
            return HAYRAKE_ERROR_SYSTEM;
        length += (size_t)HR_MAX(got, 0);
    }
    copy->count = length;
    return HAYRAKE_OK;
}

static hayrake_status fetch_file(int file, const hayrake_load_options *options, hr_storage *storage)
{
    struct stat facts;
    if (fstat(file, &facts) != 0)
        return HAYRAKE_ERROR_SYSTEM;
    size_t length = S_ISREG(facts.st_mode) ? (size_t)facts.st_size : 0;
    if (length > 0 && !(options->flags & HAYRAKE_COPY) &&
        map_file(file, length, !(options->flags & HAYRAKE_TRUSTED), storage))
        return HAYRAKE_OK;
    return read_file(file, length, &options->allocator, &storage->copy);
}

hayrake_status hayrake_load_file(const char *path, const hayrake_load_options *options,
                                 hayrake_matcher **matcher, hayrake_error *error)
{
    hayrake_load_options known;
    hayrake_status status = hr_read_load_options(&known, options, matcher, error);
    if (status != HAYRAKE_OK)
        return status;
    if (!path)
        return hr_fail(error, HAYRAKE_ERROR_ARGUMENT, HAYRAKE_NO_PATTERN, "the path is NULL");
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return system_failure(error, "open", path);

    hr_storage storage = {0};
    status = fetch_file(file, &known, &storage);
    int reason = errno;
    (void)close(file);
    if (status == HAYRAKE_OK)
        return hr_load_image(storage.mapping ? storage.mapping : storage.copy.at,
                             storage.mapping_length + storage.copy.count, storage, &known, matcher,
                             error);
    hr_storage_free(&storage, &known.allocator);
    errno = reason;
    if (status == HAYRAKE_ERROR_SYSTEM)
        return system_failure(error, "read", path);
    return hr_fail(error, status, HAYRAKE_NO_PATTERN, "out of memory for the saved matcher");
}

/* ---- Saving ---- */

static int write_fully(const void *bytes, size_t length, void *file)
{
    for (size_t done = 0; done < length;) {
        ssize_t written = write(*(int *)file, (const uint8_t *)bytes + done, length - done);
        if (written < 0 && errno != EINTR)
            return 1;
        done += (size_t)HR_MAX(written, 0);
    }
    return 0;
}

/* After a failure errno holds the first reason. */
static bool write_and_close(const hayrake_matcher *matcher, int file, bool durable)
{
    if (hayrake_save(matcher, write_fully, &file) == HAYRAKE_OK && (!durable || fsync(file) == 0))
        return close(file) == 0;
    int reason = errno;
    (void)close(file);
    errno = reason;
    return false;
}

/* Creates a file in the folder of `path`. mkstemp would not give it the umask's permissions. */
static int create_beside(const char *path, mode_t mode, char *name, size_t room)
{
    static atomic_uint serial;
    const char *slash = strrchr(path, '/');
    int folder_length = slash ? (int)(slash - path + 1) : 0;
    for (int attempt = 0; attempt < MOST_TEMPORARY_NAMES; attempt++) {
        if ((size_t)snprintf(name, room, "%.*s.hayrake-%ld-%u.tmp", folder_length, path,
                             (long)getpid(), atomic_fetch_add(&serial, 1)) >= room) {
            errno = ENAMETOOLONG;
            break;
        }
        int file = open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
        if (file >= 0 || errno != EEXIST)
            return file;
    }
    return -1;
}

/* `old` describes the file that is there, if any. The new one keeps its owner and permissions as
 * far as the caller may set them, and is private until then. */
static bool replace_file(const hayrake_matcher *matcher, const char *path, const struct stat *old)
{
    char temporary[PATH_MAX];
    int file = create_beside(path, old ? 0600 : 0666, temporary, sizeof temporary);
    if (file < 0)
        return false;
    if (old) {
        (void)!fchown(file, old->st_uid, old->st_gid);
        (void)fchmod(file, old->st_mode & 0777);
    }
    if (write_and_close(matcher, file, true) && rename(temporary, path) == 0)
        return true;
    int reason = errno;
    (void)unlink(temporary);
    errno = reason;
    return false;
}

static bool save_to(const hayrake_matcher *matcher, const char *path)
{
    struct stat old;
    if (stat(path, &old) != 0)
        return errno == ENOENT && replace_file(matcher, path, NULL);
    if (S_ISREG(old.st_mode)) {
        char target[PATH_MAX]; /* a symbolic link stays one */
        return realpath(path, target) && replace_file(matcher, target, &old);
    }
    /* A pipe or a device is written to, never replaced. */
    int file = open(path, O_WRONLY | O_CLOEXEC);
    return file >= 0 && write_and_close(matcher, file, false);
}

hayrake_status hayrake_save_file(const hayrake_matcher *matcher, const char *path,
                                 hayrake_error *error)
{
    if (!matcher || !path)
        return hr_fail(error, HAYRAKE_ERROR_ARGUMENT, HAYRAKE_NO_PATTERN,
                       "the matcher or the path is NULL");
    return save_to(matcher, path) ? HAYRAKE_OK : system_failure(error, "write", path);
}
