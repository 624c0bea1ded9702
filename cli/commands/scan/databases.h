/* Reads files and folders of signatures, and names the kinds of ClamAV's files that are of no use
 * here. */
#ifndef CLI_SCAN_DATABASES_H
#define CLI_SCAN_DATABASES_H

#include "commands/scan/signatures.h"
#include "input/list/list.h"

/* Adds a file or a folder. False after it has printed an error. The set keeps `path`. */
bool scan_load(scan_signatures *signatures, const char *path);

/* Adds a file in memory, where the messages are left. */
bool scan_parse_file(scan_signatures *signatures, hl_file *file);

#endif
