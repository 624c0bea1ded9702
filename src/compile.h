/* The part of compiling that edits and loading share. */
#ifndef HR_COMPILE_H
#define HR_COMPILE_H

#include "matcher.h"

/* Builds everything else from the matcher's source and folder. A pattern that folds to nothing is
 * refused from `first_new_id` on. An older one was accepted by a release that folded otherwise, and
 * just never matches. After a failure the caller frees the matcher. */
hayrake_status hr_build_tables(hayrake_matcher *matcher, uint32_t first_new_id,
                               hayrake_error *error);

#endif
