/* Parses the offset of a signature, as in EOF-20,4:6162. */
#ifndef HR_WILDCARD_SIGNATURE_OFFSET_H
#define HR_WILDCARD_SIGNATURE_OFFSET_H

#include "wildcard/signature_tokens.h"

/* Reads what comes before the colon, if there is one, and begins the first part. */
bool hr_parse_offset(hr_parser *p);

#endif
