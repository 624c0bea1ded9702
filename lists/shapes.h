/* Any text is a valid list of lines, so a file that is something else would load and then match
 * nothing. These tell the common cases by their shape, and warn with the options that read them.
 * They change no row. */
#ifndef HL_SHAPES_H
#define HL_SHAPES_H

#include "rows.h"

/* Warns of comment lines. If the rows are `whole_lines`, but for a label, also of a hosts file and,
 * in the tidy style, of JSON, CSV, dictionaries and columns that another sign parts. Returns
 * whether it found more than comments. */
bool hl_warn_of_shape(hl_list *list, const hl_options *options, bool whole_lines);

#endif
