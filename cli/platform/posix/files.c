#include "platform/files.h"

#ifdef HR_POSIX
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

hr_errno cli_file_temporary(int *file)
{
    const char *folder = hr_environment("TMPDIR");
    char path[HR_PATH_BYTES];
    (void)snprintf(path, sizeof path, "%s/hayrake-XXXXXX", folder && *folder ? folder : "/tmp");
    *file = mkostemp(path, O_CLOEXEC);
    if (*file >= 0)
        (void)unlink(path);
#ifdef MFD_CLOEXEC
    if (*file < 0) /* a container may have no folder to write to */
        *file = memfd_create("hayrake", MFD_CLOEXEC);
#endif
    return *file < 0 ? errno : 0;
}

hr_errno cli_file_seek(int file, uint64_t offset)
{
    return lseek(file, (off_t)offset, SEEK_SET) < 0 ? errno : 0;
}

bool cli_file_is_ready(int file)
{
    return poll(&(struct pollfd){.fd = file, .events = POLLIN}, 1, 0) > 0;
}

char *cli_real_path(const char *path)
{
    return realpath(path, NULL);
}

bool cli_is_link(const char *path)
{
    struct stat status;
    return lstat(path, &status) == 0 && S_ISLNK(status.st_mode);
}

bool cli_wildcards_match(const char *wildcards, const char *text)
{
    return fnmatch(wildcards, text, 0) == 0;
}

bool cli_expand_wildcards(const char *operand, cli_on_entry on_entry, void *context)
{
    (void)operand, (void)on_entry, (void)context;
    return false;
}

static hr_file_kind kind_of(DIR *folder, const struct dirent *entry)
{
    unsigned type = entry->d_type;
    struct stat status;
    if (type == DT_UNKNOWN)
        type = fstatat(dirfd(folder), entry->d_name, &status, AT_SYMLINK_NOFOLLOW) == 0
                   ? IFTODT(status.st_mode)
                   : DT_REG;
    return type == DT_REG ? HR_REGULAR_FILE : type == DT_DIR ? HR_FOLDER : HR_PIPE_OR_DEVICE;
}

hr_errno cli_list_folder(const char *path, cli_on_entry on_entry, void *context)
{
    DIR *folder = opendir(path);
    if (!folder)
        return errno;
    for (const struct dirent *entry; errno = 0, (entry = readdir(folder));)
        if (strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0)
            on_entry(entry->d_name, kind_of(folder, entry), context);
    hr_errno failure = errno;
    closedir(folder);
    return failure;
}
#endif
