/* The new file is created with the old one's access control list, and marked for deletion until it
 * is committed, so that a kill leaves nothing behind. A read-only file is refused, as is the custom
 * here, and alternate data streams are not kept. */
#include "platform/atomic_file.h"

#ifdef HR_WINDOWS
#include "platform/windows/win32.h"

#include <aclapi.h>
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <wchar.h>

#define KEPT_ATTRIBUTES                                                                            \
    (FILE_ATTRIBUTE_HIDDEN | FILE_ATTRIBUTE_SYSTEM | FILE_ATTRIBUTE_ENCRYPTED |                    \
     FILE_ATTRIBUTE_NOT_CONTENT_INDEXED)

/* A link to a file that does not exist is followed by creating that file for a moment. */
static hr_errno follow_links(char target[HR_PATH_BYTES], const char *path, bool exists)
{
    wchar_t wide[HR_PATH_BYTES];
    hr_errno failure = hr_widen_path(path, wide);
    if (!failure)
        failure = hr_narrow_path(wide, target);
    DWORD attributes = failure ? INVALID_FILE_ATTRIBUTES : GetFileAttributesW(wide);
    if (attributes == INVALID_FILE_ATTRIBUTES || !(attributes & FILE_ATTRIBUTE_REPARSE_POINT))
        return failure;
    HANDLE handle;
    failure = hr_open_handle(path, FILE_READ_ATTRIBUTES, exists ? OPEN_EXISTING : OPEN_ALWAYS, 0,
                             &handle);
    if (failure)
        return failure;
    bool created = !exists && GetLastError() != ERROR_ALREADY_EXISTS;
    failure = hr_path_of(handle, target);
    CloseHandle(handle);
    if (!failure && created && hr_widen_path(target, wide) == 0)
        DeleteFileW(wide);
    return failure;
}

/* Gives a new name in the folder of `path`. */
static hr_errno name_beside(const char *path, char name[HR_PATH_BYTES], wchar_t wide[HR_PATH_BYTES])
{
    static LONG serial;
    size_t folder_length = strlen(path);
    while (folder_length > 0 && !strchr("/\\:", path[folder_length - 1]))
        folder_length--;
    int length = snprintf(name, HR_PATH_BYTES, "%.*s.hayrake-%lu-%ld.tmp", (int)folder_length, path,
                          GetCurrentProcessId(), InterlockedIncrement(&serial));
    return length < HR_PATH_BYTES ? hr_widen_path(name, wide) : ENAMETOOLONG;
}

/* NULL if the file system keeps none. The caller frees it with LocalFree. */
static PSECURITY_DESCRIPTOR security_of(wchar_t *path, SECURITY_INFORMATION parts)
{
    PSECURITY_DESCRIPTOR security = NULL;
    DWORD result =
        GetNamedSecurityInfoW(path, SE_FILE_OBJECT, parts, NULL, NULL, NULL, NULL, &security);
    return result == ERROR_SUCCESS ? security : NULL;
}

static bool mark_for_deletion(const hr_atomic_file *file, bool marked)
{
    FILE_DISPOSITION_INFO disposition = {marked};
    return SetFileInformationByHandle(hr_handle_of(file->descriptor), FileDispositionInfo,
                                      &disposition, sizeof disposition);
}

static hr_errno create_temporary(hr_atomic_file *file, bool exists)
{
    wchar_t wide[HR_PATH_BYTES];
    hr_errno failure = hr_widen_path(file->target, wide);
    if (failure)
        return failure;
    DWORD attributes = exists ? GetFileAttributesW(wide) : 0;
    if (attributes & FILE_ATTRIBUTE_READONLY)
        return EACCES;
    SECURITY_ATTRIBUTES security = {
        sizeof security, exists ? security_of(wide, DACL_SECURITY_INFORMATION) : NULL, FALSE};
    do {
        failure = name_beside(file->target, file->temporary, wide);
        if (failure)
            break;
        HANDLE handle = CreateFileW(wide, GENERIC_WRITE | DELETE, HR_SHARE_ALL, &security,
                                    CREATE_NEW, attributes & KEPT_ATTRIBUTES, NULL);
        failure = handle == INVALID_HANDLE_VALUE ? hr_last_errno()
                                                 : hr_descriptor_for(handle, &file->descriptor);
    } while (failure == EEXIST);
    LocalFree(security.lpSecurityDescriptor);
    if (!failure)
        mark_for_deletion(file, true);
    return failure;
}

hr_errno hr_atomic_file_open(hr_atomic_file *file, const char *path)
{
    file->descriptor = -1;
    hr_file_facts old;
    hr_errno failure = hr_path_describe(path, &old);
    bool exists = !failure;
    if (exists && old.kind != HR_REGULAR_FILE)
        return old.kind == HR_FOLDER ? EISDIR : ENOTSUP;
    if (exists || failure == ENOENT)
        failure = follow_links(file->target, path, exists);
    return failure ? failure : create_temporary(file, exists);
}

/* One at a time, since the caller may have the right to set only one. */
static void copy_owner_and_group(wchar_t *from, const wchar_t *to)
{
    PSECURITY_DESCRIPTOR security =
        security_of(from, OWNER_SECURITY_INFORMATION | GROUP_SECURITY_INFORMATION);
    if (security) {
        SetFileSecurityW(to, OWNER_SECURITY_INFORMATION, security);
        SetFileSecurityW(to, GROUP_SECURITY_INFORMATION, security);
    }
    LocalFree(security);
}

/* Only this kind of renaming replaces a file that is open. It needs Windows 10 and NTFS. The
 * declarations are those of FILE_RENAME_INFO, which older headers lack. */
static bool rename_as_posix_does(HANDLE handle, const wchar_t *target)
{
    enum { RENAME_INFO_EX = 22, REPLACE_IF_EXISTS = 1, POSIX_SEMANTICS = 2 };
    struct {
        DWORD flags;
        HANDLE folder;
        DWORD name_bytes;
        wchar_t name[HR_PATH_BYTES];
    } request = {.flags = REPLACE_IF_EXISTS | POSIX_SEMANTICS};
    DWORD length = GetFullPathNameW(target, HR_PATH_BYTES, request.name, NULL);
    request.name_bytes = length * (DWORD)sizeof(wchar_t);
    return length > 0 && length < HR_PATH_BYTES &&
           SetFileInformationByHandle(handle, (FILE_INFO_BY_HANDLE_CLASS)RENAME_INFO_EX, &request,
                                      sizeof request);
}

/* The last resort for a file that is open: it may still be moved away. For a moment its name is
 * then missing, but the old content is never lost. */
static hr_errno rename_in_two_steps(const char *path, const wchar_t *temporary,
                                    const wchar_t *target)
{
    char name[HR_PATH_BYTES];
    wchar_t aside[HR_PATH_BYTES];
    hr_errno failure = name_beside(path, name, aside);
    if (failure || !MoveFileExW(target, aside, 0))
        return failure ? failure : hr_last_errno();
    if (MoveFileExW(temporary, target, MOVEFILE_WRITE_THROUGH)) {
        HANDLE old; /* it goes when its last reader does */
        if (!DeleteFileW(aside) &&
            hr_open_handle(name, DELETE, OPEN_EXISTING, FILE_FLAG_DELETE_ON_CLOSE, &old) == 0)
            CloseHandle(old);
        return 0;
    }
    failure = hr_last_errno();
    MoveFileExW(aside, target, 0);
    return failure;
}

hr_errno hr_atomic_file_commit(hr_atomic_file *file)
{
    wchar_t temporary[HR_PATH_BYTES], target[HR_PATH_BYTES];
    hr_errno failure = hr_widen_path(file->temporary, temporary);
    if (!failure)
        failure = hr_widen_path(file->target, target);
    if (failure)
        return failure;
    HANDLE handle = hr_handle_of(file->descriptor);
    if (!FlushFileBuffers(handle) || !mark_for_deletion(file, false))
        return hr_last_errno();
    copy_owner_and_group(target, temporary);
    if (!rename_as_posix_does(handle, target) &&
        !MoveFileExW(temporary, target, MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH)) {
        failure = hr_last_errno();
        if (failure == EACCES || failure == EBUSY)
            failure = rename_in_two_steps(file->target, temporary, target);
    }
    if (failure)
        mark_for_deletion(file, true);
    else
        file->temporary[0] = '\0';
    return failure;
}

void hr_atomic_file_close(hr_atomic_file *file)
{
    if (file->descriptor >= 0)
        (void)hr_file_close(file->descriptor);
}
#endif
