/* Growing lists for what goes into the library and what its callbacks give back.
 * Each starts as {0}, and is {0} again when freed. */
#ifndef TESTS_SUPPORT_COLLECT_H
#define TESTS_SUPPORT_COLLECT_H

#include <hayrake.h>

typedef struct {
    hayrake_match *items;
    size_t count, capacity;
} match_list;

void match_list_add(match_list *list, hayrake_match match);

/* A hayrake_on_matches whose context is a match_list. */
int match_list_collect(const hayrake_match *matches, size_t count, void *list);

/* Prints the first difference, if there is one. */
bool match_list_equal(const match_list *expected, const match_list *actual);

void match_list_free(match_list *list);

typedef struct {
    char *bytes;
    size_t length, capacity;
} byte_list;

/* A hayrake_on_bytes whose context is a byte_list. A NUL follows the bytes. */
int byte_list_collect(const void *bytes, size_t length, void *list);

void byte_list_free(byte_list *list);

/* Each string is a copy in an allocation of its exact size, where ASan sees an overrun. */
typedef struct {
    const char **items;
    size_t *lengths;
    size_t count, capacity;
} string_list;

void string_list_add(string_list *list, const void *bytes, size_t length);

/* The matcher for these patterns, which must compile. `options` may be NULL. */
hayrake_matcher *string_list_compile(const string_list *list, const hayrake_options *options);

void string_list_free(string_list *list);

#endif
