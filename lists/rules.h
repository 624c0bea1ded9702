/* The rules of a pattern, as a list writes them. */
#ifndef HL_RULES_H
#define HL_RULES_H

#include "notice.h"

/* As hl_parse_rules, but an unknown name is the file's error. */
bool hl_read_rules(hl_file *file, uint32_t line, hl_chunk names, uint32_t *rules);

#endif
