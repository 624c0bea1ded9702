/* In a file's padding, a piece such as 00000000 occurs at every position, and many parts may have
 * it as theirs. Most of them can add nothing there: they are found already, or wait for an earlier
 * part. Such members are suspended, and cost nothing until a partial site comes to wait for them or
 * the next text begins. */
#ifndef HR_WILDCARD_SIGNATURE_PADDING_H
#define HR_WILDCARD_SIGNATURE_PADDING_H

#include "wildcard/wildcard.h"

/* For each padding, a list of the members that are not suspended. HR_NONE ends it. */
typedef struct {
    HR_ARRAY(uint32_t) heads; /* by padding */
    HR_ARRAY(uint32_t) nexts; /* by member */
    bool any_suspended;
} hr_padding_lists;

/* `lists` is zero. False if memory runs out. */
bool hr_padding_init(hr_padding_lists *lists, const hayrake_wildcards *wildcards);
void hr_padding_free(hr_padding_lists *lists, const hayrake_wildcards *wildcards);

/* Takes off its list the member that `place`, a head or a next, names. */
void hr_padding_suspend(hr_padding_lists *lists, uint32_t *place);

/* `member` may be on its list already, or HR_NONE. */
void hr_padding_resume(hr_padding_lists *lists, const hayrake_wildcards *wildcards,
                       uint32_t member);
void hr_padding_resume_all(hr_padding_lists *lists, const hayrake_wildcards *wildcards);

#endif
