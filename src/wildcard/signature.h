/* Parses a signature's body and modifiers. */
#ifndef HR_WILDCARD_SIGNATURE_H
#define HR_WILDCARD_SIGNATURE_H

#include "wildcard/wildcard.h"

/* Adds a pattern's parts. HAYRAKE_ERROR_MEMORY is left for the caller to describe. */
hayrake_status hr_parse_signature(hayrake_wildcards *wildcards, uint32_t pattern, const char *text,
                                  size_t length, hayrake_error *error);

#endif
