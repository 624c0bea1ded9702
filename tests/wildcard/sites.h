/* Runs wildcards over a text and compares the sites. */
#ifndef TESTS_WILDCARD_SITES_H
#define TESTS_WILDCARD_SITES_H

#include "support/rng.h"

#include <hayrake.h>

/* Starts as {0}. */
typedef struct {
    hayrake_site *items;
    size_t count, capacity;
    size_t patterns; /* if not 0, only the sites of so many patterns, the first, are taken */
} site_list;

/* A hayrake_on_sites whose context is a site_list. */
int append_sites(const hayrake_site *sites, size_t count, void *list);

/* Fails the test with the library's message if the patterns do not compile. */
hayrake_wildcards *compile_wildcards(const char *const *patterns, size_t count,
                                     hayrake_wildcard_options options);

/* Searches the text whole and then, through the same scanner, in random chunks. Frees `expected`.
 */
void assert_sites(const hayrake_wildcards *wildcards, const void *text, size_t length,
                  site_list *expected, test_rng *rng);

/* A little less than a scanner's buffer holds: what follows this much lies across a refill. */
enum { NEARLY_A_BUFFER = (128 << 10) - 100 };

#endif
