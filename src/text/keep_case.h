/* Gives a replacement the case of the text that it replaces. */
#ifndef HR_KEEP_CASE_H
#define HR_KEEP_CASE_H

#include "text/original.h"

typedef enum {
    HR_AS_GIVEN,
    HR_CAPITALISED, /* the first letter is a capital, and no other */
    HR_UPPER_CASE   /* there are several letters, all capitals */
} hr_casing;

/* Letters that have no case, as in Chinese, do not count. */
hr_casing hr_casing_of(const hr_original *text, uint64_t start, uint64_t end);

enum { HR_MAX_RECASED = 3 * HR_UTF8_MAX };

/* Writes the first character of a replacement in that case, and moves past it. A casing that is
 * then done with becomes HR_AS_GIVEN. Returns the number of bytes written. */
size_t hr_recase_next(hr_casing *casing, const char **replacement, size_t *length,
                      uint8_t out[HR_MAX_RECASED]);

#endif
