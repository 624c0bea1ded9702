/* Scans a file, and all that is packed in it. */
#ifndef CLI_SCAN_UNPACK_H
#define CLI_SCAN_UNPACK_H

#include "commands/scan/content.h"
#include "commands/scan/matching.h"

/* For one file, with all the archives in it. */
typedef struct {
    uint64_t depth; /* at most SCAN_DEEPEST */
    uint64_t members;
    uint64_t bytes; /* unpacked, at every depth; or SCAN_BY_FILE_SIZE */
} scan_limits;

#define SCAN_BY_FILE_SIZE UINT64_MAX

/* A container image that holds Java archives is about 8 deep, and has some 100,000 members. */
#define SCAN_DEFAULT_LIMITS                                                                        \
    {                                                                                              \
        .depth = 20, .members = 1000000, .bytes = SCAN_BY_FILE_SIZE                                \
    }

enum {
    SCAN_DEEPEST = 100,         /* each depth takes its share of a thread's stack */
    SCAN_MEMBER_SEPARATOR = '!' /* between an archive's name and its member's */
};

/* `member` is empty for the file itself. */
typedef void scan_on_hit(void *context, hl_chunk member, const scan_hit *hit);

/* The first reason why a file was not fully scanned, and the member that it is about. */
typedef struct {
    const char *reason; /* NULL if there is none */
    const char *member;
} scan_shortfall;

/* One thread's working memory. */
typedef struct scan_unpacker scan_unpacker;

scan_unpacker *scan_unpacker_new(const scan_signatures *signatures, scan_limits limits,
                                 unsigned threads, scan_on_hit *on_hit, void *context);
void scan_unpacker_free(scan_unpacker *unpacker);

/* Reports each name once for each member, in the order of the signatures. An archive's own hits
 * follow, less those that a member has. The result lasts until the next call. */
scan_shortfall scan_unpack(scan_unpacker *unpacker, scan_supply file);

#endif
