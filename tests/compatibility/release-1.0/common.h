/* This folder is frozen: release 1.0's header, programs written for it, and matchers that it saved.
 * If one of them fails, a promise is broken, and it is the library that must change. */
#ifndef RELEASE_1_0_COMMON_H
#define RELEASE_1_0_COMMON_H

#include "hayrake.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition)                                                                           \
    ((condition)                                                                                   \
         ? (void)0                                                                                 \
         : (fprintf(stderr, "%s:%d: failed: %s\n", __FILE__, __LINE__, #condition), exit(1)))
#define OK(call) CHECK((call) == HAYRAKE_OK)
#define STRINGS(...)                                                                               \
    {                                                                                              \
        (const char *const[]){__VA_ARGS__}, NULL,                                                  \
            sizeof((const char *[]){__VA_ARGS__}) / sizeof(char *)                                 \
    }

/* What the callbacks have been given, as text. */
static char noted[8192];
#define NOTE(...) snprintf(noted + strlen(noted), sizeof noted - strlen(noted), __VA_ARGS__)

static void expect(const char *expected)
{
    if (strcmp(noted, expected) != 0) {
        fprintf(stderr, "got      \"%s\"\nexpected \"%s\"\n", noted, expected);
        exit(1);
    }
    noted[0] = '\0';
}

/* Notes START+LENGTH:PATTERN for each match. */
static int note_matches(const hayrake_match *matches, size_t count, void *context)
{
    (void)context;
    for (size_t i = 0; i < count; i++)
        NOTE("%d+%d:%d ", (int)matches[i].start, (int)matches[i].length, (int)matches[i].pattern);
    return 0;
}

#endif
