/* Reads ClamAV's body signatures: NAME:TARGET:OFFSET:HEX[:MIN[:MAX]] and NAME=HEX. */
#ifndef CLI_SIGNATURES_H
#define CLI_SIGNATURES_H

#include "commands/scan/targets.h"
#include "input/list/list.h"

#include <hayrake.h>

typedef enum {
    CLI_SIGNATURE_USED,
    CLI_SKIPPED_HTML,
    CLI_SKIPPED_MAIL,
    CLI_SKIPPED_TEXT,
    CLI_SKIPPED_OFFSET,
    CLI_SKIPPED_TARGET,
    CLI_SKIPPED_LEVEL,
    CLI_SIGNATURE_FATES
} cli_signature_fate;

typedef struct {
    size_t name, name_length; /* in the set's `text` */
    size_t length;            /* of the pattern, which follows the name */
    const char *path;
    uint32_t line;
    uint32_t target; /* a cli_target, if it is used */
} cli_signature;

typedef struct {
    cli_signature *items;
    size_t count, capacity;
} cli_signature_array;

/* Starts as {0}. */
typedef struct {
    cli_signature_array used;
    cli_signature_array skipped; /* those whose syntax is still checked */
    size_t counts[CLI_SIGNATURE_FATES];
    cli_output text;
} cli_signatures;

/* Each is false after it has printed an error. A typed signature may also be bare hexadecimal. The
 * set keeps `path`. */
bool cli_signatures_add(cli_signatures *signatures, const char *typed);
bool cli_signatures_read(cli_signatures *signatures, const char *path);

/* Adds the signatures of a file in memory, where the messages are left. */
bool cli_signatures_parse(cli_signatures *signatures, hl_file *file, const char *path);

/* Wildcards whose ids are the indices in `used`. After a failure, gives NULL and sets `*message`,
 * which the caller frees. */
hayrake_wildcards *cli_signatures_compile(const cli_signatures *signatures, char **message);

/* Prints how many were skipped for each reason. */
void cli_signatures_report_skipped(const cli_signatures *signatures);

void cli_signatures_free(cli_signatures *signatures);

#endif
