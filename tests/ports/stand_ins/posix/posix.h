/* The few POSIX calls that the tests use and MinGW lacks. Every test for Windows includes this. */
#ifndef TESTS_STAND_IN_POSIX_H
#define TESTS_STAND_IN_POSIX_H

#include <stddef.h>

int setenv(const char *name, const char *value, int overwrite);
int unsetenv(const char *name);
char *mkdtemp(char *pattern);
char *stpcpy(char *to, const char *from);
void explicit_bzero(void *bytes, size_t length);

enum { _SC_PAGESIZE };
long sysconf(int name);

/* Windows always guards a stack, and touches each page of a large frame in turn. */
#define pthread_attr_setguardsize(attributes, size) 0

#endif
