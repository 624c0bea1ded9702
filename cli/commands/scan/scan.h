/* This folder owns `scan`: which of ClamAV's signatures each file holds, and each member of its
 * archives. The wildcard matcher finds the *patterns* of all signatures in one pass; a signature
 * is then judged by how often each of its patterns occurred.
 *
 * A file calls only those that are listed after it.
 *
 *   command.c      options and the summary
 *   search.c       the inputs -> lines of output
 *   unpack.c       one input -> its members, within the limits
 *   archive.c      libarchive
 *   formats.c      how an archive is told
 *   matching.c     one content -> its hits
 *   program.c      the entry point and sections of PE and ELF
 *   content.c      the bytes of a file or member, in order or at any offset
 *   databases.c    files and folders of signatures -> lines
 *   lines.c        a line -> a signature
 *   signatures.c   the set of them, and its wildcards
 *   expression.c   the expression of a logical signature
 *   targets.c      types of file, and normalised text */
#ifndef CLI_SCAN_H
#define CLI_SCAN_H

#include "commands/scan/unpack.h"
#include "options/option.h"

typedef struct {
    uint64_t files, flagged, hits, incomplete;
} scan_tally;

typedef struct {
    scan_signatures signatures;
    scan_limits limits;
    bool only_hits;
    scan_tally total; /* the result */
} scan_job;

void scan_search_inputs(scan_job *job, cli_texts operands);

#endif
