/* For the calls that need an edited matcher as one automaton. edit.c explains its layers. */
#ifndef HR_EDIT_H
#define HR_EDIT_H

#include "matcher.h"

/* Gives a matcher with no base that equals `matcher`, which may be that very one. The caller frees
 * it either way. On failure `*whole` is NULL. */
hayrake_status hr_merge_layers(const hayrake_matcher *matcher, hayrake_matcher **whole);

#endif
