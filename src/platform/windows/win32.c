#include "platform/platform.h"

#ifdef HR_WINDOWS
#include "platform/windows/win32.h"

#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <wchar.h>

hr_errno hr_last_errno(void)
{
    switch (GetLastError()) {
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND:
    case ERROR_INVALID_DRIVE:
    case ERROR_INVALID_NAME:
    case ERROR_BAD_PATHNAME:
    case ERROR_BAD_NETPATH:
    case ERROR_BAD_NET_NAME:
        return ENOENT;
    case ERROR_ACCESS_DENIED:
    case ERROR_PRIVILEGE_NOT_HELD:
        return EACCES;
    case ERROR_SHARING_VIOLATION:
    case ERROR_LOCK_VIOLATION:
    case ERROR_USER_MAPPED_FILE:
        return EBUSY;
    case ERROR_FILE_EXISTS:
    case ERROR_ALREADY_EXISTS:
        return EEXIST;
    case ERROR_DISK_FULL:
    case ERROR_HANDLE_DISK_FULL:
        return ENOSPC;
    case ERROR_NOT_ENOUGH_MEMORY:
    case ERROR_OUTOFMEMORY:
        return ENOMEM;
    case ERROR_BROKEN_PIPE:
    case ERROR_NO_DATA:
    case ERROR_PIPE_NOT_CONNECTED:
        return EPIPE;
    case ERROR_FILENAME_EXCED_RANGE:
    case ERROR_INSUFFICIENT_BUFFER:
        return ENAMETOOLONG;
    case ERROR_NO_UNICODE_TRANSLATION:
        return EILSEQ;
    case ERROR_DIRECTORY:
        return ENOTDIR;
    case ERROR_WRITE_PROTECT:
        return EROFS;
    case ERROR_TOO_MANY_OPEN_FILES:
        return EMFILE;
    case ERROR_INVALID_HANDLE:
        return EBADF;
    default:
        return EIO;
    }
}

hr_errno hr_widen_path(const char *path, wchar_t wide[HR_PATH_BYTES])
{
    if (!MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, path, -1, wide, HR_PATH_BYTES))
        return hr_last_errno();
    wchar_t full[HR_PATH_BYTES - 8]; /* leaves room for a prefix */
    DWORD length = GetFullPathNameW(wide, ARRAYSIZE(full), full, NULL);
    if (length >= ARRAYSIZE(full))
        return ENAMETOOLONG;
    if (length < MAX_PATH)
        return 0;
    /* C:\a becomes \\?\C:\a, and \\server\a becomes \\?\UNC\server\a. */
    bool has_prefix = wcsncmp(full, L"\\\\?\\", 4) == 0 || wcsncmp(full, L"\\\\.\\", 4) == 0;
    bool is_remote = !has_prefix && full[0] == L'\\';
    wcscpy(wide, has_prefix ? L"" : is_remote ? L"\\\\?\\UNC" : L"\\\\?\\");
    wcscat(wide, full + is_remote);
    return 0;
}

hr_errno hr_narrow_path(const wchar_t *wide, char path[HR_PATH_BYTES])
{
    return WideCharToMultiByte(CP_UTF8, 0, wide, -1, path, HR_PATH_BYTES, NULL, NULL)
               ? 0
               : hr_last_errno();
}

hr_errno hr_open_handle(const char *path, DWORD access, DWORD disposition, DWORD flags,
                        HANDLE *handle)
{
    wchar_t wide[HR_PATH_BYTES];
    *handle = INVALID_HANDLE_VALUE;
    hr_errno failure = hr_widen_path(path, wide);
    if (failure)
        return failure;
    *handle = CreateFileW(wide, access, HR_SHARE_ALL, NULL, disposition,
                          flags | FILE_FLAG_BACKUP_SEMANTICS, NULL);
    return *handle == INVALID_HANDLE_VALUE ? hr_last_errno() : 0;
}

hr_errno hr_path_of(HANDLE handle, char path[HR_PATH_BYTES])
{
    wchar_t wide[HR_PATH_BYTES];
    DWORD length = GetFinalPathNameByHandleW(handle, wide, HR_PATH_BYTES, 0);
    if (length == 0)
        return hr_last_errno();
    return length < HR_PATH_BYTES ? hr_narrow_path(wide, path) : ENAMETOOLONG;
}

hr_errno hr_descriptor_for(HANDLE handle, int *file)
{
    *file = _open_osfhandle((intptr_t)handle, _O_BINARY | _O_NOINHERIT);
    if (*file >= 0)
        return 0;
    CloseHandle(handle);
    return EMFILE;
}

HANDLE hr_handle_of(int file)
{
    return file < 0 ? INVALID_HANDLE_VALUE : (HANDLE)_get_osfhandle(file);
}
#endif
