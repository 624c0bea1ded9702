/* From the pieces of signatures in a text to their sites. Pieces arrive by start, so a part's
 * occurrence waits at its gap before any occurrence that it could lead to is checked. */
#ifndef HR_WILDCARD_SIGNATURE_SEARCH_H
#define HR_WILDCARD_SIGNATURE_SEARCH_H

#include "wildcard/order.h"
#include "wildcard/signature_gaps.h"
#include "wildcard/signature_padding.h"
#include "wildcard/signature_steps.h"

typedef struct {
    hr_waiting waiting;
    uint64_t text; /* the one that these belong to */
} hr_gap_state;

typedef struct {
    const hayrake_wildcards *wildcards;
    const hr_view *view;
    hr_order *order;                /* takes the sites */
    const hayrake_program *program; /* that the text is, or NULL */
    hr_bytes reached;
    hr_reach starts, ends;
    HR_ARRAY(hr_gap_state) gaps;
    hr_padding_lists padding;
} hr_signature_search;

/* The first three fields are set and the rest is zero. False if memory runs out. */
bool hr_signature_search_init(hr_signature_search *search);
void hr_signature_search_next_text(hr_signature_search *search);
void hr_signature_search_free(hr_signature_search *search);

/* Checks around a piece that starts `at` bytes into the view. */
hayrake_status hr_check_signature(hr_signature_search *search, hr_piece piece, size_t at);

#endif
