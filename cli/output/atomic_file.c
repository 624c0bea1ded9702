#include "output/atomic_file.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/limits.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

/* The caller frees both results. */
static char *folder_of(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? cli_format("%.*s", (int)(slash + 1 - path), path) : cli_format("./");
}

static char *proc_path(int descriptor)
{
    return cli_format("/proc/self/fd/%d", descriptor);
}

/* Gives the file a name beside its target: links the one that is open, or else creates it. */
static int take_name(cli_atomic_file *file, mode_t mode)
{
    static atomic_uint serial;
    char *folder = folder_of(file->path), *unnamed = proc_path(file->out.descriptor);
    int error = EEXIST;
    while (error == EEXIST) {
        char *name = cli_format("%s.hayrake-%d-%u", folder, (int)getpid(), serial++);
        int result;
        if (file->out.descriptor >= 0)
            result = linkat(AT_FDCWD, unnamed, AT_FDCWD, name, AT_SYMLINK_FOLLOW);
        else
            result = file->out.descriptor =
                open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
        error = result < 0 ? errno : 0;
        if (error)
            free(name);
        else
            file->temporary = name;
    }
    free(folder);
    free(unnamed);
    return error;
}

/* A file without a name leaves nothing behind after a kill. Naming it later needs /proc. */
static int open_unnamed(const char *beside, mode_t mode)
{
    if (access("/proc/self/fd", X_OK) != 0)
        return -1;
    char *folder = folder_of(beside);
    int descriptor = open(folder, O_WRONLY | O_TMPFILE | O_CLOEXEC, mode);
    free(folder);
    return descriptor;
}

int cli_atomic_file_open(cli_atomic_file *file, const char *path)
{
    char *existing = realpath(path, NULL);
    *file = (cli_atomic_file){.out = cli_output_to_file(-1),
                              .path = existing ? existing : cli_format("%s", path)};
    struct stat old;
    if (existing && stat(existing, &old) == 0 && !S_ISREG(old.st_mode))
        return S_ISDIR(old.st_mode) ? EISDIR : ENOTSUP;
    mode_t mode = existing ? 0600 : 0666;
    file->out.descriptor = open_unnamed(file->path, mode);
    return file->out.descriptor >= 0 ? 0 : take_name(file, mode);
}

/* An access control list is one of these; the one inherited from the folder must not stay. */
static void copy_attributes(const char *path, int descriptor)
{
    fremovexattr(descriptor, "system.posix_acl_access");
    char *names = cli_resize(NULL, XATTR_LIST_MAX + XATTR_SIZE_MAX, 1);
    char *value = names + XATTR_LIST_MAX;
    ssize_t total = listxattr(path, names, XATTR_LIST_MAX);
    for (const char *name = names; name - names < total; name += strlen(name) + 1) {
        ssize_t length = getxattr(path, name, value, XATTR_SIZE_MAX);
        if (length >= 0)
            fsetxattr(descriptor, name, value, (size_t)length, 0);
    }
    free(names);
}

static int copy_permissions(const char *path, int descriptor)
{
    struct stat old;
    if (stat(path, &old) != 0)
        return errno == ENOENT ? 0 : errno;
    mode_t mode = old.st_mode & 07777;
    /* A set-id bit must not come to stand for another owner or group. */
    if (fchown(descriptor, old.st_uid, (gid_t)-1) != 0)
        mode &= ~(mode_t)S_ISUID;
    if (fchown(descriptor, (uid_t)-1, old.st_gid) != 0)
        mode &= ~(mode_t)S_ISGID;
    copy_attributes(path, descriptor);
    return fchmod(descriptor, mode) == 0 ? 0 : errno;
}

int cli_atomic_file_commit(cli_atomic_file *file)
{
    cli_flush(&file->out);
    int error = file->out.error;
    if (!error)
        error = copy_permissions(file->path, file->out.descriptor);
    if (!error && fsync(file->out.descriptor) != 0)
        error = errno;
    if (!error && !file->temporary)
        error = take_name(file, 0);
    if (!error && rename(file->temporary, file->path) != 0)
        error = errno;
    if (!error) {
        free(file->temporary);
        file->temporary = NULL;
    }
    return error;
}

void cli_atomic_file_close(cli_atomic_file *file)
{
    if (file->temporary)
        unlink(file->temporary);
    if (file->out.descriptor >= 0)
        close(file->out.descriptor);
    cli_output_free(&file->out);
    free(file->temporary);
    free(file->path);
}
