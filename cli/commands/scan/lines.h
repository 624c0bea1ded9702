/* Reads one line of ClamAV's signatures:
 *
 *     NAME:TARGET:OFFSET:HEX[:MIN_LEVEL[:MAX_LEVEL]]      .ndb
 *     NAME=HEX                                            .db
 *     NAME;CONDITIONS;EXPRESSION;SUBSIGNATURE;...         .ldb
 *
 * The patterns themselves are left to the library. */
#ifndef CLI_SCAN_LINES_H
#define CLI_SCAN_LINES_H

#include "commands/scan/signatures.h"

/* Each gives what is wrong, or NULL. The set keeps `path` and `typed`, which may also be bare HEX.
 */
const char *scan_add_line(scan_signatures *signatures, hl_chunk line, const char *path,
                          uint32_t number);
const char *scan_add_typed(scan_signatures *signatures, const char *typed);

/* False unless `digits` is a decimal number below 10^19. */
bool scan_read_number(hl_chunk digits, uint64_t *number);

#endif
