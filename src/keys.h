/* The keys are what the automaton holds of the patterns. */
#ifndef HR_KEYS_H
#define HR_KEYS_H

#include "matcher.h"

/* Checks the source's options, and sets matcher->keys if they differ from its patterns. Keys are
 * not empty and keep to the limits of patterns. */
hayrake_status hr_make_keys(hayrake_matcher *matcher, hayrake_error *error);

#endif
