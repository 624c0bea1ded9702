/* From the fields of rows, as any format gave them, to the patterns and labels that they mean. */
#ifndef HL_VALUES_H
#define HL_VALUES_H

#include "rows.h"

/* Applies `split`, `split_label`, `stars` and `hex`, in that order. */
bool hl_read_values(hl_list *list, const hl_options *options);

/* Warns of fields that seem to need one of those options. */
void hl_warn_of_values(hl_list *list, const hl_options *options);

#endif
