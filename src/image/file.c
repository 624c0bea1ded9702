/* Images in files: mapping or reading one, and replacing one atomically. */
#include "image/image.h"
#include "platform/atomic_file.h"

#include <errno.h>

enum {
    /* The first buffer for a pipe, whose length is unknown. */
    FIRST_READ_SIZE = 1 << 16,
    /* A message shows the end of a longer path, so that the reason still fits. */
    SHOWN_PATH_BYTES = 150
};

/* Also leaves `number` in errno. */
static hayrake_status system_failure(hayrake_error *error, const char *action, const char *path,
                                     hr_errno number)
{
    char reason[64];
    size_t hidden = strlen(path) - HR_MIN(strlen(path), (size_t)SHOWN_PATH_BYTES);
    hr_fail(error, HAYRAKE_ERROR_SYSTEM, HAYRAKE_NO_PATTERN, "cannot %s %s%s: %s", action,
            hidden ? "..." : "", path + hidden, hr_errno_text(number, reason, sizeof reason));
    errno = number;
    return HAYRAKE_ERROR_SYSTEM;
}

/* ---- Loading ---- */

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
static hr_errno read_file(int file, size_t expected, const hayrake_allocator *allocator,
                          hr_bytes *copy)
{
    size_t length = 0;
    for (size_t got = 1; got != 0 && may_be_longer(copy->at, length); length += got) {
        size_t room = length ? 2 * length : expected ? expected + 1 : FIRST_READ_SIZE;
        if (length == copy->count && (room <= length || !HR_RESIZE(allocator, copy, room)))
            return ENOMEM;
        hr_errno failure = hr_file_read(file, copy->at + length, copy->count - length, &got);
        if (failure)
            return failure;
    }
    copy->count = length;
    return 0;
}

static hr_errno fetch_file(int file, const hayrake_load_options *options, hr_storage *storage)
{
    hr_file_facts facts;
    hr_errno failure = hr_file_describe(file, &facts);
    if (failure)
        return failure;
    if (facts.kind == HR_FOLDER)
        return EISDIR;
    if (facts.kind == HR_PIPE_OR_DEVICE)
        return read_file(file, 0, &options->allocator, &storage->copy);
    if (facts.length > PTRDIFF_MAX) /* on a 32-bit machine */
        return ENOMEM;
    size_t length = (size_t)facts.length;
    if (length > 0 && !(options->flags & HAYRAKE_COPY))
        storage->mapping = hr_file_map(file, length, !(options->flags & HAYRAKE_TRUSTED));
    if (!storage->mapping)
        return read_file(file, length, &options->allocator, &storage->copy);
    storage->mapping_length = length;
    return 0;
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
    int file;
    hr_errno failure = hr_file_open(path, HR_READ, &file);
    if (failure)
        return system_failure(error, "open", path, failure);

    hr_storage storage = {0};
    failure = fetch_file(file, &known, &storage);
    (void)hr_file_close(file);
    if (!failure)
        return hr_load_image(storage.mapping ? storage.mapping : storage.copy.at,
                             storage.mapping_length + storage.copy.count, storage, &known, matcher,
                             error);
    hr_storage_free(&storage, &known.allocator);
    if (failure != ENOMEM)
        return system_failure(error, "read", path, failure);
    return hr_fail(error, HAYRAKE_ERROR_MEMORY, HAYRAKE_NO_PATTERN,
                   "out of memory for the saved matcher");
}

/* ---- Saving ---- */

typedef struct {
    int file;
    hr_errno failure;
} destination;

static int write_piece(const void *bytes, size_t length, void *context)
{
    destination *to = context;
    return to->failure = hr_file_write(to->file, bytes, length);
}

static hr_errno write_image(const hayrake_matcher *matcher, int file)
{
    destination to = {file, 0};
    hayrake_status status = hayrake_save(matcher, write_piece, &to);
    return status == HAYRAKE_ERROR_MEMORY ? ENOMEM : to.failure;
}

static hr_errno replace_file(const hayrake_matcher *matcher, const char *path)
{
    hr_atomic_file file;
    hr_errno failure = hr_atomic_file_open(&file, path);
    if (!failure)
        failure = write_image(matcher, file.descriptor);
    if (!failure)
        failure = hr_atomic_file_commit(&file);
    hr_atomic_file_close(&file);
    return failure;
}

static hr_errno write_to_device(const hayrake_matcher *matcher, const char *path)
{
    int file;
    hr_errno failure = hr_file_open(path, HR_WRITE, &file);
    if (failure)
        return failure;
    failure = write_image(matcher, file);
    hr_errno closing = hr_file_close(file);
    return failure ? failure : closing;
}

hayrake_status hayrake_save_file(const hayrake_matcher *matcher, const char *path,
                                 hayrake_error *error)
{
    if (!matcher || !path)
        return hr_fail(error, HAYRAKE_ERROR_ARGUMENT, HAYRAKE_NO_PATTERN,
                       "the matcher or the path is NULL");
    hr_file_facts old;
    bool is_device = hr_path_describe(path, &old) == 0 && old.kind == HR_PIPE_OR_DEVICE;
    hr_errno failure = is_device ? write_to_device(matcher, path) : replace_file(matcher, path);
    if (failure == ENOMEM)
        return hr_fail(error, HAYRAKE_ERROR_MEMORY, HAYRAKE_NO_PATTERN,
                       "out of memory for saving the matcher");
    return failure ? system_failure(error, "write", path, failure) : HAYRAKE_OK;
}
