#include "posix.h"

#include <direct.h>
#include <io.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <windows.h>

#pragma GCC diagnostic ignored "-Wunused-parameter"

int setenv(const char *name, const char *value, int overwrite)
{
    return _putenv_s(name, value);
}

int unsetenv(const char *name)
{
    return _putenv_s(name, "");
}

char *mkdtemp(char *pattern)
{
    return _mktemp(pattern) && _mkdir(pattern) == 0 ? pattern : NULL;
}

char *stpcpy(char *to, const char *from)
{
    size_t length = strlen(from);
    return (char *)memmove(to, from, length + 1) + length;
}

void explicit_bzero(void *bytes, size_t length)
{
    SecureZeroMemory(bytes, length);
}

long sysconf(int name)
{
    SYSTEM_INFO system;
    GetSystemInfo(&system);
    return (long)system.dwPageSize;
}

static DWORD page_protection(int protection)
{
    return protection & PROT_WRITE ? PAGE_READWRITE : protection ? PAGE_READONLY : PAGE_NOACCESS;
}

void *mmap(void *address, size_t length, int protection, int flags, int file, long offset)
{
    return VirtualAlloc(NULL, length, MEM_RESERVE | MEM_COMMIT, page_protection(protection));
}

int mprotect(void *address, size_t length, int protection)
{
    DWORD before;
    return VirtualProtect(address, length, page_protection(protection), &before) ? 0 : -1;
}

int munmap(void *address, size_t length)
{
    return VirtualFree(address, 0, MEM_RELEASE) ? 0 : -1;
}
