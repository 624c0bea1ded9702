/* Files, by descriptor. They are always binary, and a child process inherits none. On Windows a
 * path is UTF-8. A function that returns `hr_errno` gives 0 for success. */
#ifndef HR_PLATFORM_FILE_H
#define HR_PLATFORM_FILE_H

#include "platform.h"

typedef int hr_errno;

/* The system's words for `number`. They may lie in `buffer`. */
const char *hr_errno_text(hr_errno number, char *buffer, size_t size);

typedef enum { HR_READ, HR_WRITE } hr_file_access;

/* Opens a file that exists. On failure `*file` is -1. */
hr_errno hr_file_open(const char *path, hr_file_access access, int *file);
hr_errno hr_file_close(int file);

/* Waits for at least one byte; `*got` is 0 only at the end, or on failure. */
hr_errno hr_file_read(int file, void *bytes, size_t size, size_t *got);

/* Writes every byte. */
hr_errno hr_file_write(int file, const void *bytes, size_t length);

typedef enum { HR_REGULAR_FILE, HR_FOLDER, HR_PIPE_OR_DEVICE } hr_file_kind;

typedef struct {
    hr_file_kind kind;
    uint64_t length;
    uint64_t device, number; /* together they tell one file from another */
    uint64_t links;          /* how many names it has */
    uint64_t modified;       /* changes when the file is written */
} hr_file_facts;

/* A symbolic link is followed. */
hr_errno hr_file_describe(int file, hr_file_facts *facts);
hr_errno hr_path_describe(const char *path, hr_file_facts *facts);

static inline bool hr_same_file(const hr_file_facts *a, const hr_file_facts *b)
{
    return a->device == b->device && a->number == b->number;
}

/* Maps the first `length` bytes for reading, or returns NULL. The mapping outlives the descriptor.
 * `read_soon` asks for all its pages at once, which is cheaper than a fault for each. */
void *hr_file_map(int file, size_t length, bool read_soon);
void hr_file_unmap(void *mapping, size_t length);

#endif
