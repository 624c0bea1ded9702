/* Bytes move through the handle and not the C runtime, which would translate line ends. */
#include "platform/file.h"

#ifdef HR_WINDOWS
#include "platform/windows/win32.h"

#include <errno.h>
#include <io.h>
#include <string.h>

/* Network shares refuse much larger transfers. */
enum { MOST_BYTES_A_CALL = 16 << 20 };

/* The runtime's own words for the first two mislead, and the older runtime has none for the third.
 */
const char *hr_errno_text(hr_errno number, char *buffer, size_t size)
{
    switch (number) {
    case EBUSY:
        return "Another program is using the file";
    case EILSEQ:
        return "The path is not UTF-8";
    case ENOTSUP:
        return "Operation not supported";
    default:
        return strerror_s(buffer, size, number) == 0 ? buffer : "unknown error";
    }
}

hr_errno hr_file_open(const char *path, hr_file_access access, int *file)
{
    HANDLE handle;
    *file = -1;
    hr_errno failure = hr_open_handle(path, access == HR_READ ? GENERIC_READ : GENERIC_WRITE,
                                      OPEN_EXISTING, 0, &handle);
    return failure ? failure : hr_descriptor_for(handle, file);
}

hr_errno hr_file_close(int file)
{
    return _close(file) == 0 ? 0 : errno;
}

static DWORD share_of(size_t length)
{
    return length < MOST_BYTES_A_CALL ? (DWORD)length : MOST_BYTES_A_CALL;
}

hr_errno hr_file_read(int file, void *bytes, size_t size, size_t *got)
{
    HANDLE handle = hr_handle_of(file);
    DWORD length = 0;
    bool done;
    /* A pipe ends by breaking. While it is whole, an empty read only echoes an empty write. */
    do
        done = ReadFile(handle, bytes, share_of(size), &length, NULL);
    while (done && length == 0 && size > 0 && PeekNamedPipe(handle, NULL, 0, NULL, NULL, NULL));
    *got = length;
    hr_errno failure =
        done || length > 0 || GetLastError() == ERROR_HANDLE_EOF ? 0 : hr_last_errno();
    return failure == EPIPE ? 0 : failure;
}

hr_errno hr_file_write(int file, const void *bytes, size_t length)
{
    DWORD written;
    for (size_t done = 0; done < length; done += written)
        if (!WriteFile(hr_handle_of(file), (const char *)bytes + done, share_of(length - done),
                       &written, NULL))
            return hr_last_errno();
    return 0;
}

static uint64_t joined(DWORD high, DWORD low)
{
    return (uint64_t)high << 32 | low;
}

static hr_errno describe(HANDLE handle, hr_file_facts *facts)
{
    *facts = (hr_file_facts){.kind = HR_PIPE_OR_DEVICE};
    DWORD type = GetFileType(handle);
    if (type == FILE_TYPE_PIPE || type == FILE_TYPE_CHAR)
        return 0;
    BY_HANDLE_FILE_INFORMATION about;
    if (!GetFileInformationByHandle(handle, &about))
        return hr_last_errno();
    *facts = (hr_file_facts){
        .kind = about.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY ? HR_FOLDER : HR_REGULAR_FILE,
        .length = joined(about.nFileSizeHigh, about.nFileSizeLow),
        .device = about.dwVolumeSerialNumber,
        .number = joined(about.nFileIndexHigh, about.nFileIndexLow),
        .links = about.nNumberOfLinks,
        .modified =
            joined(about.ftLastWriteTime.dwHighDateTime, about.ftLastWriteTime.dwLowDateTime)};
    return 0;
}

hr_errno hr_file_describe(int file, hr_file_facts *facts)
{
    return describe(hr_handle_of(file), facts);
}

hr_errno hr_path_describe(const char *path, hr_file_facts *facts)
{
    *facts = (hr_file_facts){.kind = HR_PIPE_OR_DEVICE};
    /* To open a named pipe would use up its server's connection. */
    if (_strnicmp(path, "\\\\.\\pipe\\", 9) == 0)
        return 0;
    HANDLE handle;
    hr_errno failure = hr_open_handle(path, FILE_READ_ATTRIBUTES, OPEN_EXISTING, 0, &handle);
    if (!failure) {
        failure = describe(handle, facts);
        CloseHandle(handle);
    }
    return failure;
}

void *hr_file_map(int file, size_t length, bool read_soon)
{
    (void)read_soon;
    HANDLE section = CreateFileMappingW(hr_handle_of(file), NULL, PAGE_READONLY, 0, 0, NULL);
    if (!section)
        return NULL;
    void *mapping = MapViewOfFile(section, FILE_MAP_READ, 0, 0, length);
    CloseHandle(section);
    return mapping;
}

void hr_file_unmap(void *mapping, size_t length)
{
    (void)length;
    UnmapViewOfFile(mapping);
}
#endif
