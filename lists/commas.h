/* Lists that were copied out of a program have a comma after every entry. */
#ifndef HL_COMMAS_H
#define HL_COMMAS_H

#include "rows.h"

/* Whether every pattern ends in a comma; the last may lack it. */
bool hl_has_commas(const hl_list *list);

/* Removes such commas, from the last field of each row or else from the patterns. */
void hl_drop_commas(hl_list *list);

/* Warns if most patterns still end in one. */
void hl_warn_of_stray_commas(hl_list *list);

#endif
