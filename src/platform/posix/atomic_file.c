#ifndef _GNU_SOURCE
#define _GNU_SOURCE /* O_TMPFILE */
#endif
#include "platform/atomic_file.h"

#ifdef HR_POSIX
#include <errno.h>
#include <fcntl.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#if defined(__linux__)
#include <sys/mman.h>
#include <sys/xattr.h>
#elif defined(__APPLE__)
#include <copyfile.h>
#endif

/* As many as Linux follows. */
enum { MOST_LINKS = 40 };

/* Writes the path of `name` in the folder of `path`. The result may take the place of `path`. */
static hr_errno name_beside(char result[HR_PATH_BYTES], const char *path, const char *name)
{
    const char *slash = name[0] == '/' ? NULL : strrchr(path, '/');
    size_t folder_length = slash ? (size_t)(slash + 1 - path) : 0, size = strlen(name) + 1;
    if (folder_length + size > HR_PATH_BYTES)
        return ENAMETOOLONG;
    memmove(result, path, folder_length);
    memcpy(result + folder_length, name, size);
    return 0;
}

/* Unlike realpath, this also follows a link to a file that does not exist yet. */
static hr_errno follow_links(char target[HR_PATH_BYTES], const char *path)
{
    hr_errno failure = name_beside(target, "", path);
    for (int links = 0; !failure; links++) {
        char next[HR_PATH_BYTES + 1];
        ssize_t length = readlink(target, next, HR_PATH_BYTES);
        if (length < 0)
            return errno == EINVAL || errno == ENOENT ? 0 : errno;
        next[length] = '\0';
        failure = links < MOST_LINKS ? name_beside(target, target, next) : ELOOP;
    }
    return failure;
}

/* Links the file that is open under `name`, or else creates it. mkstemp would not give it the
 * permissions of the umask. */
static hr_errno create_or_link(hr_atomic_file *file, const char *name, mode_t mode)
{
    if (file->descriptor < 0) {
        file->descriptor = open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
        return file->descriptor < 0 ? errno : 0;
    }
    char unnamed[32];
    (void)snprintf(unnamed, sizeof unnamed, "/proc/self/fd/%d", file->descriptor);
    return linkat(AT_FDCWD, unnamed, AT_FDCWD, name, AT_SYMLINK_FOLLOW) == 0 ? 0 : errno;
}

/* A name is taken only where a killed program left its file. */
static hr_errno take_name(hr_atomic_file *file, mode_t mode)
{
    static atomic_uint serial;
    hr_errno failure = EEXIST;
    while (failure == EEXIST) {
        char name[64];
        (void)snprintf(name, sizeof name, ".hayrake-%ld-%u.tmp", (long)getpid(), serial++);
        failure = name_beside(file->temporary, file->target, name);
        if (!failure)
            failure = create_or_link(file, file->temporary, mode);
    }
    if (failure)
        file->temporary[0] = '\0';
    return failure;
}

/* A file without a name leaves nothing behind after a kill. Naming it later needs /proc. */
static int open_unnamed(const char *beside, mode_t mode)
{
#ifdef O_TMPFILE
    char folder[HR_PATH_BYTES];
    if (access("/proc/self/fd", X_OK) == 0 && name_beside(folder, beside, ".") == 0)
        return open(folder, O_WRONLY | O_TMPFILE | O_CLOEXEC, mode);
#else
    (void)beside, (void)mode;
#endif
    return -1;
}

hr_errno hr_atomic_file_open(hr_atomic_file *file, const char *path)
{
    file->descriptor = -1;
    file->temporary[0] = '\0';
    hr_file_facts old;
    hr_errno failure = hr_path_describe(path, &old);
    bool exists = !failure;
    if (exists && old.kind != HR_REGULAR_FILE)
        return old.kind == HR_FOLDER ? EISDIR : ENOTSUP;
    if (exists || failure == ENOENT)
        failure = follow_links(file->target, path);
    /* A link in /proc can lead to a file that has no name any more. */
    if (!failure && exists)
        failure = hr_path_describe(file->target, &old);
    if (failure)
        return failure;
    mode_t mode = exists ? 0600 : 0666;
    file->descriptor = open_unnamed(file->target, mode);
    return file->descriptor >= 0 ? 0 : take_name(file, mode);
}

#if defined(__linux__)
/* An access control list is one of these; the one inherited from the folder must not stay. */
static hr_errno copy_attributes(const char *path, int descriptor)
{
    /* The kernel's limit for the list of names, and for each value: too much for a small stack. */
    const size_t most = 64 << 10;
    (void)fremovexattr(descriptor, "system.posix_acl_access");
    if (listxattr(path, NULL, 0) <= 0)
        return 0;
    char *names = mmap(NULL, 2 * most, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (names == MAP_FAILED)
        return errno;
    char *value = names + most;
    ssize_t total = listxattr(path, names, most);
    for (const char *name = names; name - names < total; name += strlen(name) + 1) {
        ssize_t length = getxattr(path, name, value, most);
        if (length >= 0)
            (void)fsetxattr(descriptor, name, value, (size_t)length, 0);
    }
    (void)munmap(names, 2 * most);
    return 0;
}
#elif defined(__APPLE__)
static hr_errno copy_attributes(const char *path, int descriptor)
{
    int old;
    if (hr_file_open(path, HR_READ, &old) == 0) {
        (void)fcopyfile(old, descriptor, NULL, COPYFILE_ACL | COPYFILE_XATTR);
        (void)hr_file_close(old);
    }
    return 0;
}
#else
static hr_errno copy_attributes(const char *path, int descriptor)
{
    (void)path, (void)descriptor;
    return 0;
}
#endif

static hr_errno copy_permissions(const char *path, int descriptor)
{
    struct stat old;
    if (stat(path, &old) != 0)
        return errno == ENOENT ? 0 : errno;
    mode_t mode = old.st_mode & 07777;
    /* One at a time, since a member of the group may set it without being the owner. A set-id bit
     * must not come to stand for another owner or group. */
    if (fchown(descriptor, old.st_uid, (gid_t)-1) != 0)
        mode &= (mode_t)~S_ISUID;
    if (fchown(descriptor, (uid_t)-1, old.st_gid) != 0)
        mode &= (mode_t)~S_ISGID;
    hr_errno failure = copy_attributes(path, descriptor);
    if (failure || fchmod(descriptor, mode) == 0)
        return failure;
    /* A file system without permissions, such as FAT, refuses to set even those that it shows. */
    failure = errno;
    struct stat now;
    return fstat(descriptor, &now) == 0 && (now.st_mode & 07777) == mode ? 0 : failure;
}

hr_errno hr_atomic_file_commit(hr_atomic_file *file)
{
    hr_errno failure = copy_permissions(file->target, file->descriptor);
    if (!failure && fsync(file->descriptor) != 0)
        failure = errno;
    if (!failure && !file->temporary[0])
        failure = take_name(file, 0);
    if (!failure && rename(file->temporary, file->target) != 0)
        failure = errno;
    if (!failure)
        file->temporary[0] = '\0';
    return failure;
}

void hr_atomic_file_close(hr_atomic_file *file)
{
    if (file->temporary[0])
        (void)unlink(file->temporary);
    if (file->descriptor >= 0)
        (void)hr_file_close(file->descriptor);
}
#endif
