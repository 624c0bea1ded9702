#include "platform/files.h"

#ifdef HR_WINDOWS
#include "../../../src/platform/windows/win32.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

hr_errno cli_file_temporary(int *file)
{
    wchar_t folder[MAX_PATH + 1], path[MAX_PATH];
    *file = -1;
    if (!GetTempPathW(ARRAYSIZE(folder), folder) || !GetTempFileNameW(folder, L"hrk", 0, path))
        return hr_last_errno();
    HANDLE handle = CreateFileW(path, GENERIC_READ | GENERIC_WRITE, 0, NULL, CREATE_ALWAYS,
                                FILE_ATTRIBUTE_TEMPORARY | FILE_FLAG_DELETE_ON_CLOSE, NULL);
    return handle == INVALID_HANDLE_VALUE ? hr_last_errno() : hr_descriptor_for(handle, file);
}

hr_errno cli_file_seek(int file, uint64_t offset)
{
    HANDLE handle = hr_handle_of(file);
    if (GetFileType(handle) != FILE_TYPE_DISK)
        return ESPIPE;
    LARGE_INTEGER distance = {.QuadPart = (LONGLONG)offset};
    return SetFilePointerEx(handle, distance, NULL, FILE_BEGIN) ? 0 : hr_last_errno();
}

/* A pipe that has ended is ready too. A console cannot be asked, and is taken to make us wait. */
bool cli_file_is_ready(int file)
{
    DWORD waiting;
    return PeekNamedPipe(hr_handle_of(file), NULL, 0, NULL, &waiting, NULL)
               ? waiting > 0
               : GetLastError() == ERROR_BROKEN_PIPE;
}

char *cli_real_path(const char *path)
{
    char real[HR_PATH_BYTES];
    HANDLE handle;
    if (hr_open_handle(path, FILE_READ_ATTRIBUTES, OPEN_EXISTING, 0, &handle) != 0)
        return NULL;
    hr_errno failure = hr_path_of(handle, real);
    CloseHandle(handle);
    return failure ? NULL : _strdup(real);
}

/* Symbolic links and junctions. Other reparse points, such as OneDrive's, are plain files. */
static bool is_link(const WIN32_FIND_DATAW *entry)
{
    return (entry->dwFileAttributes & FILE_ATTRIBUTE_REPARSE_POINT) &&
           IsReparseTagNameSurrogate(entry->dwReserved0);
}

static hr_errno begin_listing(const char *pattern, WIN32_FIND_DATAW *entry, HANDLE *listing)
{
    wchar_t wide[HR_PATH_BYTES];
    hr_errno failure = hr_widen_path(pattern, wide);
    if (failure)
        return failure;
    *listing = FindFirstFileExW(wide, FindExInfoBasic, entry, FindExSearchNameMatch, NULL, 0);
    return *listing == INVALID_HANDLE_VALUE ? hr_last_errno() : 0;
}

bool cli_is_link(const char *path)
{
    WIN32_FIND_DATAW entry;
    HANDLE listing;
    if (begin_listing(path, &entry, &listing) != 0)
        return false;
    FindClose(listing);
    return is_link(&entry);
}

static hr_errno list_matching(const char *pattern, cli_on_entry on_entry, void *context)
{
    char name[HR_PATH_BYTES];
    WIN32_FIND_DATAW entry;
    HANDLE listing;
    hr_errno failure = begin_listing(pattern, &entry, &listing);
    if (failure) /* the root of an empty drive has not even "." */
        return failure == ENOENT && GetLastError() == ERROR_FILE_NOT_FOUND ? 0 : failure;
    do {
        hr_file_kind kind = is_link(&entry)                                     ? HR_PIPE_OR_DEVICE
                            : entry.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY ? HR_FOLDER
                                                                                : HR_REGULAR_FILE;
        failure = hr_narrow_path(entry.cFileName, name);
        if (!failure && strcmp(name, ".") != 0 && strcmp(name, "..") != 0)
            on_entry(name, kind, context);
    } while (!failure && FindNextFileW(listing, &entry));
    if (!failure && GetLastError() != ERROR_NO_MORE_FILES)
        failure = hr_last_errno();
    FindClose(listing);
    return failure;
}

hr_errno cli_list_folder(const char *path, cli_on_entry on_entry, void *context)
{
    char pattern[HR_PATH_BYTES];
    int length = snprintf(pattern, sizeof pattern, *cli_last_name(path) ? "%s\\*" : "%s*", path);
    return length < HR_PATH_BYTES ? list_matching(pattern, on_entry, context) : ENAMETOOLONG;
}

/* No name of a file can hold either character. */
bool cli_expand_wildcards(const char *operand, cli_on_entry on_entry, void *context)
{
    return strpbrk(cli_last_name(operand), "*?") && list_matching(operand, on_entry, context) == 0;
}
#endif
