/* Families of seeded random searches, each held against the oracle on every kernel and method. */
#ifndef TESTS_CORE_FAMILIES_H
#define TESTS_CORE_FAMILIES_H

#include "samples.h"

typedef struct {
    const char *name;
    sample (*draw)(size_t round, test_rng *rng);
    size_t rounds;
} sample_family;

enum { FAMILY_COUNT = 14 };

extern const sample_family families[FAMILY_COUNT];

/* Runs `percent` of the family's rounds, at least one; more than 100 goes on to new seeds.
 * Prints the round that fails. */
bool family_agrees(const sample_family *family, size_t percent);

#endif
