/* A file that takes the place of another all at once, so that a failure or a kill leaves the old
 * one whole, and whoever has the old one open or mapped keeps it.
 *
 * The new content goes to a private file in the same folder, which is given the old file's
 * permissions, flushed to the disk and then renamed. A symbolic link stays one: what it points to
 * is replaced, or created if it does not exist. */
#ifndef HR_PLATFORM_ATOMIC_FILE_H
#define HR_PLATFORM_ATOMIC_FILE_H

#include "file.h"

/* Linux's own limit. Fixed buffers let a matcher be saved without any allocation. */
enum { HR_PATH_BYTES = 4096 };

typedef struct {
    int descriptor;                /* takes the new content */
    char target[HR_PATH_BYTES];    /* with links followed */
    char temporary[HR_PATH_BYTES]; /* empty while the new file has no name of its own */
} hr_atomic_file;

/* Whatever the result, the file must be closed. A folder gives EISDIR, and a pipe or a device
 * ENOTSUP. */
hr_errno hr_atomic_file_open(hr_atomic_file *file, const char *path);

/* The new file gets the permissions and access control list of the old one, and its owner, group
 * and other attributes as far as the system allows. */
hr_errno hr_atomic_file_commit(hr_atomic_file *file);

/* Discards the new content, unless it was committed. */
void hr_atomic_file_close(hr_atomic_file *file);

#endif
