/* Gives each part of a signature the pieces of its one best window. */
#ifndef HR_WILDCARD_SIGNATURE_PIECES_H
#define HR_WILDCARD_SIGNATURE_PIECES_H

#include "wildcard/wildcard.h"

/* Also builds the matcher. */
hayrake_status hr_build_signature_pieces(hayrake_wildcards *wildcards, hayrake_error *error);

#endif
