/* What a search must report, worked out from the definitions and with no automaton. */
#ifndef TESTS_SUPPORT_ORACLE_H
#define TESTS_SUPPORT_ORACLE_H

#include "collect.h"

/* Every occurrence, in the order of HAYRAKE_ALL, by trying each pattern at each position. */
match_list oracle_occurrences(const string_list *patterns, const void *text, size_t length);

/* The same by binary search in the sorted patterns, for sets too large to try one by one. */
match_list oracle_occurrences_by_search(const string_list *patterns, const void *text,
                                        size_t length);

/* What `mode` selects from candidates that come in any order. */
match_list oracle_select(const match_list *candidates, hayrake_mode mode);

/* The ids of the patterns in byte order, equal ones by id. The caller frees them. */
uint32_t *oracle_byte_order(const string_list *patterns);

#endif
