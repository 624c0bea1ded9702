/* Turns the offset of a signature into the places of one text where its sites may start. */
#ifndef HR_WILDCARD_SIGNATURE_PLACING_H
#define HR_WILDCARD_SIGNATURE_PLACING_H

#include "wildcard/wildcard.h"

/* From `first` to `last`, both included; none if `first` is the greater. */
typedef struct {
    uint64_t first, last;
} hr_starts;

/* `program` is NULL if the text is none. An offset from the end gives no start until the view is
 * the last; until then, the scanner keeps the pieces from getting that close to the end. */
hr_starts hr_placed_starts(hr_placing placing, const hr_view *view, const hayrake_program *program);

#endif
