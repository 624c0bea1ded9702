/* The state of the parser of one signature, and its smallest steps. Every function of the parser
 * that gives false for a failure has set the status. */
#ifndef HR_WILDCARD_SIGNATURE_TOKENS_H
#define HR_WILDCARD_SIGNATURE_TOKENS_H

#include "wildcard/wildcard.h"

/* Sums of such numbers cannot overflow. */
#define HR_LARGEST_NUMBER (UINT64_C(1) << 56)

typedef struct {
    hayrake_wildcards *wildcards;
    uint32_t pattern;
    const char *text, *at, *end;
    const char *body;    /* after the offset */
    const char *section; /* where the current one starts */
    hr_gap gap;          /* read, and not yet added */
    uint64_t slack;      /* of the current part */
    unsigned modifiers;
    hayrake_status status;
    hayrake_error *error;
} hr_parser;

/* Fails with `fault` at the current place. */
bool hr_refuse(hr_parser *p, const char *fault);

HR_INLINE bool hr_sees(const hr_parser *p, char character)
{
    return p->at < p->end && *p->at == character;
}

HR_INLINE bool hr_takes(hr_parser *p, const char *token)
{
    size_t length = strlen(token);
    if ((size_t)(p->end - p->at) < length || memcmp(p->at, token, length) != 0)
        return false;
    p->at += length;
    return true;
}

HR_INLINE bool hr_sees_digit(const hr_parser *p)
{
    return p->at < p->end && *p->at >= '0' && *p->at <= '9';
}

bool hr_read_number(hr_parser *p, uint64_t *number);

/* Reads n, -m, n- or n-m, and the bracket that closes it. */
bool hr_read_range(hr_parser *p, const char *bracket, hr_gap *range);

#endif
