/* The letters of DNA, in motifs and in texts. */
#ifndef HR_WILDCARD_MOTIF_H
#define HR_WILDCARD_MOTIF_H

#include "wildcard/wildcard.h"

/* Makes room for `count` motifs that are written in `bytes` in all. False if memory runs out. */
bool hr_begin_motifs(hayrake_wildcards *wildcards, size_t count, size_t bytes);

/* Adds the next motif. */
hayrake_status hr_parse_motif(hayrake_wildcards *wildcards, uint32_t pattern, const char *text,
                              size_t length, hayrake_error *error);

/* Turns letters into HR_A ... HR_NO_BASE, and a line feed into `line_end`. */
void hr_encode_bases(uint8_t *restrict bases, const uint8_t *restrict letters, size_t length,
                     uint8_t line_end);

#endif
