/* A key's place in the automaton. Terminals are numbered from 1 by length, then bytes, then id, so
 * a prefix has a lower number; 0 is none. Equal keys follow each other in the chain of
 * prefixes, and their state names the last. */
#ifndef HR_TERMINAL_H
#define HR_TERMINAL_H

#include "base.h"

enum { HR_PREFIX_BITS = 27, HR_LONG_CHAIN = 31 };

typedef struct {
    uint32_t length;
    uint32_t pattern;                 /* the key's id */
    uint32_t prefix : HR_PREFIX_BITS; /* the next terminal that starts where this one does */
    uint32_t chain : 5; /* how many do, this one included; HR_LONG_CHAIN means at least that */
    union {
        uint32_t failure;    /* the link of its slot */
        uint32_t last_place; /* of its tail, if it has one */
    };
} hr_terminal;

/* Where the 32 bits of `prefix` and `chain` lie, for kernels. */
enum { HR_CHAIN_FIELDS_AT = 2 * sizeof(uint32_t) };

#endif
