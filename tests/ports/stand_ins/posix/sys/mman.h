/* Anonymous mappings only. */
#ifndef TESTS_STAND_IN_MMAN_H
#define TESTS_STAND_IN_MMAN_H

#include <stddef.h>

enum { PROT_NONE, PROT_READ, PROT_WRITE };
enum { MAP_PRIVATE, MAP_ANONYMOUS, MAP_NORESERVE };
#define MAP_FAILED NULL

void *mmap(void *address, size_t length, int protection, int flags, int file, long offset);
int mprotect(void *address, size_t length, int protection);
int munmap(void *address, size_t length);

#endif
