/* Searches rows as one text, and cuts each hit back to the end of its row. No candidate then spans
 * two rows, so every mode selects as it would in each row alone. */
#ifndef HR_ROWS_JOINED_H
#define HR_ROWS_JOINED_H

#include "search/position.h"
#include "search/rows.h"

/* Text options and rules look past a hit's ends. */
HR_INLINE bool hr_can_join_rows(const hr_workspace *work)
{
    return hr_judges_nothing(work) && work->matcher->folder.folding == HR_FOLD_NOTHING &&
           work->layer_count == 1 && hr_can_clip(hr_automaton_of(work->layers));
}

/* Takes the rows up to `end_row`, and leaves the workspace with a job that must not be fed. */
hayrake_status hr_search_joined(hr_position *at, hr_row_search *search, size_t end_row);

#endif
