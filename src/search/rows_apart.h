/* Searches each row as a text of its own, for options and rules that look at a row's edges.
 *
 * Most rows have no hit, and scanning one costs little more than starting to. So a few dozen rows
 * are folded and scanned together, as one message, and only those with hits are then taken alone.
 */
#ifndef HR_ROWS_APART_H
#define HR_ROWS_APART_H

#include "search/position.h"
#include "search/rows.h"

/* Takes the rows up to `end_row`, and leaves the workspace with a job that must not be fed. */
hayrake_status hr_search_apart(hr_position *at, hr_row_search *search, size_t end_row);

#endif
