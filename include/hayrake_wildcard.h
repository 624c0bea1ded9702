/* Patterns with holes in them: byte signatures and DNA motifs. */
#ifndef HAYRAKE_WILDCARD_H
#define HAYRAKE_WILDCARD_H

#include "hayrake.h"

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Wildcards ------------------------------------------------------------------------------- */

/* Patterns with classes, gaps or mismatches. As a matcher, it never changes and may be shared. */
typedef struct hayrake_wildcards hayrake_wildcards;

typedef enum {
    /* ClamAV's body signatures, with an optional offset: `EOF-16,4:4d5a??0?{2-8}(aa|bbcc)*!(00)`.
     */
    HAYRAKE_SIGNATURES,
    /* IUPAC codes such as `GANTC`, on the given strand. Case is ignored and U is T, in the text
     * too; a letter of the text that is not A, C, G, T or U matches nothing. */
    HAYRAKE_MOTIFS
} hayrake_syntax;

enum {
    HAYRAKE_ONCE = 1 << 0 /* report only the first site of each pattern in a text */
};

#define HAYRAKE_MAX_MISMATCHES 255u

typedef struct {
    size_t size;
    hayrake_allocator allocator; /* all zero: the C library's */
    uint32_t flags;
    hayrake_syntax syntax;
    uint32_t mismatches; /* substitutions allowed in a motif; fewer than the shortest has bases */
} hayrake_wildcard_options;

/* As hayrake_compile, for patterns written in the options' syntax. */
HAYRAKE_API hayrake_status hayrake_wildcards_compile(const char *const *patterns,
                                                     const size_t *lengths, size_t count,
                                                     const hayrake_wildcard_options *options,
                                                     hayrake_wildcards **wildcards,
                                                     hayrake_error *error);

/* Frees wildcards, after their scanners. NULL is allowed. */
HAYRAKE_API void hayrake_wildcards_free(hayrake_wildcards *wildcards);

/* The span [start, end) where a pattern occurs. Of those that end together, only the leftmost is
 * reported. Motifs arrive by start, end and id; signatures, whose start may lie any distance back,
 * by end, start and id. */
typedef struct {
    uint64_t start, end;
    uint32_t pattern;
    uint32_t mismatches;
} hayrake_site;

typedef int (*hayrake_on_sites)(const hayrake_site *sites, size_t count, void *context);

/* One thread's working memory and stream. It grows with the patterns and their bounded gaps, never
 * with the text; so, unlike hayrake_feed, a search may give HAYRAKE_ERROR_MEMORY. */
typedef struct hayrake_wildcard_scanner hayrake_wildcard_scanner;

/* The wildcards must outlive the scanner. `options` may be NULL, and has no flags set. */
HAYRAKE_API hayrake_status hayrake_wildcard_scanner_new(const hayrake_wildcards *wildcards,
                                                        const hayrake_scanner_options *options,
                                                        hayrake_on_sites on_sites, void *context,
                                                        hayrake_wildcard_scanner **scanner,
                                                        hayrake_error *error);
HAYRAKE_API void hayrake_wildcard_scanner_free(hayrake_wildcard_scanner *scanner);

/* As hayrake_feed, hayrake_finish and hayrake_reset, but sites may be held back until the finish.
 * After any status but HAYRAKE_OK, the rest of that text is passed over and gives it again. */
HAYRAKE_API hayrake_status hayrake_wildcard_feed(hayrake_wildcard_scanner *scanner,
                                                 const void *chunk, size_t length);
HAYRAKE_API hayrake_status hayrake_wildcard_finish(hayrake_wildcard_scanner *scanner,
                                                   const void *chunk, size_t length);
HAYRAKE_API void hayrake_wildcard_reset(hayrake_wildcard_scanner *scanner);

#ifdef __cplusplus
}
#endif

#endif
