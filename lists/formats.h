/* One parser for each kind of format. Each adds rows to the list, whose `format` is set. Except
 * for the first and the last, the file is decoded. */
#ifndef HL_FORMATS_H
#define HL_FORMATS_H

#include "rows.h"

bool hl_parse_verbatim(hl_list *list, const hl_options *options);
bool hl_parse_plain(hl_list *list, const hl_options *options);
bool hl_parse_delimited(hl_list *list, const hl_options *options);
bool hl_parse_json(hl_list *list, const hl_options *options);
bool hl_parse_workbook(hl_list *list, const hl_options *options);

/* Whether a TSV file has a header. One that has none is a plain list. */
bool hl_tsv_has_header(hl_list *list, const hl_options *options);

#endif
