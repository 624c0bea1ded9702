#undef _GNU_SOURCE      /* which would change what strerror_r returns */
#define _DEFAULT_SOURCE /* MAP_POPULATE */
#include "platform/file.h"

#ifdef HR_POSIX
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#ifdef __APPLE__
#define st_mtim st_mtimespec
#endif

_Static_assert(sizeof(off_t) == 8, "compile with -D_FILE_OFFSET_BITS=64");

/* macOS refuses to move more than INT_MAX bytes in one call. */
enum { MOST_BYTES_A_CALL = 1 << 30 };

const char *hr_errno_text(hr_errno number, char *buffer, size_t size)
{
    return strerror_r(number, buffer, size) == 0 ? buffer : "unknown error";
}

hr_errno hr_file_open(const char *path, hr_file_access access, int *file)
{
    *file = open(path, (access == HR_READ ? O_RDONLY : O_WRONLY) | O_CLOEXEC | O_NOCTTY);
    return *file < 0 ? errno : 0;
}

hr_errno hr_file_close(int file)
{
    return close(file) == 0 ? 0 : errno;
}

static size_t share_of(size_t length)
{
    return length < MOST_BYTES_A_CALL ? length : MOST_BYTES_A_CALL;
}

/* After a call that failed: whether to make it again. A parent may have left the file non-blocking,
 * and then this waits until it is ready. */
static bool may_retry(int file, short event)
{
    if (errno != EAGAIN)
        return errno == EINTR;
    (void)poll(&(struct pollfd){.fd = file, .events = event}, 1, -1);
    return true;
}

hr_errno hr_file_read(int file, void *bytes, size_t size, size_t *got)
{
    ssize_t result;
    do
        result = read(file, bytes, share_of(size));
    while (result < 0 && may_retry(file, POLLIN));
    *got = result < 0 ? 0 : (size_t)result;
    return result < 0 ? errno : 0;
}

hr_errno hr_file_write(int file, const void *bytes, size_t length)
{
    for (size_t done = 0; done < length;) {
        ssize_t written = write(file, (const char *)bytes + done, share_of(length - done));
        if (written >= 0)
            done += (size_t)written;
        else if (!may_retry(file, POLLOUT))
            return errno;
    }
    return 0;
}

static hr_file_facts facts_of(const struct stat *status)
{
    return (hr_file_facts){.kind = S_ISREG(status->st_mode)   ? HR_REGULAR_FILE
                                   : S_ISDIR(status->st_mode) ? HR_FOLDER
                                                              : HR_PIPE_OR_DEVICE,
                           .length = (uint64_t)status->st_size,
                           .device = (uint64_t)status->st_dev,
                           .number = status->st_ino,
                           .links = status->st_nlink,
                           .modified = (uint64_t)status->st_mtim.tv_sec * 1000000000 +
                                       (uint64_t)status->st_mtim.tv_nsec};
}

hr_errno hr_file_describe(int file, hr_file_facts *facts)
{
    struct stat status = {0};
    hr_errno failure = fstat(file, &status) == 0 ? 0 : errno;
    *facts = facts_of(&status);
    return failure;
}

hr_errno hr_path_describe(const char *path, hr_file_facts *facts)
{
    struct stat status = {0};
    hr_errno failure = stat(path, &status) == 0 ? 0 : errno;
    *facts = facts_of(&status);
    return failure;
}

void *hr_file_map(int file, size_t length, bool read_soon)
{
    int flags = MAP_PRIVATE;
#ifdef MAP_POPULATE
    flags |= read_soon ? MAP_POPULATE : 0;
#else
    (void)read_soon;
#endif
    void *mapping = mmap(NULL, length, PROT_READ, flags, file, 0);
    return mapping == MAP_FAILED ? NULL : mapping;
}

void hr_file_unmap(void *mapping, size_t length)
{
    (void)munmap(mapping, length);
}
#endif
