/* Hayrake finds many fixed strings in one pass over a text.
 *
 * Compile patterns into a *matcher*, which never changes and which any number of threads may
 * share; an edit gives a new one. Search with it directly, or through a *scanner*, which holds one
 * thread's working memory and its job. A *flow* holds the position in one open stream.
 *
 * The library never prints, exits or aborts, never touches a byte outside the buffers that it is
 * given, and needs at most 128 KiB of stack. A buffer must not change during a call, and no pointer
 * is kept after it unless the function says so. A pointer to bytes may be NULL when their length is
 * 0. A struct that begins with `size` can grow in later releases: set `size` to its sizeof and
 * leave the fields that you do not need zero. */
#ifndef HAYRAKE_H
#define HAYRAKE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__) && !defined(_WIN32) && !defined(HAYRAKE_API)
#define HAYRAKE_API __attribute__((visibility("default")))
#elif !defined(HAYRAKE_API)
#define HAYRAKE_API
#endif

#define HAYRAKE_VERSION "1.1.0"

/* The version of the library that is running, which may be newer than HAYRAKE_VERSION. */
HAYRAKE_API const char *hayrake_version(void);

/* ---- Errors ---------------------------------------------------------------------------------- */

typedef enum {
    HAYRAKE_OK,
    HAYRAKE_STOPPED, /* a callback ended the work early; not a failure */
    HAYRAKE_ERROR_ARGUMENT,
    HAYRAKE_ERROR_PATTERN, /* empty, folds to nothing, or malformed */
    HAYRAKE_ERROR_LIMIT,
    HAYRAKE_ERROR_MEMORY,
    HAYRAKE_ERROR_SYSTEM, /* a file cannot be read or written; errno holds the reason */
    HAYRAKE_ERROR_FORMAT, /* not a saved matcher, or a damaged one */
    HAYRAKE_ERROR_CPU     /* HAYRAKE_CPU names a kernel that this machine cannot run */
} hayrake_status;

#define HAYRAKE_NO_PATTERN UINT32_MAX

/* The details of a failure; success leaves it as it was. Every `error` argument may be NULL. */
typedef struct {
    hayrake_status status;
    uint32_t pattern; /* the pattern at fault, or HAYRAKE_NO_PATTERN */
    char message[248];
} hayrake_error;

/* A fixed phrase for a status, for the calls that take no hayrake_error. */
HAYRAKE_API const char *hayrake_status_text(hayrake_status status);

/* ---- Building a matcher ---------------------------------------------------------------------- */

/* These hold for the patterns, for each list of the options, and for the patterns and allowed
 * phrases together once they are folded. */
#define HAYRAKE_MAX_PATTERNS 100000000u
#define HAYRAKE_MAX_PATTERN_BYTES (16u << 20)
#define HAYRAKE_MAX_TOTAL_BYTES (2u << 30)

typedef struct hayrake_matcher hayrake_matcher;

/* `allocate` returns memory aligned as malloc's is, or NULL; `release` gets back the same size.
 * Threads that share a matcher may call them at the same time. */
typedef struct {
    void *(*allocate)(size_t size, void *context);
    void (*release)(void *memory, size_t size, void *context);
    void *context;
} hayrake_allocator;

/* Byte strings; C strings if `lengths` is NULL. */
typedef struct {
    const char *const *items;
    const size_t *lengths;
    size_t count;
} hayrake_strings;

/* Options for human text. With none, matching is on bytes. Folding maps each character of the
 * patterns and the text in the order map, ignore, normalize, accents, case, lookalikes, spaces and
 * repeats; a match then starts and ends on whole characters of the original text. A byte that is
 * not UTF-8 stands for itself. A match spans at most 1 MiB plus four bytes for each byte of the
 * folded pattern. */
enum {
    HAYRAKE_IGNORE_CASE = 1 << 0,       /* full Unicode case folding */
    HAYRAKE_IGNORE_ASCII_CASE = 1 << 1, /* A-Z; by itself it still matches on bytes */
    HAYRAKE_NORMALIZE = 1 << 2,         /* compatibility decomposition */
    HAYRAKE_IGNORE_ACCENTS = 1 << 3,    /* normalize, and drop accents, vowel points and strokes */
    HAYRAKE_IGNORE_NOISE = 1 << 4,      /* skip punctuation, symbols, spaces and invisibles */
    HAYRAKE_WHOLE_WORDS = 1 << 5,       /* no letter, digit or `_` just outside a match */
    HAYRAKE_LOOSE_SPACES = 1 << 6,      /* any white space, however much, equals one space */
    HAYRAKE_IGNORE_REPEATS = 1 << 7,    /* a letter may repeat more often than in the pattern */
    HAYRAKE_LOOKALIKES = 1 << 8         /* read what looks like an ASCII letter or digit as that */
};

/* Rules that one pattern may have. An occurrence that fails one is no candidate, and so hides no
 * other match. */
enum {
    HAYRAKE_RULE_CASE = 1 << 0,       /* in the pattern's own case, though the flags ignore case */
    HAYRAKE_RULE_WORD_START = 1 << 1, /* the test of HAYRAKE_WHOLE_WORDS, at that edge */
    HAYRAKE_RULE_WORD_END = 1 << 2,
    HAYRAKE_RULE_WORD = HAYRAKE_RULE_WORD_START | HAYRAKE_RULE_WORD_END,
    HAYRAKE_RULE_START = 1 << 3, /* where the text, or the row of a batch, begins */
    HAYRAKE_RULE_END = 1 << 4    /* where it ends */
};

#define HAYRAKE_MAX_GROUPS 100000000u

typedef struct {
    size_t size;
    hayrake_allocator allocator; /* all zero: the C library's */
    uint32_t flags;
    uint32_t max_ignored;     /* the most ignored characters in a row inside a match; 0 means 32 */
    hayrake_strings labels;   /* none, or one for each pattern; a NULL item is no label */
    hayrake_strings allowed;  /* a candidate wholly inside one of these phrases is dropped */
    hayrake_strings ignored;  /* every character of these UTF-8 strings is skipped in a match */
    hayrake_strings map_from; /* single characters; of equal ones the first counts */
    hayrake_strings map_to;   /* what each is read as: up to 256 bytes of UTF-8 */
    /* Every character of these UTF-8 strings is a word character too. */
    hayrake_strings word_characters;
    const uint32_t *rules;  /* NULL, or one for each pattern */
    const uint32_t *groups; /* the same, each below HAYRAKE_MAX_GROUPS; NULL puts all in group 0 */
} hayrake_options;

/* Builds a matcher from `count` non-empty byte strings. A pattern's id is its index; equal patterns
 * keep their own ids. `lengths` may be NULL for C strings, and `options` for the defaults.
 * On failure `*matcher` is NULL and nothing is left allocated. */
HAYRAKE_API hayrake_status hayrake_compile(const char *const *patterns, const size_t *lengths,
                                           size_t count, const hayrake_options *options,
                                           hayrake_matcher **matcher, hayrake_error *error);

/* Frees a matcher, after its scanners and flows. NULL is allowed. */
HAYRAKE_API void hayrake_free(hayrake_matcher *matcher);

/* Every byte that the matcher holds, those that it shares through an edit included. */
HAYRAKE_API size_t hayrake_memory(const hayrake_matcher *matcher);

/* How many ids have been given out, those of removed patterns included. */
HAYRAKE_API size_t hayrake_pattern_count(const hayrake_matcher *matcher);

/* A pattern as it was given, or its label: NULL if there is none. The bytes live as long as the
 * matcher and do not end in NUL. `length` may be NULL. */
HAYRAKE_API const char *hayrake_pattern(const hayrake_matcher *matcher, uint32_t pattern,
                                        size_t *length);
HAYRAKE_API const char *hayrake_label(const hayrake_matcher *matcher, uint32_t pattern,
                                      size_t *length);

/* A pattern's HAYRAKE_RULE_* flags, or its group: 0 if there is no such pattern. */
HAYRAKE_API uint32_t hayrake_rules(const hayrake_matcher *matcher, uint32_t pattern);
HAYRAKE_API uint32_t hayrake_group(const hayrake_matcher *matcher, uint32_t pattern);

typedef enum {
    HAYRAKE_LIST_ALLOWED,
    HAYRAKE_LIST_IGNORED,
    HAYRAKE_LIST_MAP_FROM,
    HAYRAKE_LIST_MAP_TO,
    HAYRAKE_LIST_WORD_CHARACTERS
} hayrake_option_list;

/* As hayrake_pattern, a string of the options that the matcher has; NULL past the last. */
HAYRAKE_API const char *hayrake_option_string(const hayrake_matcher *matcher,
                                              hayrake_option_list list, size_t index,
                                              size_t *length);

/* ---- Editing --------------------------------------------------------------------------------- */

/* How many ids a matcher and those that it was edited from may give out. */
#define HAYRAKE_MAX_IDS 4000000000u

typedef struct {
    size_t size;
    hayrake_strings added, labels;  /* the labels: none, or one for each added pattern */
    const uint32_t *rules, *groups; /* NULL, or one for each added pattern */
    const uint32_t *removed;        /* ids */
    size_t removed_count;
} hayrake_changes;

/* Makes a matcher that finds what a build of the living patterns would, with the options and the
 * allocator of `matcher`. Added patterns get the next ids; no id moves or is used again. The two
 * matchers share their large tables, and are freed in any order and on any thread. `matcher` does
 * not change, so other threads may search or edit it meanwhile. Most edits take a small fraction of
 * the time of a build, and a few all of it. On failure `*edited` is NULL, and `error->pattern` is
 * the id that the culprit has or would have had. */
HAYRAKE_API hayrake_status hayrake_edit(const hayrake_matcher *matcher,
                                        const hayrake_changes *changes, hayrake_matcher **edited,
                                        hayrake_error *error);

/* ---- Searching ------------------------------------------------------------------------------- */

/* The span [start, start + length) of the original text, and the pattern's id. */
typedef struct {
    uint64_t start;
    uint32_t length;
    uint32_t pattern;
} hayrake_match;

/* Which candidates a search reports. The last three go on from the end of each match. */
typedef enum {
    HAYRAKE_ALL,      /* every one, ordered by start, then end, then id */
    HAYRAKE_LONGEST,  /* the leftmost; of those the longest, then the lowest id */
    HAYRAKE_FIRST,    /* the leftmost; of those the lowest id */
    HAYRAKE_EARLIEST, /* the one that ends first; of those the longest, then the lowest id */
    /* Not a mode, but a flag to `|` into the mode of a replace job. A replacement is upper-cased
     * if its match has several letters, all capitals, and capitalised if just the first is. */
    HAYRAKE_KEEP_CASE = 1 << 8
} hayrake_mode;

/* Callbacks run on the caller's thread, in order. What they are given is never empty, and lasts
 * until they return. A non-zero return stops the work, which then gives HAYRAKE_STOPPED. They must
 * return, and must not use the scanner that calls them. */
typedef int (*hayrake_on_matches)(const hayrake_match *matches, size_t count, void *context);
typedef int (*hayrake_on_bytes)(const void *bytes, size_t length, void *context);

/* Sets the bytes that replace `match`. They must last until it is called again or the library
 * returns. */
typedef int (*hayrake_on_replace)(const hayrake_match *match, const char **replacement,
                                  size_t *length, void *context);

/* These six need no scanner. A text of up to 1 KiB is searched on the stack, unless the patterns
 * are very long or deeply nested. For any other they allocate their working memory, and for many of
 * those a scanner is faster. */
HAYRAKE_API hayrake_status hayrake_find(const hayrake_matcher *matcher, const void *text,
                                        size_t length, hayrake_mode mode,
                                        hayrake_on_matches on_matches, void *context);

/* Stops at the mode's first match. `match->pattern` is HAYRAKE_NO_PATTERN if there is none. */
HAYRAKE_API hayrake_status hayrake_find_one(const hayrake_matcher *matcher, const void *text,
                                            size_t length, hayrake_mode mode, hayrake_match *match);

/* Stops at the first match. */
HAYRAKE_API hayrake_status hayrake_contains(const hayrake_matcher *matcher, const void *text,
                                            size_t length, bool *found);

typedef struct {
    uint64_t matches;
    uint64_t patterns; /* how many distinct patterns occur */
} hayrake_totals;

/* Counts without listing the occurrences. `counts` gets one number for each pattern; either it or
 * `totals` may be NULL. */
HAYRAKE_API hayrake_status hayrake_count(const hayrake_matcher *matcher, const void *text,
                                         size_t length, hayrake_mode mode, uint64_t *counts,
                                         hayrake_totals *totals);

/* Copies the text to `write`, with `mask` for each character that any candidate covers. A NULL
 * `mask` is "*". */
HAYRAKE_API hayrake_status hayrake_mask(const hayrake_matcher *matcher, const void *text,
                                        size_t length, const char *mask, size_t mask_length,
                                        hayrake_on_bytes write, void *context);

/* Copies the text to `write`, with each match replaced by what `choose` gives or, if that is NULL,
 * by its label, which every pattern must then have. `mode` is not HAYRAKE_ALL. */
HAYRAKE_API hayrake_status hayrake_replace(const hayrake_matcher *matcher, const void *text,
                                           size_t length, hayrake_mode mode,
                                           hayrake_on_replace choose, hayrake_on_bytes write,
                                           void *context);

/* ---- Scanners and streams -------------------------------------------------------------------- */

/* A scanner is given a job by one of the hayrake_begin_* calls, and then any number of texts. Each
 * text is zero or more hayrake_feed calls and one hayrake_finish. They allocate nothing, unless an
 * unfinished match has more than 64 KiB of ignored characters, marks or repeats in it. The result
 * is the same wherever a text is cut. One thread uses a scanner at a time.
 *
 * A new job abandons the current text and any counts. Beginning one may allocate, and if it fails
 * the scanner is as it was. */
typedef struct hayrake_scanner hayrake_scanner;

/* How blocks of text are scanned. It changes the speed and never the result. */
typedef enum {
    HAYRAKE_METHOD_AUTO,
    HAYRAKE_METHOD_FILTER,
    HAYRAKE_METHOD_WALK,
    HAYRAKE_METHOD_RUN
} hayrake_method;

enum {
    /* Starts and lengths count UTF-8 characters; a byte that is part of none counts as one. */
    HAYRAKE_CHAR_OFFSETS = 1 << 0,
    /* The three-byte form of a surrogate is one character, as in WTF-8. */
    HAYRAKE_SURROGATES = 1 << 1
};

/* Threads start when a large chunk or batch first has work for them, and end with the scanner,
 * which the child of a fork must then leave alone. A thread that cannot start is done without. */
typedef struct {
    size_t size;
    uint32_t flags;
    uint32_t threads;      /* the most at work, the caller's included; 0 and 1 start none */
    hayrake_method method; /* for tests and measurements: forcing one may lose the linear bound */
} hayrake_scanner_options;

/* The matcher must outlive the scanner, which uses its allocator. `options` may be NULL. */
HAYRAKE_API hayrake_status hayrake_scanner_new(const hayrake_matcher *matcher,
                                               const hayrake_scanner_options *options,
                                               hayrake_scanner **scanner, hayrake_error *error);

/* NULL is allowed. */
HAYRAKE_API void hayrake_scanner_free(hayrake_scanner *scanner);

/* Limits the scanner to the patterns of some groups, for this job and later ones: group g is on if
 * g < `count` and bit g % 8 of bitmap[g / 8] is set. NULL turns all on. The bitmap is copied, and
 * the current text is abandoned. */
HAYRAKE_API hayrake_status hayrake_limit_groups(hayrake_scanner *scanner, const uint8_t *bitmap,
                                                size_t count);

/* Job: report matches, each as soon as no later byte can change or precede it. */
HAYRAKE_API hayrake_status hayrake_begin_find(hayrake_scanner *scanner, hayrake_mode mode,
                                              hayrake_on_matches on_matches, void *context);

/* Job: count matches, over all the texts until hayrake_take_counts. Of a text that is not finished,
 * or is abandoned, those before hayrake_settled are counted, and perhaps some more. */
HAYRAKE_API hayrake_status hayrake_begin_count(hayrake_scanner *scanner, hayrake_mode mode);

/* Gives the counts as hayrake_count does, and starts again from zero. Like beginning the job, it
 * takes time for each pattern. */
HAYRAKE_API hayrake_status hayrake_take_counts(hayrake_scanner *scanner, uint64_t *counts,
                                               hayrake_totals *totals);

/* Job: as hayrake_mask. The scanner keeps the pointer to the mask. */
HAYRAKE_API hayrake_status hayrake_begin_mask(hayrake_scanner *scanner, const char *mask,
                                              size_t mask_length, hayrake_on_bytes write,
                                              void *context);

/* Job: as hayrake_replace. `choose` gets each span as hayrake_begin_find would report it. */
HAYRAKE_API hayrake_status hayrake_begin_replace(hayrake_scanner *scanner, hayrake_mode mode,
                                                 hayrake_on_replace choose, hayrake_on_bytes write,
                                                 void *context);

/* Takes the next chunk of a text. After HAYRAKE_STOPPED the rest of that text is passed over, and
 * gives it again. */
HAYRAKE_API hayrake_status hayrake_feed(hayrake_scanner *scanner, const void *chunk, size_t length);

/* Takes the last chunk, which may be empty or the whole text. The next text starts at offset 0. */
HAYRAKE_API hayrake_status hayrake_finish(hayrake_scanner *scanner, const void *chunk,
                                          size_t length);

/* Abandons the current text and keeps the job. */
HAYRAKE_API void hayrake_reset(hayrake_scanner *scanner);

/* No match of the current text that is still to come starts before this byte offset. */
HAYRAKE_API uint64_t hayrake_settled(const hayrake_scanner *scanner);

/* ---- Flows ----------------------------------------------------------------------------------- */

/* One open stream, such as a connection. It holds only its position: 64 bytes, and more while it
 * must hold back more than a few words. A scanner lends it the working memory and the job for each
 * chunk, so one scanner serves any number of flows, and its own text besides. One thread uses a
 * flow at a time. The matcher must outlive it, and gives it its allocator. */
typedef struct hayrake_flow hayrake_flow;

HAYRAKE_API hayrake_status hayrake_flow_new(const hayrake_matcher *matcher, hayrake_flow **flow);

/* The copy goes on from the same position by itself. */
HAYRAKE_API hayrake_status hayrake_flow_copy(const hayrake_flow *flow, hayrake_flow **copy);

/* NULL is allowed. */
HAYRAKE_API void hayrake_flow_free(hayrake_flow *flow);

/* As hayrake_feed and hayrake_finish, but the job's callbacks get this `context`; counts go to the
 * scanner. Each chunk of a text may go to another scanner that has the same matcher, flags, job,
 * mode and groups: any other gives HAYRAKE_ERROR_ARGUMENT. After that, or HAYRAKE_ERROR_MEMORY, the
 * flow is as it was and nothing has been delivered. A finished flow is like a new one. */
HAYRAKE_API hayrake_status hayrake_flow_feed(hayrake_flow *flow, hayrake_scanner *scanner,
                                             const void *chunk, size_t length, void *context);
HAYRAKE_API hayrake_status hayrake_flow_finish(hayrake_flow *flow, hayrake_scanner *scanner,
                                               const void *chunk, size_t length, void *context);

/* As hayrake_settled. */
HAYRAKE_API uint64_t hayrake_flow_settled(const hayrake_flow *flow);

/* ---- Batches --------------------------------------------------------------------------------- */

/* Short texts laid out as Arrow lays out strings: row i is data[offsets[i], offsets[i + 1]).
 * Exactly one of the two offset arrays is given, with rows + 1 entries that never descend. */
typedef struct {
    const void *data;
    const int32_t *offsets32;
    const int64_t *offsets64;
    size_t rows;
} hayrake_batch;

/* matches[i] lies in row rows[i], and its start counts from the start of that row. */
typedef int (*hayrake_on_row_matches)(const hayrake_match *matches, const uint64_t *rows,
                                      size_t count, void *context);

/* Each searches every row as a text of its own, allocates nothing, and ends the scanner's job.
 * `counts` and `found` get one entry for each row. Unlike hayrake_count, counting takes time for
 * each match. */
HAYRAKE_API hayrake_status hayrake_batch_find(hayrake_scanner *scanner, const hayrake_batch *batch,
                                              hayrake_mode mode, hayrake_on_row_matches on_matches,
                                              void *context);
HAYRAKE_API hayrake_status hayrake_batch_count(hayrake_scanner *scanner, const hayrake_batch *batch,
                                               hayrake_mode mode, uint64_t *counts);
HAYRAKE_API hayrake_status hayrake_batch_contains(hayrake_scanner *scanner,
                                                  const hayrake_batch *batch, bool *found);

/* ---- The patterns as a dictionary ------------------------------------------------------------ */

/* Keys and patterns are compared in their folded form; words, allow and rules play no part. */
typedef enum {
    HAYRAKE_EQUAL,     /* the patterns that equal the key, by id */
    HAYRAKE_PREFIXES,  /* the patterns that the key starts with, shortest first, then by id */
    HAYRAKE_EXTENSIONS /* the patterns that start with the key, in byte order, then by id */
} hayrake_relation;

typedef int (*hayrake_on_pattern)(uint32_t pattern, void *context);

HAYRAKE_API hayrake_status hayrake_lookup(const hayrake_matcher *matcher, const void *key,
                                          size_t length, hayrake_relation relation,
                                          hayrake_on_pattern on_pattern, void *context);

/* Writes the folded form of `text`, as the matcher would fold a pattern. */
HAYRAKE_API hayrake_status hayrake_fold(const hayrake_matcher *matcher, const void *text,
                                        size_t length, hayrake_on_bytes write, void *context);

/* ---- Saved matchers -------------------------------------------------------------------------- */

/* Every saved matcher begins with these eight bytes. */
#define HAYRAKE_MAGIC "\x89HRK\r\n\x1a\n"

/* In one release, equal input gives equal bytes on any CPU. A file is replaced atomically.
 * On Windows a path is UTF-8. */
HAYRAKE_API hayrake_status hayrake_save(const hayrake_matcher *matcher, hayrake_on_bytes write,
                                        void *context);
HAYRAKE_API hayrake_status hayrake_save_file(const hayrake_matcher *matcher, const char *path,
                                             hayrake_error *error);

enum {
    HAYRAKE_TRUSTED = 1 << 0, /* skip the checks that read the whole image: for your own files */
    HAYRAKE_COPY = 1 << 1     /* work on a private copy of the image */
};

typedef struct {
    size_t size;
    hayrake_allocator allocator;
    uint32_t flags;
} hayrake_load_options;

/* Without HAYRAKE_COPY the image is used in place (a file is mapped): it must stay unchanged while
 * the matcher lives, and a buffer must be aligned to 8 bytes. An image of another release may take
 * as long as a build. `options` may be NULL. On failure `*matcher` is NULL. */
HAYRAKE_API hayrake_status hayrake_load(const void *image, size_t length,
                                        const hayrake_load_options *options,
                                        hayrake_matcher **matcher, hayrake_error *error);
HAYRAKE_API hayrake_status hayrake_load_file(const char *path, const hayrake_load_options *options,
                                             hayrake_matcher **matcher, hayrake_error *error);

/* ---- Looking inside -------------------------------------------------------------------------- */

typedef struct {
    size_t size;
    uint32_t flags;       /* as the options gave them */
    uint32_t max_ignored; /* the one in effect, so never 0 */
    bool has_labels;      /* the options gave labels, though any of them may be missing */
    uint64_t states;
    uint32_t shortest, longest; /* bytes, of the folded patterns and allowed phrases */
    /* The parts of hayrake_memory, but for a small rest. Links may lie within the trie. */
    uint64_t source_bytes, trie_bytes, link_bytes, table_bytes, filter_bytes, text_bytes;
    hayrake_method method; /* the one that a search starts with */
    const char *kernel;    /* "portable", "avx2", "avx512", "neon" or "wasm" */
    char reason[256];      /* why that method, for people to read */
    uint64_t removed;      /* how many ids name no pattern any more */
} hayrake_info;

/* Fills in `info`, whose `size` the caller has set. For an edited matcher this, like saving and
 * visiting its states, may take as long as a build and run out of memory. */
HAYRAKE_API hayrake_status hayrake_describe(const hayrake_matcher *matcher, hayrake_info *info);

/* A state of the automaton. The root has id 0; other ids are distinct but not consecutive. */
typedef struct {
    uint32_t id, parent, failure, depth;
    uint8_t byte;             /* on the edge from the parent */
    const uint32_t *patterns; /* the ids of those that the path to this state spells */
    size_t pattern_count;
} hayrake_state;

typedef int (*hayrake_on_state)(const hayrake_state *state, void *context);

/* Visits every state, breadth first, and the children of each in byte order. */
HAYRAKE_API hayrake_status hayrake_visit_states(const hayrake_matcher *matcher,
                                                hayrake_on_state on_state, void *context);

/* ---- Wildcards ------------------------------------------------------------------------------- */

/* Patterns with classes, gaps or mismatches. As a matcher, it never changes and may be shared. */
typedef struct hayrake_wildcards hayrake_wildcards;

typedef enum {
    /* ClamAV's body signatures, each with an optional offset and modifiers, such as
     * `EOF-16,4:4d5a??0?{2-8}(aa|bbcc)*!(00)` or `68656c6c6f::iw`. */
    HAYRAKE_SIGNATURES,
    /* IUPAC codes such as `GANTC`, on the given strand. Case is ignored and U is T, in the text
     * too; a letter of the text that is not A, C, G, T or U matches nothing. Bases in angle
     * brackets at either end, as in `ACGTTGCA<NGG>`, take no mismatch or edit. */
    HAYRAKE_MOTIFS
} hayrake_syntax;

enum {
    HAYRAKE_ONCE = 1 << 0, /* report only the first site of each pattern in a text */
    /* No site of a motif takes in a line feed, so many reads can be one text. */
    HAYRAKE_LINES = 1 << 1,
    /* Signatures may count their offsets from an entry point or a section: EP+n, EP-n, Sx+n, SEx
     * and SL+n. They have sites only in a text that hayrake_wildcard_set_program describes. */
    HAYRAKE_PROGRAM_OFFSETS = 1 << 2
};

#define HAYRAKE_MAX_MISMATCHES 255u

typedef struct {
    size_t size;
    hayrake_allocator allocator; /* all zero: the C library's */
    uint32_t flags;
    hayrake_syntax syntax;
    uint32_t mismatches; /* substitutions allowed in a motif; fewer than the shortest has bases */
    /* Or as many substitutions, insertions and deletions. A span is then a site unless one with the
     * same start or the same end has fewer edits, or as few and is longer. If it holds a span with
     * as many substitutions and nothing else, the leftmost of those is reported in its place. */
    size_t edits;
} hayrake_wildcard_options;

/* As hayrake_compile, for patterns written in the options' syntax. */
HAYRAKE_API hayrake_status hayrake_wildcards_compile(const char *const *patterns,
                                                     const size_t *lengths, size_t count,
                                                     const hayrake_wildcard_options *options,
                                                     hayrake_wildcards **wildcards,
                                                     hayrake_error *error);

/* A rough estimate of what a search for motifs takes: nanoseconds for each base of random DNA, on
 * one thread. It depends on the motifs and options alone. 0 for signatures. */
HAYRAKE_API double hayrake_wildcards_cost(const hayrake_wildcards *wildcards);

/* Frees wildcards, after their scanners. NULL is allowed. */
HAYRAKE_API void hayrake_wildcards_free(hayrake_wildcards *wildcards);

/* The span [start, end) where a pattern occurs. Of a signature's that end together, only the
 * leftmost is reported. Motifs arrive by start, end and id; signatures, whose start may lie any
 * distance back, by end, start and id. */
typedef struct {
    uint64_t start, end;
    uint32_t pattern;
    uint32_t mismatches; /* or edits */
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

/* Stops the search for one signature in the current text. It may be called from `on_sites`; only
 * the sites of that call can still be the signature's. */
HAYRAKE_API hayrake_status hayrake_wildcard_mute(hayrake_wildcard_scanner *scanner,
                                                 uint32_t pattern);

#define HAYRAKE_NO_ENTRY_POINT UINT64_MAX

/* Where the parts of a program lie in its file. */
typedef struct {
    uint64_t start, length;
} hayrake_section;

typedef struct {
    uint64_t entry_point; /* or HAYRAKE_NO_ENTRY_POINT */
    const hayrake_section *sections;
    size_t section_count;
} hayrake_program;

/* Before the first chunk of a text: says that it is this program, which must last until the finish
 * or reset. NULL says that it is none, as every text is at first. */
HAYRAKE_API hayrake_status hayrake_wildcard_set_program(hayrake_wildcard_scanner *scanner,
                                                        const hayrake_program *program);

#ifdef __cplusplus
}
#endif

#endif
