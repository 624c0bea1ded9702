/* Random motifs, and their sites by the definitions in hayrake.h. */
#ifndef TESTS_WILDCARD_MOTIFS_H
#define TESTS_WILDCARD_MOTIFS_H

#include "sites.h"

/* Writes `length` codes and a NUL. One in `odds` is drawn from all codes, the rest from ACGT. */
void make_motif(test_rng *rng, char *motif, size_t length, size_t odds);

/* Copies of the motifs, with a base changed, left out or added here and there, or any byte. */
void make_text(test_rng *rng, const char *const *motifs, size_t count, char *text, size_t length);

/* In the library's order. Nothing starts before `from`. With edits, every span of the text gets its
 * distance from the textbook table. */
site_list expected_sites(const char *const *motifs, size_t count, hayrake_wildcard_options options,
                         const char *text, size_t from, size_t length);

#endif
