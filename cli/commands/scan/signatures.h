/* A set of signatures. A body signature has one pattern; a logical one has a pattern for each
 * subsignature, and an expression over them. */
#ifndef CLI_SCAN_SIGNATURES_H
#define CLI_SCAN_SIGNATURES_H

#include "commands/scan/targets.h"
#include "output/output.h"

#include <hayrake.h>

/* A signature is used, or else skipped whole for one of these reasons. */
typedef enum {
    SCAN_USED,
    SCAN_NEEDS_HTML,
    SCAN_NEEDS_MAIL,
    SCAN_UNKNOWN_TARGET,
    SCAN_OTHER_LEVEL,
    SCAN_NEEDS_OTHER_PROGRAM,
    SCAN_NEEDS_VERSION_INFO,
    SCAN_NEEDS_PCRE,
    SCAN_NEEDS_BYTE_COMPARISON,
    SCAN_NEEDS_MACRO,
    SCAN_NEEDS_ICON,
    SCAN_NEEDS_IMAGE_HASH,
    SCAN_NEEDS_CONTAINER,
    SCAN_NEEDS_OTHER_CONDITION,
    SCAN_IGNORED,
    SCAN_FATES
} scan_fate;

/* What of a content a pattern is searched in. Those of the last form only have their syntax
 * checked. */
typedef enum { SCAN_AS_BYTES, SCAN_AS_TEXT, SCAN_NOWHERE, SCAN_FORMS } scan_form;
enum { SCAN_SEARCHED_FORMS = SCAN_NOWHERE };

/* Some of the set's `text`. */
typedef struct {
    size_t start, length;
} scan_span;

typedef struct {
    scan_fate fate;
    uint32_t target; /* a scan_target, if it is used */
    uint32_t enough_sites;
    uint32_t first_pattern, pattern_count; /* among those of its form */
    uint32_t line;                         /* or 0 if `path` is the signature as it was typed */
    const char *path;
    scan_span name, expression;
    uint64_t least_size, most_size;
} scan_signature;

typedef struct {
    scan_span text;
    uint32_t signature;
} scan_pattern;

typedef struct {
    scan_pattern *items;
    size_t count, capacity;
    hayrake_wildcards *wildcards; /* whose ids are the indices of `items` */
} scan_patterns;

/* Starts as {0}. */
typedef struct {
    scan_signature *items; /* a skipped one is here only if its patterns are checked */
    size_t count, capacity;
    size_t fates[SCAN_FATES]; /* how many have each */
    scan_patterns patterns[SCAN_FORMS];
    uint32_t *siteless; /* the signatures that hold where none of their patterns occurs */
    size_t siteless_count, siteless_capacity;
    scan_span *ignored; /* names */
    size_t ignored_count, ignored_capacity;
    char **paths; /* of the files that were found in folders */
    size_t path_count, path_capacity;
    cli_output text;
} scan_signatures;

static inline hl_chunk scan_text_at(const scan_signatures *signatures, scan_span span)
{
    return (hl_chunk){signatures->text.start + span.start, span.length};
}

static inline scan_form scan_form_of(const scan_signature *signature)
{
    if (signature->fate != SCAN_USED)
        return SCAN_NOWHERE;
    return signature->target == SCAN_TARGET_TEXT ? SCAN_AS_TEXT : SCAN_AS_BYTES;
}

/* Copies `text` into the set. */
scan_span scan_store(scan_signatures *signatures, hl_chunk text);

/* Its patterns follow, one call each. `offset` is empty if `body` has it, or there is none. */
void scan_signatures_add(scan_signatures *signatures, scan_signature signature, bool siteless);
void scan_signatures_add_pattern(scan_signatures *signatures, hl_chunk offset, hl_chunk body);

/* Has the signatures of this name skipped, wherever they are in the set. */
void scan_signatures_ignore(scan_signatures *signatures, hl_chunk name);

/* After the last signature. Gives what is wrong with a pattern, which the caller frees, or NULL. */
char *scan_signatures_compile(scan_signatures *signatures);

/* Prints how many were skipped for each reason. */
void scan_signatures_report_skipped(const scan_signatures *signatures);

void scan_signatures_free(scan_signatures *signatures);

#endif
